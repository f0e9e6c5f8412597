"""Branch and bound on one part, for a few conflicts."""

from typing import Any

import cython
from cython.cimports.fzncc.runtime.strategies.exact.building.encoder import Encoder
from cython.cimports.fzncc.runtime.strategies.exact.lcg.brancher import MOST_ACTIVE_CHOICE, Brancher
from cython.cimports.fzncc.runtime.strategies.exact.lcg.literals import at_most, view_for
from cython.cimports.fzncc.runtime.strategies.exact.lcg.solver import REFUTED, SOLVED, UNFINISHED, Solver
from cython.cimports.fzncc.runtime.support.native import Flag, Int, Ints, Memory, to_array

from fzncc.runtime.strategies.exact.analysis import branching_order
from fzncc.runtime.strategies.exact.problem import ExactProblem

CONFLICTS_OF_A_RUN = cython.declare(Int, 50)  # between restarts


@cython.final
@cython.cclass
class PartSolver:
    solver: Solver
    memory: Memory
    objective: Int  # a view
    values: Ints  # of each variable, in the best assignment
    decision_count: Int
    margin: Int  # by which the next solution must be better
    is_exhausted = cython.declare(Flag, visibility="readonly")
    has_improved = cython.declare(Flag, visibility="readonly")

    def __init__(self, problem: ExactProblem, encoder: Encoder, values: list[int], decision_count: int) -> None:
        """The encoder has all of the problem. The search is steered towards `values`, and must beat them."""
        self.solver, self.memory, self.objective = Solver(encoder.network), Memory(), problem.objective
        self.solver.inconsistent = encoder.inconsistent or not encoder.network.linear.start()
        count = encoder.store.view_count // 2
        self.values, self.decision_count = self.memory.copy(values + [0] * (count - len(values))), decision_count
        self.solver.brancher = Brancher(encoder.store, branching_order(problem, decision_count, count), {})
        self.margin = 1
        self.begin()

    @cython.cfunc
    def begin(self) -> cython.void:
        self.solver.begin(
            self.solver.brancher, at_most(self.objective, self.values[self.objective // 2] - self.margin), True
        )
        self.solver.steer(MOST_ACTIVE_CHOICE, self.values, True, CONFLICTS_OF_A_RUN)

    def advance(self, work: Int) -> int:
        """Search on for about so much work, and return how much it was. The margin doubles while it can be met."""
        store = self.solver.store
        before = store.work
        while store.work < before + work and not self.is_exhausted:
            result = self.solver.solve(before + work)
            if result == SOLVED:
                for variable in range(store.view_count // 2):
                    self.values[variable] = store.low[view_for(variable)]
                self.has_improved, self.margin = True, 2 * self.margin
            elif result != UNFINISHED:
                self.is_exhausted, self.margin = result == REFUTED and self.margin == 1, 1
            if result != UNFINISHED:
                self.begin()
                store.work += store.view_count // 8
        return store.work - before

    def decisions(self) -> Any:
        return to_array(self.values + 1, self.decision_count)
