"""Weighted tabu search: make the best of some moves drawn from the violated constraints, which gain weight where none improves."""

import os

import cython
from cython.cimports.fzncc.runtime.engine import Move
from cython.cimports.fzncc.runtime.invariant import Wish
from cython.cimports.fzncc.runtime.native import ANY, INT_MAX, Flag, IndexSet, Int, Ints, Real
from cython.cimports.fzncc.runtime.strategies.weighted import CHAIN, FOCUSED, PLAIN_MOVE, Weighted
from cython.cimports.fzncc.runtime.walk import Walk

TABLE_BITS = cython.declare(Int, 14)
NO_MOVE = cython.declare(Real, 1e300)
MOST_RAISED = cython.declare(Int, 64)


def knob(name, default):
    return float(os.environ.get(name, default))


@cython.cfunc
@cython.inline
def cell_of(decision: Int, value: Int) -> Int:
    mixed = (cython.cast(cython.ulonglong, value) + 0x51ED27 * cython.cast(cython.ulonglong, decision)) * 0x61C88647
    return cython.cast(Int, (mixed ^ (mixed >> 29)) * 0x2545F491 >> 20) & ((1 << TABLE_BITS) - 1)


@cython.final
@cython.cclass
class Tabu(Weighted):
    best_move: Move
    best_kind: Int
    least_rise: Real
    oldest: Int
    now: Int
    forbidden_until: Ints  # by the hash of a decision and a value that it left
    tried_at: Ints
    changed_at: Ints
    increment: Real
    growth: Real
    candidates: Int
    tenure: Int
    always_moves: Real
    bump_goal: Real
    floor: Int

    def __init__(self, walk: Walk) -> None:
        super().__init__(walk, "tabu")
        self.best_move = Move(walk.decision_count)
        self.forbidden_until, self.tried_at = self.memory.zeros(1 << TABLE_BITS), self.memory.zeros(1 << TABLE_BITS)
        self.changed_at = self.memory.zeros(walk.decision_count)
        self.growth, self.candidates, self.tenure = knob("GROWTH", 1.0), int(knob("CAND", 40)), int(knob("TENURE", 5))
        self.always_moves, self.bump_goal, self.floor = knob("ALWAYS", 1), knob("GOAL", 1), int(knob("FLOOR", 0))

    @cython.cfunc
    def search(self) -> cython.void:
        if not self.started:
            self.increment = 1
            self.prices.objective_weight = 0.5
            self.prices.guide_share = 1 if self.uses_guide else 0
            self.prices.reset(1)
        while self.walk.next_iteration():
            self.now += 1
            self.choose()
            if self.least_rise >= -1e-9 * self.increment:
                if self.least_rise < NO_MOVE and (self.least_rise <= 0 or self.random.uniform() < self.always_moves):
                    self.make()
                self.raise_weights()
            else:
                self.make()

    @cython.cfunc
    def retarget(self) -> cython.void:
        Weighted.retarget(self)
        if self.floor and self.walk.best.exists:
            self.walk.aim_at(self.aim - 1)

    @cython.cfunc
    def choose(self) -> cython.void:
        self.least_rise = NO_MOVE
        for _ in range(self.candidates):
            kind, work = self.mixer.draw(), self.engine.work
            wanted = self.draw_wish(kind)
            if wanted.slot >= 0 and kind % FOCUSED == PLAIN_MOVE and self.uses_jumps:
                wanted = self.with_best_value(wanted)
            if self.propose(kind, wanted) and (kind % FOCUSED == CHAIN or self.is_new()):
                self.consider(kind)
            self.mixer.charge(kind, self.engine.work - work + 3)
            if not self.walk.running():
                break

    @cython.cfunc
    def with_best_value(self, wanted: Wish) -> Wish:
        decision = wanted.slot
        if self.jump.first_penalty_edges[decision] < 0:
            return wanted
        if self.tried_at[cell_of(decision, ANY)] == self.now:
            wanted.slot = -1
            return wanted
        self.tried_at[cell_of(decision, ANY)] = self.now
        self.jump.estimate(decision)
        low, costs, least, ties = self.engine.low[decision], self.jump.costs, NO_MOVE, cython.cast(Int, 0)
        for i in range(self.engine.high[decision] - low + 1):
            if costs[i] <= least and low + i != self.values[decision] and not self.is_tabu(decision, low + i):
                ties = ties + 1 if costs[i] == least else 1
                least = costs[i]
                if self.random.below(ties) == 0:
                    wanted.value = low + i
        return wanted

    @cython.cfunc
    def is_new(self) -> Flag:
        """Has this move not yet been tried in this iteration?"""
        last = self.move.size - 1
        cell = cell_of(self.move.decisions[0] + 0x9E37 * self.move.decisions[last], self.move.values[0] ^ last << 40)
        if self.tried_at[cell] == self.now:
            return False
        self.tried_at[cell] = self.now
        return True

    @cython.cfunc
    @cython.inline
    def is_tabu(self, decision: Int, value: Int) -> Flag:
        return self.forbidden_until[cell_of(decision, value)] > self.now

    @cython.cfunc
    def consider(self, kind: Int) -> cython.void:
        move = self.move
        rise = self.attempt(kind, min(0.0, self.least_rise))
        age = self.changed_at[move.decisions[0]]
        if rise < self.least_rise or (rise == self.least_rise and age < self.oldest):
            forbidden: Int = 0
            for i in range(move.size):
                forbidden += 1 if self.is_tabu(move.decisions[i], move.values[i]) else 0
            if 2 * forbidden < move.size or self.aspires():
                self.least_rise, self.oldest, self.best_kind = rise, age, kind
                self.best_move.take(move)
        self.engine.undo()

    @cython.cfunc
    def aspires(self) -> Flag:
        """Does the applied move give a better solution than any so far?"""
        return self.walk.objective() < self.aim and self.engine.violated_after() == 0

    @cython.cfunc
    def make(self) -> cython.void:
        move = self.best_move
        until = self.now + 2 + self.random.below(self.tenure + 1)
        for i in range(move.size):
            decision = move.decisions[i]
            self.forbidden_until[cell_of(decision, self.values[decision])] = until
            self.changed_at[decision] = self.now
        self.mixer.reward(self.best_kind, 1 if self.least_rise < 0 else 0.1)
        self.engine.apply(move)
        self.keep(move, self.least_rise < 0)

    @cython.cfunc
    def raise_weights(self) -> cython.void:
        if not self.uses_weights:
            return
        self.raise_among(self.engine.violated)
        if self.prices.goal < 0:
            self.raise_among(self.engine.unmet)
        elif self.walk.best.exists and self.walk.objective() >= self.aim:
            if not self.engine.violated.size or self.bump_goal < 1:
                self.prices.weigh_objective(self.prices.objective_weight + self.bump_goal * self.increment)
        self.increment *= self.growth
        if self.increment > 1e4:
            self.prices.rescale(1 / self.increment, 0.1)
            self.increment = 1

    @cython.cfunc
    def raise_among(self, penalties: IndexSet) -> cython.void:
        for i in range(min(penalties.size, MOST_RAISED)):
            penalty = penalties.items[i if penalties.size <= MOST_RAISED else self.random.below(penalties.size)]
            if penalty < self.prices.weighed_count:
                self.prices.raise_weight(penalty, self.increment)
        self.engine.work += min(penalties.size, MOST_RAISED)


KINDS = {"tabu": Tabu}
