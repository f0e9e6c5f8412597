"""Moves that exchange the values of two decisions that are in no implicit constraint."""

import cython
import numpy as np
from cython.cimports.fzncc.runtime.engine.engine import Move
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.strategies.general.domains import is_in_domain
from cython.cimports.fzncc.runtime.support.native import ANY, Flag, Int, to_array
from cython.cimports.fzncc.runtime.support.sampling import one_in

NEAR_DISTANCE = cython.declare(Int, 16)  # places; in a model's array, near variables tend to share constraints
NEAR_ODDS = cython.declare(Int, 3)  # one partner in so many is drawn from the near ones, the rest from the whole group
PARTNER_DRAWS = cython.declare(Int, 24)  # draws, to find one with the wanted value; about the cost of a probe


class Swaps:
    """Decisions with the same bounds form a group, such as the bins of all items. A swap stays within a group."""

    def __init__(self, walk: Walk) -> None:
        self.walk, self.random, self.values = walk, walk.random, walk.values
        count, program = walk.decision_count, walk.program
        free = np.flatnonzero(to_array(walk.owners, count) == walk.neighbourhood_count - 1)
        order = free[np.lexsort((program.high[free], program.low[free]))]
        starts, ends, places = np.zeros(count, np.int64), np.zeros(count, np.int64), np.full(count, -1)
        if len(order):
            low, high = program.low[order], program.high[order]
            differs_from_last = (low[1:] != low[:-1]) | (high[1:] != high[:-1])
            borders = np.flatnonzero(np.concatenate([[True], differs_from_last, [True]]))
            sizes = np.diff(borders)
            starts[order] = np.repeat(borders[:-1], sizes)
            ends[order] = np.repeat(borders[1:], sizes)
            places[order] = np.where(np.repeat(sizes, sizes) > 1, np.arange(len(order)), -1)
        self.order, self.places = walk.memory.view(order), walk.memory.view(places)
        self.group_starts, self.group_ends = walk.memory.view(starts), walk.memory.view(ends)
        self.exist = bool((places >= 0).any())

    def propose(self, move: Move, decision: Int, wanted: Int) -> Flag:
        """Swap with a partner that has the wanted value, if one comes up, or else with one that has another value."""
        if self.places[decision] < 0:
            return False
        present = self.values[decision]
        partner = decision
        for _ in range(PARTNER_DRAWS):
            other = self.draw_partner(decision)
            if self.values[other] != present:
                partner = other
                if wanted == ANY or self.values[other] == wanted:
                    break
        if partner == decision:
            return False
        move.clear()
        move.add(decision, self.values[partner])
        move.add(partner, present)
        return is_in_domain(self.walk, decision, self.values[partner]) and is_in_domain(self.walk, partner, present)

    def draw_partner(self, decision: Int) -> Int:
        start, end = self.group_starts[decision], self.group_ends[decision]
        if one_in(self.random, NEAR_ODDS):
            start = max(start, self.places[decision] - NEAR_DISTANCE)
            end = min(end, self.places[decision] + NEAR_DISTANCE + 1)
        self.walk.engine.work += 1
        return self.order[start + self.random.below(end - start)]
