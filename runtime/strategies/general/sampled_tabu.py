"""Tabu search that draws its moves from the violated constraints, and probes each."""

import cython
from cython.cimports.fzncc.runtime.invariants.invariant import Suggestion
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.strategies.general.tabu import BREAKOUT, TABLE_SIZE, Tabu, cell_of
from cython.cimports.fzncc.runtime.strategies.general.weighted import FOCUSED, PLAIN_MOVE
from cython.cimports.fzncc.runtime.support.native import ANY, Flag, Int, Ints, Real

from fzncc.runtime.strategies.general.flatness import can_keep_scores
from fzncc.runtime.strategies.general.scored_tabu import ScoredTabu

MOST_DRAWS = cython.declare(Int, 120)
DRAWS_FOR_RATIO = cython.declare(Int, 60)
DRAWS_IF_DOWNHILL = cython.declare(Int, 10)
SPARE_DRAWS = cython.declare(Int, 8)  # the draws end when so many more were wasted than gave a new move


@cython.final
@cython.cclass
class SampledTabu(Tabu):
    tried_at: Ints  # by the hash of a move
    chosen_kind: Int

    def __init__(self, walk: Walk) -> None:
        super().__init__(walk)
        self.tried_at = self.memory.zeros(TABLE_SIZE)

    @cython.cfunc
    def choose(self, penalty: Int) -> cython.void:
        spare = SPARE_DRAWS
        for drawn in range(DRAWS_FOR_RATIO if self.by_ratio else MOST_DRAWS):
            kind, work = self.move_kinds.draw(self.random), self.engine.work
            wanted = self.draw_suggestion(kind, penalty)
            if wanted.slot >= 0 and kind % FOCUSED == PLAIN_MOVE and self.uses_jumps:
                wanted = self.with_best_value(wanted)
            if self.propose(kind, wanted) and self.is_new(kind):
                self.consider(kind)
                spare += 1
            else:
                spare -= 1
            self.move_kinds.record(kind, self.engine.work - work + 4, 0)
            is_downhill: Flag = self.has_chosen and self.least_rise < 0
            if not spare or (is_downhill and self.style == BREAKOUT and drawn >= DRAWS_IF_DOWNHILL):
                break
            if not self.walk.running():
                break
        if self.has_chosen:
            self.move_kinds.reward(self.chosen_kind, 1 if self.least_rise < 0 else 0.1)

    @cython.cfunc
    def with_best_value(self, wanted: Suggestion) -> Suggestion:
        decision = wanted.slot
        if self.by_ratio or self.tried_at[cell_of(decision, ANY)] == self.now or not self.jump.estimate(decision):
            return wanted
        self.tried_at[cell_of(decision, ANY)] = self.now
        low, costs = self.engine.low[decision], self.jump.costs
        least: Real = 0
        ties: Int = 0
        for i in range(self.engine.high[decision] - low + 1):
            if (ties and costs[i] > least) or low + i == self.values[decision] or self.is_tabu(decision, low + i):
                continue
            ties, least = ties + 1 if costs[i] == least else 1, costs[i]
            if self.random.below(ties) == 0:
                wanted.value = low + i
        return wanted

    @cython.cfunc
    def is_new(self, kind: Int) -> Flag:
        """Has this move not yet been tried in this iteration?"""
        move = self.move
        key = move.decisions[0] + 0x9E3779 * (move.decisions[move.size - 1] + 0x51ED * (kind % FOCUSED + 1))
        cell = cell_of(key, move.values[0])
        if self.tried_at[cell] == self.now:
            return False
        self.tried_at[cell] = self.now
        return True

    @cython.cfunc
    def consider(self, kind: Int) -> cython.void:
        move = self.move
        before: Real = self.walk.objective()
        rise: Real = self.attempt(kind, min(0.0, self.least_rise) if self.has_chosen and not self.by_ratio else 0)
        gain: Real = before - self.walk.objective()
        if self.by_ratio and gain > 0:
            rise = rise / gain + self.engine.penalties[self.prices.goal].slope
        if (gain > 0 or not self.by_ratio) and self.is_better(rise, move.decisions[0]) and self.is_allowed():
            self.prefer(rise, move.decisions[0])
            self.chosen.copy_from(move)
            self.chosen_kind = kind
        self.engine.undo()

    @cython.cfunc
    def is_allowed(self) -> Flag:
        """A move is tabu if half its changes are, unless it gives a better solution than any so far."""
        forbidden: Int = 0
        for i in range(self.move.size):
            forbidden += 1 if self.is_tabu(self.move.decisions[i], self.move.values[i]) else 0
        if 2 * forbidden < self.move.size:
            return True
        return self.walk.objective() < self.aim and self.engine.violated_after() == 0


def tabu_for(walk: Walk) -> Tabu:
    return (
        ScoredTabu(walk) if walk.settings.parameter("scores") and can_keep_scores(walk.program) else SampledTabu(walk)
    )
