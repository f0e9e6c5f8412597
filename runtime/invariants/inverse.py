"""`invert`, which computes the inverse of a permutation, and `inverse`, which compares two arrays."""

import cython
import numpy as np
from cython.cimports.fzncc.runtime.engine.engine import Engine
from cython.cimports.fzncc.runtime.invariants.advising import Advising, Graded
from cython.cimports.fzncc.runtime.invariants.invariant import Suggestion, suggestion
from cython.cimports.fzncc.runtime.support.native import ANY, Flag, IndexSet, Int, Ints

from fzncc.runtime.program import Call


@cython.cfunc
@cython.inline
def place_of(value: Int, first: Int, count: Int) -> Int:
    """Among `count` values from `first` on, or -1."""
    return value - first if first <= value <= first + (count - 1) else -1


@cython.final
@cython.cclass
class Invert(Advising):
    """A value's output is the sum of the positions that have it, cut off at the last: exact if there is just one."""

    xs: Ints
    count: Int
    first: Int
    first_value: Int
    sums: Ints
    touched: IndexSet

    def __init__(self, engine: Engine, call: Call) -> None:
        super().__init__(engine, call)
        xs, self.first, self.first_value = call.args.xs, call.args.first, call.args.first_value
        self.xs, self.count = self.watch_all(xs, 0), len(xs)
        self.sums, self.touched = engine.memory.zeros(self.count), IndexSet(self.count)
        for position in range(self.count):
            self.add(self.values[self.xs[position]], position)
            self.touched.add(position)
        self.settle()

    @cython.cfunc
    def add(self, value: Int, change: Int) -> cython.void:
        place = place_of(value, self.first_value, self.count)
        if place >= 0:
            self.trail.add(self.sums + place, change)
            self.touched.add(place)

    @cython.cfunc
    def changed(self, position: Int, old: Int, new: Int) -> cython.void:
        self.add(old, -position)
        self.add(new, position)
        self.defer()

    @cython.cfunc
    def settle(self) -> cython.void:
        for i in range(self.touched.size):
            place = self.touched.items[i]
            self.engine.assign(self.output + place, self.first + min(self.sums[place], self.count - 1))
        self.touched.clear()

    @cython.cfunc
    def advise(self, output: Int, wanted: Int) -> Suggestion:
        position = place_of(wanted, self.first, self.count)
        if position < 0 or not self.admits(self.xs[position], self.first_value + output):
            return self.ask(self.xs[self.values[self.output + output] - self.first], ANY)
        return self.ask(self.xs[position], self.first_value + output)


@cython.final
@cython.cclass
class Inverse(Graded):
    """Each entry names one of the other array. The violation is the number of entries that are not named back."""

    slots: Ints  # both arrays, one after the other
    x_count: Int
    y_count: Int
    first_x: Int
    first_y: Int
    partners: Ints  # of each position, the one that it names, or -1

    def __init__(self, engine: Engine, call: Call) -> None:
        super().__init__(engine, call)
        xs, ys = call.args.xs, call.args.ys
        self.first_x, self.first_y = call.args.first_x, call.args.first_y
        self.slots, self.x_count, self.y_count = self.watch_all(np.concatenate([xs, ys]), 0), len(xs), len(ys)
        self.keep_suspects()
        self.partners = engine.memory.zeros(self.x_count + self.y_count)
        for position in range(self.x_count + self.y_count):
            self.partners[position] = self.named_by(position, self.values[self.slots[position]])
        for position in range(self.x_count + self.y_count):
            self.total += self.is_culprit(position)
        self.settle()

    @cython.cfunc
    def named_by(self, position: Int, value: Int) -> Int:
        if position >= self.x_count:
            return place_of(value, self.first_x, self.x_count)
        place = place_of(value, self.first_y, self.y_count)
        return self.x_count + place if place >= 0 else -1

    @cython.cfunc
    def name_of(self, position: Int) -> Int:
        return self.first_x + position if position < self.x_count else self.first_y + (position - self.x_count)

    @cython.cfunc
    def is_culprit(self, position: Int) -> Flag:
        return self.partners[position] < 0 or self.partners[self.partners[position]] != position

    @cython.cfunc
    def changed(self, position: Int, old: Int, new: Int) -> cython.void:
        before: Int = self.is_culprit(position)
        if not before and self.is_variable(self.slots[self.partners[position]]):
            self.suspect(self.partners[position])
        self.trail.write(self.partners + position, self.named_by(position, new))
        self.add(2 * (self.is_culprit(position) - before))
        self.suspect(position)

    @cython.cfunc
    def repair(self) -> Suggestion:
        """An entry that is not named back asks for that, or names one that is also alone."""
        position, other = self.draw_culprit(), self.draw_culprit()
        if position < 0:
            return suggestion(-1, ANY)
        partner = self.partners[position]
        if partner >= 0 and (self.is_culprit(partner) or self.below(4) == 0):
            if self.admits(self.slots[partner], self.name_of(position)):
                return self.ask(self.slots[partner], self.name_of(position))
        elif (other < self.x_count) != (position < self.x_count):
            return self.ask(self.slots[position], self.name_of(other))
        return suggestion(self.slots[position], ANY)


KINDS = {"invert": Invert, "inverse": Inverse}
