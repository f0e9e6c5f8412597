"""Divides a neighbourhood's work between its kinds of move, by how many of each the search makes for that work.

No strategy says which proposal it made, so a move is recognised by its fingerprint: the sum of its changes' hashes.
"""

import cython
from cython.cimports.fzncc.runtime.engine.engine import Move
from cython.cimports.fzncc.runtime.neighbourhoods.move_mix import REMEMBERED
from cython.cimports.fzncc.runtime.support.bandit import Bandit
from cython.cimports.fzncc.runtime.support.native import Int
from cython.cimports.libc.stdint import uint64_t

PLAIN_KIND = cython.declare(Int, 0)
PLAIN_SIZE = cython.declare(Int, 2)  # decisions, as in a swap; a move that is no larger counts as plain

# The bandit's work is the number of decisions that the proposals change, and its reward the moves that are made.
PLAIN_BASE_WEIGHT = 0.1  # against 1 more for the best kind: plain moves are of some use on every problem
OTHER_BASE_WEIGHT = 0.01  # the others are of use only where the permutation is a sequence
REVIEW_PERIOD = 1500  # proposals; most are rejected, so fewer would say little
DISCOUNT = 0.95  # at each review: about the last 30,000 proposals count
PRIOR_WORK = 20  # decisions, so that one lucky move of a rare kind does not take all the work


class MoveMix:
    """The first kind is the plain one, and has nearly all the work until another shows its worth."""

    def __init__(self, kind_count: int) -> None:
        base_weights = [PLAIN_BASE_WEIGHT] + [OTHER_BASE_WEIGHT] * (kind_count - 1)
        self.bandit = Bandit(
            base_weights, discount=DISCOUNT, review_period=REVIEW_PERIOD, exponent=2, prior_work=PRIOR_WORK
        )
        self.bandit.reward(PLAIN_KIND, 1)
        self.bandit.review()

    def next_kind(self) -> Int:
        """The kind to propose next. First, the move that was made since the last proposal earns its reward."""
        if self.made:
            cell = self.made % REMEMBERED
            kind: Int = self.kinds[cell] if self.fingerprints[cell] == self.made else PLAIN_KIND
            self.bandit.reward(kind, 1)
            self.made = 0
        return self.bandit.next_due()

    def proposed(self, kind: Int, move: Move) -> None:
        """Charge a kind for a proposal, and remember the proposal in case it is made."""
        self.bandit.record(kind, max(move.size, PLAIN_SIZE), 0)
        if kind == PLAIN_KIND or move.size <= PLAIN_SIZE:
            return
        fingerprint: uint64_t = 0
        for i in range(move.size):
            fingerprint += hash_of(move.decisions[i], move.values[i])
        self.fingerprints[fingerprint % REMEMBERED] = fingerprint
        self.kinds[fingerprint % REMEMBERED] = kind

    def changed(self, decision: Int, value: Int) -> None:
        """One change of a move that was made."""
        self.made += hash_of(decision, value)


@cython.cfunc
@cython.inline
def hash_of(decision: Int, value: Int) -> uint64_t:
    """Multiplicative hashing. The shifts mix the high bits into the low ones, which choose the cell."""
    golden: uint64_t = 0x9E3779B97F4A7C15
    mixed = (cython.cast(uint64_t, decision + 1) * golden + cython.cast(uint64_t, value)) * golden
    mixed = (mixed ^ (mixed >> 32)) * golden
    return mixed ^ (mixed >> 29)
