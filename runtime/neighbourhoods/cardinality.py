"""`loads` with unit weights, whose results' domains bound the counts: shifts, swaps and chains of ejections.

The terms are the items and then the counts. A count that is a decision changes with the items that it counts.
"""

import cython
import numpy as np
from cython.cimports.fzncc.runtime.engine.engine import Engine, Move
from cython.cimports.fzncc.runtime.neighbourhoods.implicit import Implicit
from cython.cimports.fzncc.runtime.support.native import ANY, Flag, Int, Ints, first_at_least
from cython.cimports.fzncc.runtime.support.ranges import draw_from

from fzncc.runtime.program import Call

DRAWS = cython.declare(Int, 12)


@cython.final
@cython.cclass
class Cardinality(Implicit):
    item_count: Int
    bins: Ints  # ascending; one more bin, without bounds, stands for all other values
    bin_count: Int
    loads: Ints
    heads: Ints  # each bin has a ring of its items that are decisions: one of them, or -1
    next: Ints
    previous: Ints

    def __init__(self, engine: Engine, call: Call) -> None:
        xs, bins = call.args.xs, call.args.bins
        order = np.argsort(bins)
        super().__init__(engine, call, np.concatenate([xs, np.array(call.outputs, np.int64)[order]]))
        self.item_count, self.bins, self.bin_count = len(xs), engine.memory.view(np.sort(bins)), len(bins)
        self.loads, self.heads = engine.memory.zeros(self.bin_count + 1), engine.memory.filled(self.bin_count + 1, -1)
        self.next, self.previous = engine.memory.zeros(self.item_count), engine.memory.zeros(self.item_count)
        for item in range(self.item_count):
            self.enter(item, self.bin_of(self.value_at(item)))

    @cython.cfunc
    def bin_of(self, value: Int) -> Int:
        place = first_at_least(self.bins, self.bin_count, value)
        return place if place < self.bin_count and self.bins[place] == value else self.bin_count

    @cython.cfunc
    def enter(self, item: Int, bin: Int) -> cython.void:
        self.loads[bin] += 1
        if self.is_free(item):
            head = self.heads[bin]
            after = self.next[head] if head >= 0 else item
            before = head if head >= 0 else item
            self.next[item], self.previous[item] = after, before
            self.next[before] = self.previous[after] = self.heads[bin] = item

    @cython.cfunc
    def moved(self, decision: Int, old: Int, new: Int) -> cython.void:
        item = self.positions[decision]
        if item < self.item_count:
            bin, after, before = self.bin_of(old), self.next[item], self.previous[item]
            self.loads[bin] -= 1
            self.next[before], self.previous[after] = after, before
            self.heads[bin] = after if after != item else -1
            self.enter(item, self.bin_of(new))

    @cython.cfunc
    def member_of(self, bin: Int) -> Int:
        """One of a bin's decisions that is not in the move yet, or -1. They take turns, with random skips."""
        item = self.heads[bin]
        if item < 0:
            return -1
        for _ in range(1 + self.random.below(3)):
            item = self.next[item]
        self.heads[bin] = item
        return -1 if self.touched.has(item) else item

    @cython.cfunc
    def holds(self) -> Flag:
        for bin in range(self.bin_count):  # noqa: SIM110
            if self.loads[bin] != self.value_at(self.item_count + bin):
                return False
        return True

    @cython.cfunc
    def bears(self, bin: Int, change: Int) -> Flag:
        return bin == self.bin_count or self.can_take(self.item_count + bin, self.loads[bin] + change)

    @cython.cfunc
    def reach(self, move: Move, position: Int, value: Int) -> Flag:
        self.touched.clear()
        if position < self.item_count:
            return self.shift(move, position, value, self.random.below(3) == 0)
        bin = position - self.item_count
        if value > self.loads[bin]:
            item, value = self.random.below(self.item_count), self.bins[bin]
        else:
            item = self.member_of(bin)
            value = self.choose(move, self.slots[item], ANY) if item >= 0 else 0
        if item < 0 or value == self.value_at(item) or not self.can_take(item, value):
            return False
        if not self.shift(move, item, value, False):
            return False
        for i in range(max(move.size - 2, 0), move.size):  # noqa: SIM110
            if move.decisions[i] == self.slots[position]:
                return True
        return False

    @cython.cfunc
    def shift(self, move: Move, item: Int, value: Int, prefer_swap: Flag) -> Flag:
        """At every step one bin has gained an item and one has lost one. Move more items until both can bear that."""
        vacated = self.value_at(item)
        losing, gaining = self.bin_of(vacated), self.bin_of(value)
        self.put(move, item, value)
        draws_left = DRAWS
        while gaining != losing:
            self.engine.work += 2
            if prefer_swap or not self.bears(gaining, 1):
                prefer_swap, item = False, self.member_of(gaining)
                if item >= 0:
                    value = vacated
                    if not self.can_take(item, vacated):
                        value = draw_from(self.domain(self.slots[item]), self.random)
                    if self.bin_of(value) != gaining:
                        gaining = self.bin_of(value)
                        self.put(move, item, value)
                        continue
            elif not self.bears(losing, -1):
                item = self.member_of(gaining) if self.random.below(2) else self.random.below(self.item_count)
                if item >= 0 and self.can_refill(item, vacated):
                    self.put(move, item, vacated)
                    vacated = self.value_at(item)
                    losing = self.bin_of(vacated)
                    continue
            else:
                self.recount(move, gaining, 1)
                self.recount(move, losing, -1)
                break
            draws_left -= 1
            if not draws_left:
                return False
        return True

    @cython.cfunc
    def can_refill(self, item: Int, vacated: Int) -> Flag:
        return not self.touched.has(item) and self.value_at(item) != vacated and self.can_take(item, vacated)

    @cython.cfunc
    def put(self, move: Move, item: Int, value: Int) -> cython.void:
        self.touched.add(item)
        move.add(self.slots[item], value)

    @cython.cfunc
    def recount(self, move: Move, bin: Int, change: Int) -> cython.void:
        if bin < self.bin_count:
            move.add(self.slots[self.item_count + bin], self.loads[bin] + change)


KINDS = {"loads": Cardinality}
