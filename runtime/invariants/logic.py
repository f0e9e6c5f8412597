"""`in`, violated by the distance to the nearest member, and `xor`."""

import cython
from cython.cimports.fzncc.runtime.engine.engine import Engine
from cython.cimports.fzncc.runtime.invariants.invariant import Invariant, Suggestion, suggestion
from cython.cimports.fzncc.runtime.support.native import ANY, Int, Real, magnitude
from cython.cimports.fzncc.runtime.support.ranges import Ranges, at_least, at_most, draw_from, nearest, ranges_of

from fzncc.runtime.program import Call


@cython.final
@cython.cclass
class Membership(Invariant):
    x: Int
    members: Ranges

    def __init__(self, engine: Engine, call: Call) -> None:
        super().__init__(engine, call)
        self.x, self.members = call.args.x, ranges_of(call.args.values, engine.memory)
        self.watch(self.x, 0)
        self.changed(0, 0, self.values[self.x])

    @cython.cfunc
    def changed(self, position: Int, old: Int, new: Int) -> cython.void:
        if not self.members.length:
            self.publish(1)
            return
        member, most = nearest(self.members, new), self.engine.high[self.output]
        self.publish(most if abs(cython.cast(Real, member) - new) > 2.0 * most else min(magnitude(member - new), most))

    @cython.cfunc
    def suggest(self, output: Int, wanted: Int) -> Suggestion:
        if not self.input_count:
            return suggestion(-1, ANY)
        now, side = self.values[self.x], self.engine.random.below(3)
        if not self.values[self.output] or not self.members.length:
            return suggestion(self.x, ANY)
        if side == 0:
            return suggestion(self.x, draw_from(self.members, self.engine.random))
        return suggestion(self.x, at_least(self.members, now) if side == 1 else at_most(self.members, now))


@cython.final
@cython.cclass
class Parity(Invariant):
    is_even: Int

    def __init__(self, engine: Engine, call: Call) -> None:
        super().__init__(engine, call)
        literals = self.watch_all(call.args.literals, 0)
        self.is_even = 1
        for i in range(len(call.args.literals)):
            self.is_even ^= self.values[literals[i]]
        self.settle()

    @cython.cfunc
    def changed(self, position: Int, old: Int, new: Int) -> cython.void:
        self.trail.write(cython.address(self.is_even), 1 - self.is_even)
        self.defer()

    @cython.cfunc
    def settle(self) -> cython.void:
        self.engine.assign(self.output, self.is_even)


KINDS = {"in": Membership, "xor": Parity}
