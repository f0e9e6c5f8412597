"""After a specialist's move, repairs the decisions that it knows nothing of, such as a route's driver."""

from typing import Any

import cython
import numpy as np
from cython.cimports.fzncc.runtime.engine.engine import Move
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.strategies.general.focus import focus_of
from cython.cimports.fzncc.runtime.support.native import ANY, Flag, Int, Real

MOST_IDLE_DRAWS = cython.declare(Int, 24)  # in a row that mend nothing; many lead to the specialist's own decisions
MOST_DRAWS = cython.declare(Int, 400)  # bounds the work for one move of the specialist
ROUNDING = cython.declare(Real, 1e-9)  # a smaller rise of the penalties is an error of rounding


class Mender:
    def __init__(self, walk: Walk, own_slots: Any) -> None:
        self.walk, self.engine, self.move = walk, walk.engine, Move(walk.decision_count)
        is_other = ~np.isin(np.arange(walk.decision_count), own_slots)
        self.is_other = walk.memory.view(is_other)
        self.others, self.other_count = walk.memory.view(np.flatnonzero(is_other)), int(is_other.sum())
        if self.other_count:
            self.focus = focus_of(walk.engine)

    def mend(self) -> None:
        """Follow violated constraints back to other decisions, and keep each change that does no harm."""
        violated = self.engine.violated
        idle_draws: Int = 0
        for _ in range(MOST_DRAWS if self.other_count else 0):
            if not violated.size or idle_draws == MOST_IDLE_DRAWS:
                return
            wanted = self.focus.draw(violated.items[self.engine.random.below(violated.size)])
            has_helped: Flag = (
                wanted.slot >= 0 and self.is_other[wanted.slot] and self.try_change(wanted.slot, wanted.value)
            )
            idle_draws = 0 if has_helped else idle_draws + 1

    def polish(self) -> None:
        """Try one random change, which may lower the objective."""
        if self.other_count:
            self.try_change(self.others[self.engine.random.below(self.other_count)], ANY)

    def try_change(self, decision: Int, value: Int) -> Flag:
        """Returns whether the violations fell."""
        if not self.walk.propose(self.move, decision, value):
            return False
        for i in range(self.move.size):
            if not self.is_other[self.move.decisions[i]]:
                return False
        objective = self.walk.objective()
        rise = self.walk.attempt(self.move)
        more_violated = self.engine.violated_after() - self.engine.violated.size
        helps: Flag = more_violated < 0 or (not more_violated and rise < -ROUNDING)
        if helps or (not more_violated and rise < ROUNDING and self.walk.objective() <= objective):
            self.walk.keep(self.move)
        else:
            self.engine.undo()
        return helps
