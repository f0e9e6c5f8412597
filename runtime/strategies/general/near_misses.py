"""Measures how promising a local search is while there is no solution, and so no gain to go by.

A *near miss* is an assignment with hardly any violation. A search that keeps reaching *fresh* ones, unlike the one
before, is drawing independent samples, and a solution is a matter of more of them. One that is stuck is not.
"""

import cython
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.support.native import INT_MAX, Int, Real

NEAR = cython.declare(Int, 10)  # the most violation of a near miss, over all constraints
FRESH = cython.declare(Real, 0.7)  # the part of the decisions that must differ; random Booleans differ in half
MOST_SHARE = cython.declare(Real, 16)  # where every turn has a fresh near miss
LEAST_SHARE = cython.declare(Real, 0.35)  # where it has none, and has long set no record for the fewest violated
FADING = cython.declare(Real, 0.85)  # of the share, in each turn that sets none
INERTIA = cython.declare(Real, 0.7)  # the part of the freshness that a turn keeps


class NearMisses:
    def __init__(self, walk: Walk) -> None:
        self.walk, self.last, self.is_watching = walk, walk.memory.zeros(walk.decision_count), True
        self.fewest_violated, self.vigour = INT_MAX, 1

    def observe(self) -> None:
        """Call this after each move. Only the first near miss of a turn counts."""
        engine = self.walk.engine
        if engine.violated.size < self.fewest_violated:
            self.fewest_violated, self.vigour = engine.violated.size, 1
        if not self.is_watching or engine.violated.size > NEAR:
            return
        violation: Int = 0
        differences: Int = 0
        for i in range(engine.violated.size):
            violation += min(engine.violation(engine.violated.items[i]), NEAR + 1)
        if violation > NEAR:
            return
        for decision in range(self.walk.decision_count):
            differences += self.last[decision] != self.walk.values[decision]
        self.was_fresh = self.has_last and differences >= FRESH * self.walk.decision_count
        self.has_last, self.is_watching = True, False
        self.walk.save(self.last)

    def share_after_turn(self) -> Real:
        self.freshness = INERTIA * self.freshness + (1 - INERTIA) * self.was_fresh
        self.was_fresh, self.is_watching = False, not self.walk.best.exists
        self.vigour = max(LEAST_SHARE, FADING * self.vigour)
        return 1 if self.walk.best.exists else self.vigour + (MOST_SHARE - self.vigour) * self.freshness
