"""What the complete search and the neighbourhood search share: the solver, and its link to the walk."""

import cython
import numpy as np
from cython.cimports.fzncc.runtime.neighbourhoods.neighbourhood import Neighbourhood
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.strategies.exact.building.encoder import Encoder
from cython.cimports.fzncc.runtime.strategies.exact.context import RouteBase
from cython.cimports.fzncc.runtime.strategies.exact.lcg.literals import ALWAYS, NEVER, at_least, at_most, view_for
from cython.cimports.fzncc.runtime.strategies.exact.lcg.solver import Solver
from cython.cimports.fzncc.runtime.support.native import Flag, Int, Ints, Memory, clamp
from cython.cimports.fzncc.runtime.support.ranges import nearest

from fzncc.runtime.strategies.exact.analysis import preferred_values
from fzncc.runtime.strategies.exact.problem import ExactProblem


class Context:
    def __init__(self, walk: Walk, problem: ExactProblem, encoder: Encoder) -> None:
        self.walk, self.problem, self.store, self.memory = walk, problem, encoder.store, Memory()
        self.solver = Solver(encoder.network)
        self.solver.inconsistent = encoder.inconsistent or not encoder.network.linear.start()
        self.can_prove, self.objective = problem.complete, problem.objective
        self.variable_count = self.store.view_count // 2
        self.decisions = self.memory.view(np.arange(1, walk.decision_count + 1))
        self.preferred = self.memory.view(preferred_values(problem, self.variable_count))
        self.solution, self.assignment = self.memory.zeros(self.variable_count), self.memory.zeros(walk.decision_count)
        bases = bases_of_routes(problem, walk.decision_count)
        self.bases, self.base_count = cython.cast(cython.pointer[RouteBase], self.memory.view(bases)), len(bases)

    def submit(self) -> Flag:
        """Have the walk verify the solver's solution, and record it if it is better.

        Returns False if it is no solution, or is worse than it seemed. The solver then learns that, and can go on.
        """
        if verifies(self, 0) or (self.base_count and verifies(self, self.base_count)):
            if self.walk.objective() <= self.walk.best.objective:
                self.read_solution(self.solution)
                self.version = self.walk.best.version
            return True
        self.solver.reject(self.decisions, self.walk.decision_count)
        return False

    def read_solution(self, values: Ints) -> None:
        self.store.work += self.variable_count // 8
        for variable in range(self.variable_count):
            values[variable] = self.store.low[view_for(variable)]

    def confine(self, variable: Int, low: Int, high: Int) -> None:
        """Assume that the variable lies between these values, or else as near to them as its root bounds allow."""
        view = view_for(variable)
        least, most = self.store.root[view], self.store.root_high(view)
        self.solver.assumptions.push(at_least(view, clamp(low, least, most)))
        self.solver.assumptions.push(at_most(view, clamp(high, least, most)))

    def better_than(self, objective: Int, margin: Int) -> Int:
        """The literal that asks for an objective lower by the margin, or else for the lowest that is not ruled out.

        NEVER if no lower one is possible, or with a margin of 0, if not even this one is.
        """
        if self.objective < 0:
            return ALWAYS
        low, high = self.store.root[self.objective], self.store.root_high(self.objective)
        low = max(low, min(self.walk.objective_bound, high + 1))
        if objective <= low - (margin == 0):
            return NEVER
        return at_most(self.objective, clamp(min(objective, high + 1) - margin, low, high))


def bases_of_routes(problem: ExactProblem, decision_count: int) -> list[tuple[int, int]]:
    """The fields of each `RouteBase`."""
    bases = []
    for call in problem.calls:
        if call.kind == "along":
            for base, value in zip(call.args.bases, call.outputs, strict=False):
                decision = base // 2 - 1
                if 0 <= decision < decision_count:
                    bases.append((decision, value // 2))
    return bases


@cython.cfunc
def verifies(context: Context, base_count: Int) -> Flag:
    """Load the solver's decisions into the walk, and say whether they are a solution that is as good as it seemed.

    The solver ignores `along`, so it may give a node a later time than the engine computes. With a `base_count`, the
    bases are raised to the solver's values, so that the two agree.
    """
    walk, low = context.walk, context.store.low
    for decision in range(walk.decision_count):
        context.assignment[decision] = low[view_for(context.decisions[decision])]
    for i in range(base_count):
        decision = context.bases[i].decision
        domain = cython.cast(Neighbourhood, walk.owner(decision)).domain(decision)
        context.assignment[decision] = nearest(domain, low[view_for(context.bases[i].variable)])
    solved: Flag = walk.load(context.assignment) and not walk.engine.violated.size
    return solved and (context.objective < 0 or walk.objective() <= low[context.objective])
