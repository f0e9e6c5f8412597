"""What the complete search and the neighbourhood search share: the solver, and its link to the walk."""

import cython
import numpy as np
from cython.cimports.fzncc.runtime.neighbourhoods.neighbourhood import Neighbourhood
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.strategies.exact.literals import ALWAYS, NEVER, at_least, at_most
from cython.cimports.fzncc.runtime.strategies.exact.model import Model
from cython.cimports.fzncc.runtime.strategies.exact.solver import Solver
from cython.cimports.fzncc.runtime.support.native import Flag, Int, Ints, Memory, clamp
from cython.cimports.fzncc.runtime.support.ranges import nearest

from fzncc.runtime.strategies.exact.survey import objective_parts, preferred_values
from fzncc.runtime.strategies.exact.tables import ExactProblem


class Context:
    def __init__(self, walk: Walk, tables: ExactProblem, model: Model) -> None:
        self.walk, self.tables, self.store, self.memory = walk, tables, model.store, Memory()
        self.solver = Solver(model.network)
        self.solver.inconsistent = model.inconsistent or not model.network.linear.prime()
        self.can_prove, self.objective, self.count = tables.complete, tables.objective, self.store.view_count // 2
        self.decisions = self.memory.view(np.arange(1, walk.decision_count + 1))
        self.preferred = self.memory.view(preferred_values(objective_parts(tables)[0], self.count))
        self.solution, self.assignment = self.memory.zeros(self.count), self.memory.zeros(walk.decision_count)
        bases = bases_of_routes(tables, walk.decision_count)
        self.bases, self.base_count = self.memory.view(bases), len(bases)

    def submit(self) -> Flag:
        """Have the walk verify the solver's solution, and record it if it is better.

        If the walk finds it none, or worse than it seemed, the solver gets a conflict and goes on.
        """
        if verifies(self, 0) or (self.base_count and verifies(self, self.base_count)):
            if self.walk.objective() <= self.walk.best.objective:
                self.read_solution(self.solution)
                self.version = self.walk.best.version
            return True
        self.solver.reject(self.decisions, self.walk.decision_count)
        return False

    def read_solution(self, values: Ints) -> None:
        self.store.work += self.count // 8
        for variable in range(self.count):
            values[variable] = self.store.low[2 * variable]

    def confine(self, variable: Int, low: Int, high: Int) -> None:
        """Add to the assumptions."""
        least, most = self.store.root[2 * variable], -self.store.root[2 * variable + 1]
        self.solver.assumptions.push(at_least(2 * variable, clamp(low, least, most)))
        self.solver.assumptions.push(at_most(2 * variable, clamp(high, least, most)))

    def better_than(self, objective: Int, margin: Int) -> Int:
        """Asks for an objective that is lower by the margin, or else as low as is not ruled out."""
        if self.objective < 0:
            return ALWAYS
        low, high = self.store.root[self.objective], -self.store.root[self.objective ^ 1]
        low = max(low, min(self.walk.objective_bound, high + 1))
        if objective <= low - (margin == 0):
            return NEVER
        return at_most(self.objective, clamp(min(objective, high + 1) - margin, low, high))


def bases_of_routes(tables: ExactProblem, decision_count: int) -> list[tuple[int, int]]:
    """Each decision that is the base of a node in an `along`, with the variable for that node's value."""
    calls = [call for call in tables.calls if call.kind == "along"]
    pairs = [(base // 2 - 1, value // 2) for call in calls for base, value in zip(call.args[5], call.outputs)]  # noqa: B905
    return [pair for pair in pairs if 0 <= pair[0] < decision_count]


@cython.cfunc
def verifies(context: Context, base_count: Int) -> Flag:
    """Propagation ignores `along`, so the walk may have the solver's values only if the bases are set to them."""
    walk, low = context.walk, context.store.low
    for decision in range(walk.decision_count):
        context.assignment[decision] = low[2 * context.decisions[decision]]
    for i in range(base_count):
        decision = context.bases[2 * i]
        domain = cython.cast(Neighbourhood, walk.owner(decision)).domain(decision)
        context.assignment[decision] = nearest(domain, low[2 * context.bases[2 * i + 1]])
    solved: Flag = walk.load(context.assignment) and not walk.engine.violated.size
    return solved and (context.objective < 0 or walk.objective() <= low[context.objective])
