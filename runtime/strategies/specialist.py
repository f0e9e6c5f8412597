"""The base of a strategy that searches one structure in tables of its own, and proposes its best to the walk."""

from typing import Any

import cython
import numpy as np
from cython.cimports.fzncc.runtime.neighbourhoods.neighbourhood import Neighbourhood
from cython.cimports.fzncc.runtime.portfolio.strategy import Strategy
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.strategies.general.mending import Mender
from cython.cimports.fzncc.runtime.support.native import Flag, Int, Ints
from cython.cimports.fzncc.runtime.support.ranges import nearest

FULL_SHARE = 12  # where the structure is the whole problem, the general strategies add little but bounds
MOST_HALVINGS = cython.declare(Int, 7)  # of the share; it keeps trying, since another solution may suit it better


class Specialist(Strategy):
    """A subclass implements `search` and `adopt`, and proposes only what is better by its own measure:

        self.begin_proposal()
        self.propose(slot, value)  # for each of its decisions
        self.submit()

    If the engine disagrees, the model has more to it than the structure, and each such turn halves the share.
    """

    def __init__(self, walk: Walk, name: str, own_slots: Any) -> None:
        super().__init__(walk, name)
        self.mender, self.proposal = Mender(walk, own_slots), self.memory.zeros(walk.decision_count)
        self.share = self.full_share = FULL_SHARE

    def take_turn(self) -> cython.int:
        if self.walk.best.version != self.seen_version:
            self.seen_version = self.walk.best.version
            self.adopt(self.walk.best.values)
        self.was_disappointed = False
        self.search()
        self.disappointments += self.was_disappointed
        self.share = self.full_share / (1 << min(self.disappointments, MOST_HALVINGS))
        return 0

    def search(self) -> None:
        """The turn's main loop."""

    def is_last_iteration(self) -> Flag:
        """Of the whole search, which takes no solution once it has stopped."""
        return self.walk.iterations >= self.walk.iteration_limit

    def adopt(self, decisions: Ints) -> None:
        """Another strategy has found this solution, which is now the one to beat."""

    def begin_proposal(self) -> None:
        """The other decisions keep their values in the best solution."""
        source = self.walk.best.values if self.walk.best.exists else self.values
        for decision in range(self.walk.decision_count):
            self.proposal[decision] = source[decision]
        self.engine.work += self.walk.decision_count // 8

    def propose(self, slot: Int, value: Int) -> None:
        """The nearest value of the domain is taken. A slot that is no decision is left alone."""
        if slot < self.walk.decision_count:
            self.proposal[slot] = nearest(cython.cast(Neighbourhood, self.walk.owner(slot)).domain(slot), value)

    def submit(self) -> Flag:
        """Load the proposal, and mend the other decisions. Returns whether that gave a new best solution."""
        self.walk.load(self.proposal)
        self.walk.probes += 1
        self.mender.mend()
        is_best: Flag = self.walk.best.version != self.seen_version
        self.seen_version, self.was_disappointed = self.walk.best.version, not is_best
        if is_best:
            self.disappointments = 0
        return is_best


def are_distinct_decisions(program: Any, slots: Any) -> bool:
    """Constants aside. The compiler ensures this, but IR that was written by hand need not."""
    varying = slots[program.low[slots] < program.high[slots]]
    return bool((varying < program.decision_count).all()) and len(set(varying.tolist())) == len(varying)


def are_small(*arrays: Any) -> bool:
    """Can a million such numbers be added up, and any two be multiplied, within 64 bits?"""
    return all(np.abs(np.asarray(array, float)).max(initial=0) < 2**30 for array in arrays)
