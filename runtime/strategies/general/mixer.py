"""Divides work between kinds of move, by what each has lately gained for its work."""

import cython
from cython.cimports.fzncc.runtime.support.native import Int, Random, Real

DRAWS_BETWEEN_REBALANCES = cython.declare(Int, 2000)
MEMORY = cython.declare(Real, 0.97)
LEAST_SHARE = cython.declare(Real, 0.04)


class Mixer:
    def __init__(self, random: Random, allowed: list[bool]) -> None:
        self.random, self.count = random, len(allowed)
        for kind in range(self.count):
            self.allowed[kind], self.uses[kind], self.work[kind] = allowed[kind], 1, 1

    def rebalance(self) -> None:
        best: Real = 1e-30
        total: Real = 0
        for kind in range(self.count):
            best = max(best, self.gains[kind] / self.work[kind])
        for kind in range(self.count):
            if self.allowed[kind]:
                merit = self.gains[kind] / self.work[kind] / best
                total += (LEAST_SHARE + merit * merit) * self.uses[kind] / self.work[kind]
                self.uses[kind] = MEMORY * self.uses[kind] + 1e-3
                self.work[kind] = MEMORY * self.work[kind] + 1e-3
                self.gains[kind] *= MEMORY
            self.thresholds[kind] = total
        for kind in range(self.count):
            self.thresholds[kind] /= total
        self.draws_left = DRAWS_BETWEEN_REBALANCES
