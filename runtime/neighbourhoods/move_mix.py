"""Divides a neighbourhood's work between its kinds of move, by how many of each the search takes for that work.

No strategy says which proposal it took, so a move that was made is recognised by its fingerprint.
"""

import cython
from cython.cimports.fzncc.runtime.engine.engine import Move
from cython.cimports.fzncc.runtime.neighbourhoods.move_mix import KIND_COUNT, REMEMBERED
from cython.cimports.fzncc.runtime.support.native import Int, Real
from cython.cimports.libc.stdint import uint64_t

REVIEW_PERIOD = cython.declare(Int, 4096)  # in decisions changed by proposals
LEAST_SHARE = cython.declare(Real, 0.01)
MEMORY = cython.declare(Real, 0.95)


class MoveMix:
    """The first kind is the plain one, and has nearly all the work until another shows its worth."""

    def __init__(self) -> None:
        for kind in range(KIND_COUNT):
            self.spent[kind] = 1
        self.taken[0] = 1
        self.review()

    def next_kind(self) -> Int:
        if self.made:
            cell = self.made % REMEMBERED
            self.taken[self.kinds[cell] if self.fingerprints[cell] == self.made else 0] += 1
            self.made = 0
        chosen: Int = 0
        for kind in range(1, KIND_COUNT):
            if self.due[kind] < self.due[chosen]:
                chosen = kind
        return chosen

    def proposed(self, kind: Int, move: Move) -> None:
        size = max(move.size, 2)
        self.due[kind] += size * self.stride[kind]
        self.spent[kind] += size
        if kind and move.size > 2:
            total: uint64_t = 0
            for i in range(move.size):
                total += fingerprint(move.decisions[i], move.values[i])
            self.fingerprints[total % REMEMBERED], self.kinds[total % REMEMBERED] = total, kind
        self.until_review -= size
        if self.until_review < 0:
            self.review()

    def changed(self, decision: Int, value: Int) -> None:
        self.made += fingerprint(decision, value)

    def review(self) -> None:
        """Shares follow the squares of the rates, so that a kind that is only a little useful gets little."""
        total: Real = 1e-300
        for kind in range(KIND_COUNT):
            total += (self.taken[kind] / self.spent[kind]) ** 2
        now = self.due[0]
        for kind in range(KIND_COUNT):
            share = (self.taken[kind] / self.spent[kind]) ** 2 / total
            self.stride[kind] = 1 / max(share, LEAST_SHARE if kind else 10 * LEAST_SHARE)
            self.due[kind] -= now
            self.taken[kind] *= MEMORY
            self.spent[kind] = self.spent[kind] * MEMORY + 1
        self.until_review = REVIEW_PERIOD


@cython.cfunc
@cython.inline
def fingerprint(decision: Int, value: Int) -> uint64_t:
    odd: uint64_t = 0x9E3779B97F4A7C15
    mixed = (cython.cast(uint64_t, decision + 1) * odd + cython.cast(uint64_t, value)) * odd
    mixed = (mixed ^ (mixed >> 32)) * odd
    return mixed ^ (mixed >> 29)
