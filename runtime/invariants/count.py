"""`among`, `count` and `member`: how many inputs have a value of some set, or the value of another input."""

from typing import Any

import cython
from cython.cimports.fzncc.runtime.engine.engine import Engine
from cython.cimports.fzncc.runtime.invariants.advising import Advising
from cython.cimports.fzncc.runtime.invariants.invariant import Suggestion, suggestion
from cython.cimports.fzncc.runtime.support.native import ANY, Flag, Int, Ints
from cython.cimports.fzncc.runtime.support.ranges import Ranges, contains, nearest, ranges_of
from cython.cimports.fzncc.runtime.support.tally import Tally

from fzncc.runtime.program import Call, named_operands


@cython.final
@cython.cclass
class Among(Advising):
    xs: Ints
    length: Int
    counted: Ranges
    count: Int

    def __init__(self, engine: Engine, call: Call) -> None:
        super().__init__(engine, call)
        xs, counted = call.args.xs, call.args.values
        self.xs, self.length = self.watch_all(xs, 0), len(xs)
        self.keep_suspects()
        self.counted = ranges_of(counted, engine.memory)
        for position in range(self.length):
            self.count += self.is_culprit(position)
        self.publish(self.count)

    @cython.cfunc
    def changed(self, position: Int, old: Int, new: Int) -> cython.void:
        change: Int = contains(self.counted, new) - contains(self.counted, old)
        if change:
            self.trail.add(cython.address(self.count), change)
            self.publish(self.count)
        if change > 0:
            self.suspect(position)

    @cython.cfunc
    def is_culprit(self, position: Int) -> Flag:
        return contains(self.counted, self.values[self.xs[position]])

    @cython.cfunc
    def advise(self, output: Int, wanted: Int) -> Suggestion:
        if not self.counted.length:
            return suggestion(-1, ANY)
        if wanted > self.count or (wanted == ANY and self.below(2)):
            slot = self.any_input().slot
            value = nearest(self.counted, self.values[slot])
            return self.ask(slot, value) if self.admits(slot, value) else suggestion(-1, ANY)
        position = self.draw_culprit()
        return suggestion(self.xs[position] if position >= 0 else -1, ANY)


@cython.cclass
class Count(Advising):
    """The value that is counted is the last input."""

    xs: Ints
    length: Int
    y: Int
    tally: Tally

    def __init__(self, engine: Engine, call: Call) -> None:
        super().__init__(engine, call)
        xs, self.y = call.args.xs, call.args.y
        self.xs, self.length = self.watch_all(xs, 0), len(xs)
        self.watch(self.y, self.length)
        self.tally = Tally(engine, xs)
        for position in range(self.length):
            self.tally.add(self.values[self.xs[position]], 1)
        self.settle()

    @cython.cfunc
    def changed(self, position: Int, old: Int, new: Int) -> cython.void:
        if position < self.length:
            self.tally.add(old, -1)
            self.tally.add(new, 1)
        self.defer()

    @cython.cfunc
    def settle(self) -> cython.void:
        self.engine.assign(self.output, self.tally.get(self.values[self.y]))

    @cython.cfunc
    def is_culprit(self, position: Int) -> Flag:
        return position == self.length or self.values[self.xs[position]] == self.values[self.y]

    @cython.cfunc
    def advise(self, output: Int, wanted: Int) -> Suggestion:
        more: Flag = wanted > self.values[self.output] or (wanted == ANY and self.below(2))
        return self.one_more() if more else self.one_fewer()

    @cython.cfunc
    def one_more(self) -> Suggestion:
        if not self.length:
            return suggestion(-1, ANY)
        slot, taken = self.xs[self.below(self.length)], self.y
        if self.is_variable(self.y) and self.below(2):
            slot, taken = taken, slot
        return self.ask(slot, self.values[taken]) if self.admits(slot, self.values[taken]) else suggestion(-1, ANY)

    @cython.cfunc
    def one_fewer(self) -> Suggestion:
        position = self.draw_culprit()
        return self.ask(self.xs[position] if 0 <= position < self.length else self.y, ANY)


@cython.final
@cython.cclass
class Member(Count):
    """One change always repairs it, so the violation is 1."""

    @cython.cfunc
    def settle(self) -> cython.void:
        self.engine.assign(self.output, self.tally.get(self.values[self.y]) == 0)

    @cython.cfunc
    def is_culprit(self, position: Int) -> Flag:
        return self.values[self.output] or Count.is_culprit(self, position)

    @cython.cfunc
    def advise(self, output: Int, wanted: Int) -> Suggestion:
        return self.one_more() if self.values[self.output] else self.one_fewer()


def make_count(engine: Engine, call: Call) -> Any:
    """A constant needs no tally of the other values."""
    xs, y = call.args.xs, call.args.y
    low, high = engine.program.low[y], engine.program.high[y]
    if low < high:
        return Count(engine, call)
    return Among(engine, call._replace(args=named_operands(("xs", "values"), (xs, [low, high]))))


KINDS = {"among": Among, "count": make_count, "member": Member}
