"""`all_different`. The violation is the number of variables that must change: those that repeat a value."""

import cython
from cython.cimports.fzncc.runtime.engine.engine import Engine
from cython.cimports.fzncc.runtime.invariants.advising import Graded
from cython.cimports.fzncc.runtime.invariants.invariant import Suggestion, suggestion
from cython.cimports.fzncc.runtime.support.native import ANY, Flag, Int, Ints
from cython.cimports.fzncc.runtime.support.ranges import Ranges, contains, draw_from, ranges_of
from cython.cimports.fzncc.runtime.support.tally import Tally

from fzncc.runtime.program import Call

VALUES_TRIED = cython.declare(Int, 128)


@cython.final
@cython.cclass
class AllDifferent(Graded):
    xs: Ints
    exempt: Ranges
    tally: Tally

    def __init__(self, engine: Engine, call: Call) -> None:
        super().__init__(engine, call)
        xs, exempt = call.args.xs, call.args.exempt
        self.xs = self.watch_all(xs, 0)
        self.keep_suspects()
        self.exempt = ranges_of(exempt, engine.memory)
        self.tally = Tally(engine, xs)
        for i in range(len(xs)):
            self.total += self.enter(self.values[self.xs[i]])
        self.settle()

    @cython.cfunc
    @cython.inline
    def is_exempt(self, value: Int) -> Flag:
        return self.exempt.length and contains(self.exempt, value)

    @cython.cfunc
    @cython.inline
    def enter(self, value: Int) -> Int:
        return 0 if self.is_exempt(value) else self.tally.add(value, 1) > 0

    @cython.cfunc
    @cython.inline
    def leave(self, value: Int) -> Int:
        return 0 if self.is_exempt(value) else self.tally.add(value, -1) > 1

    @cython.cfunc
    def changed(self, position: Int, old: Int, new: Int) -> cython.void:
        ended = self.leave(old)
        begun = self.enter(new)
        self.add(begun - ended)
        if self.suspects != cython.NULL and begun:
            self.suspect(position)

    @cython.cfunc
    def is_culprit(self, position: Int) -> Flag:
        return self.tally.get(self.values[self.xs[position]]) > 1

    @cython.cfunc
    def repair(self) -> Suggestion:
        position = self.draw_culprit()
        return self.ask(self.xs[position], self.free_value(self.xs[position])) if position >= 0 else suggestion(-1, ANY)

    @cython.cfunc
    def free_value(self, slot: Int) -> Int:
        """An exempt value, or the first unused one from a random place on. ANY if there is none near it."""
        if self.exempt.length and self.below(4) == 0:
            return draw_from(self.exempt, self.engine.random)
        low, high = self.engine.low[slot], self.engine.high[slot]
        first = value = self.engine.random.between(low, high)
        for tried in range(VALUES_TRIED):
            if not self.tally.get(value):
                return value
            self.engine.work += tried % 8 == 0
            value = value + 1 if value < high else low
            if value == first:
                break
        return ANY


KINDS = {"all_different": AllDifferent}
