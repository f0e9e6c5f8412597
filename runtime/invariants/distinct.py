"""`nvalue` and `all_equal`: the inputs, grouped by their values."""

import cython
import numpy as np
from cython.cimports.fzncc.runtime.engine.engine import Engine
from cython.cimports.fzncc.runtime.invariants.advising import Advising
from cython.cimports.fzncc.runtime.invariants.buckets import Buckets
from cython.cimports.fzncc.runtime.invariants.invariant import Suggestion, suggestion
from cython.cimports.fzncc.runtime.support.native import ANY, Flag, Int, Ints
from cython.cimports.fzncc.runtime.support.tally import Tally

from fzncc.runtime.program import Call

CANDIDATES = cython.declare(Int, 8)


@cython.cclass
class NValue(Advising):
    xs: Ints
    length: Int
    groups: Buckets
    numbers: Tally  # of each value in use, its group's number plus one
    order: Ints  # the groups, those in use first
    places: Ints  # of each group in `order`
    used: Int

    def __init__(self, engine: Engine, call: Call) -> None:
        super().__init__(engine, call)
        xs = call.args.xs
        self.xs, self.length = self.watch_all(xs, 0), len(xs)
        self.groups, self.numbers = Buckets(engine, self.length, self.length), Tally(engine, xs)
        self.order, self.places = engine.memory.copy(np.arange(len(xs))), engine.memory.copy(np.arange(len(xs)))
        for position in range(self.length):
            self.enter(position, self.values[self.xs[position]])
        self.settle()

    @cython.cfunc
    def size_at(self, position: Int) -> Int:
        return self.groups.sizes[self.groups.homes[position]]

    @cython.cfunc
    def enter(self, position: Int, value: Int) -> cython.void:
        group = self.numbers.get(value) - 1
        if group < 0:
            group = self.order[self.used]
            self.trail.add(cython.address(self.used), 1)
            self.numbers.add(value, group + 1)
        self.groups.put(position, group)

    @cython.cfunc
    def leave(self, position: Int, value: Int) -> cython.void:
        """The position stays in its bucket until `enter` moves it."""
        if self.size_at(position) > 1:
            return
        group, last = self.groups.homes[position], self.order[self.used - 1]
        self.numbers.add(value, -group - 1)
        self.trail.add(cython.address(self.used), -1)
        self.place(last, self.places[group])
        self.place(group, self.used)

    @cython.cfunc
    def place(self, group: Int, place: Int) -> cython.void:
        self.trail.write(self.order + place, group)
        self.trail.write(self.places + group, place)

    @cython.cfunc
    def changed(self, position: Int, old: Int, new: Int) -> cython.void:
        self.leave(position, old)
        self.enter(position, new)
        self.defer()

    @cython.cfunc
    def settle(self) -> cython.void:
        self.engine.assign(self.output, self.used)

    @cython.cfunc
    def advise(self, output: Int, wanted: Int) -> Suggestion:
        return self.split() if wanted > self.used or (wanted == ANY and self.below(2)) else self.merge()

    @cython.cfunc
    def merge(self) -> Suggestion:
        """An input with a rare value should take another that is in use."""
        rarest = self.order[self.below(self.used)]
        for _ in range(self.below(CANDIDATES)):
            group = self.order[self.below(self.used)]
            if self.groups.sizes[group] < self.groups.sizes[rarest]:
                rarest = group
        slot = self.xs[self.groups.draw(rarest)]
        for _ in range(CANDIDATES):
            value = self.values[self.xs[self.below(self.length)]]
            if value != self.values[slot] and self.admits(slot, value):
                return self.ask(slot, value)
        return suggestion(-1, ANY)

    @cython.cfunc
    def split(self) -> Suggestion:
        """An input that shares its value should take one that is not in use."""
        for _ in range(CANDIDATES):
            position = self.input_position(self.below(self.input_count))
            slot = self.xs[position]
            if self.size_at(position) > 1:
                for _ in range(CANDIDATES):
                    value = self.engine.random.between(self.engine.low[slot], self.engine.high[slot])
                    if not self.numbers.get(value):
                        return suggestion(slot, value)
                return suggestion(slot, ANY)
        return suggestion(-1, ANY)


@cython.final
@cython.cclass
class AllEqual(NValue):
    """The violation is the number of inputs that must change: those outside the largest group."""

    reaching: Ints  # of each size, how many groups are at least so large
    largest: Int

    def __init__(self, engine: Engine, call: Call) -> None:
        self.reaching = engine.memory.zeros(len(call.args.xs) + 1)
        super().__init__(engine, call)

    @cython.cfunc
    def enter(self, position: Int, value: Int) -> cython.void:
        NValue.enter(self, position, value)
        self.trail.add(self.reaching + self.size_at(position), 1)
        if self.size_at(position) > self.largest:
            self.trail.add(cython.address(self.largest), 1)

    @cython.cfunc
    def leave(self, position: Int, value: Int) -> cython.void:
        self.trail.add(self.reaching + self.size_at(position), -1)
        if not self.reaching[self.largest]:
            self.trail.add(cython.address(self.largest), -1)
        NValue.leave(self, position, value)

    @cython.cfunc
    def settle(self) -> cython.void:
        self.engine.assign(self.output, self.length - self.largest)

    @cython.cfunc
    def is_culprit(self, position: Int) -> Flag:
        return self.size_at(position) < self.largest or self.reaching[self.largest] > 1

    @cython.cfunc
    def advise(self, output: Int, wanted: Int) -> Suggestion:
        return self.merge() if self.used > 1 else self.any_input()


KINDS = {"nvalue": NValue, "all_equal": AllEqual}
