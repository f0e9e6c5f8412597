"""Tries every assignment in turn, as an odometer counts.

It stands in for the solver on a tiny model whose numbers are too large for that.
"""

from math import prod

import cython
import numpy as np
from cython.cimports.fzncc.runtime.portfolio.strategy import Strategy
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.support.native import Flag, Int, Ints
from cython.cimports.fzncc.runtime.support.ranges import Ranges, at_least

from fzncc.runtime.program import Program
from fzncc.runtime.strategies.exact.analysis import distinct

MOST_ASSIGNMENTS = 2**20  # about a second
MOST_DECISIONS = 20  # that are not fixed; more have too many assignments in any case


def is_tiny(program: Program) -> bool:
    if np.count_nonzero((program.low < program.high)[: program.decision_count]) > MOST_DECISIONS:
        return False
    starts, ends = program.domain_starts.tolist(), program.domain_ranges.tolist()
    sizes = [ends[i + 1] - ends[i] + 1 for i in range(0, len(ends), 2)]
    return prod([sum(sizes[starts[i] : starts[i + 1]]) for i in range(len(starts) - 1)]) <= MOST_ASSIGNMENTS


@cython.final
@cython.cclass
class Enumeration(Strategy):
    digits: Ints  # the decisions, first those that are shown, which turn slowest
    shown_count: Int
    assignment: Ints
    domain_starts: Ints
    domain_ends: Ints

    def __init__(self, walk: Walk) -> None:
        super().__init__(walk, "repair")
        program = walk.program
        self.digits = self.memory.view(distinct(np.append(program.shown, np.arange(walk.decision_count))))
        self.shown_count, self.assignment = len(program.shown), self.memory.copy(program.low[: walk.decision_count])
        self.domain_starts = self.memory.view(program.domain_starts)
        self.domain_ends = self.memory.view(program.domain_ranges)
        self.retired = not is_tiny(program)

    @cython.ccall
    @cython.exceptval(-1, check=False)
    def take_turn(self) -> cython.int:
        while self.walk.next_iteration():
            solved: Flag = self.walk.load(self.assignment) and not self.engine.violated.size
            # After a solution, skip those that would look the same.
            significant = self.shown_count if solved and self.walk.objective_slot < 0 else self.walk.decision_count
            if not self.advance(significant):
                self.walk.prove_exhausted()
        return 0

    @cython.cfunc
    def advance(self, significant: Int) -> Flag:
        """Go to the next assignment that differs in the `significant` first digits. Returns False after the last."""
        domain = cython.declare(Ranges)
        for position in range(self.walk.decision_count - 1, -1, -1):
            decision = self.digits[position]
            if position < significant and self.assignment[decision] < self.engine.high[decision]:
                domain.ends = self.domain_ends + 2 * self.domain_starts[decision]
                domain.length = 2 * (self.domain_starts[decision + 1] - self.domain_starts[decision])
                self.assignment[decision] = at_least(domain, self.assignment[decision] + 1)
                return True
            self.assignment[decision] = self.engine.low[decision]
        return False
