"""`all_different`. The violation is the number of variables that must change: those that repeat a value."""

import cython
from cython.cimports.fzncc.runtime.engine import Engine
from cython.cimports.fzncc.runtime.invariant import Invariant
from cython.cimports.fzncc.runtime.native import Flag, Int, Ints
from cython.cimports.fzncc.runtime.ranges import Ranges, contains, ranges_of
from cython.cimports.fzncc.runtime.tally import Tally

from fzncc.runtime.program import Call


@cython.final
@cython.cclass
class AllDifferent(Invariant):
    xs: Ints
    exempt: Ranges
    tally: Tally
    repeats: Int

    def __init__(self, engine: Engine, call: Call) -> None:
        super().__init__(engine, call)
        xs, exempt = call.args
        self.xs = self.watch_all(xs, 0)
        self.keep_suspects()
        self.exempt = ranges_of(exempt, engine.memory)
        self.tally = Tally(engine, xs)
        for i in range(len(xs)):
            self.repeats += self.enter(self.values[self.xs[i]])
        self.publish(self.repeats)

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
        self.trail.add(cython.address(self.repeats), begun - ended)
        if self.suspects != cython.NULL and begun:
            self.suspect(position)
        self.defer()

    @cython.cfunc
    def settle(self) -> cython.void:
        self.engine.assign(self.output, self.repeats)

    @cython.cfunc
    def is_culprit(self, position: Int) -> Flag:
        return self.tally.get(self.values[self.xs[position]]) > 1


KINDS = {"all_different": AllDifferent}
