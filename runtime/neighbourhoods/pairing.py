"""`inverse(x, x)`: two positions pair up, and their former partners take each other or find others in turn."""

import cython
from cython.cimports.fzncc.runtime.engine.engine import Engine, Move
from cython.cimports.fzncc.runtime.neighbourhoods.implicit import Implicit
from cython.cimports.fzncc.runtime.support.native import Flag, Int
from cython.cimports.fzncc.runtime.support.ranges import draw_from

from fzncc.runtime.program import Call

DRAWS = cython.declare(Int, 6)


@cython.final
@cython.cclass
class Pairing(Implicit):
    """A position that is its own partner is alone."""

    first: Int

    def __init__(self, engine: Engine, call: Call) -> None:
        xs, self.first = call.args.xs, call.args.first_x
        super().__init__(engine, call, xs)

    @cython.cfunc
    def position_of(self, value: Int) -> Int:
        return value - self.first if self.first <= value < self.first + self.size else -1

    @cython.cfunc
    def holds(self) -> Flag:
        for position in range(self.size):
            partner = self.position_of(self.value_at(position))
            if partner < 0 or self.value_at(partner) != self.first + position:
                return False
        return True

    @cython.cfunc
    def may_pair(self, one: Int, other: Int) -> Flag:
        if other < 0 or self.touched.has(other):
            return False
        return self.can_take(one, self.first + other) and self.can_take(other, self.first + one)

    @cython.cfunc
    def pair(self, move: Move, one: Int, other: Int) -> cython.void:
        self.touched.add(one)
        move.add(self.slots[one], self.first + other)
        if other != one:
            self.touched.add(other)
            move.add(self.slots[other], self.first + one)

    @cython.cfunc
    def abandoned_by(self, position: Int) -> Int:
        """The former partner, if it has no new one yet, or -1."""
        partner = self.position_of(self.value_at(position))
        return -1 if self.touched.has(partner) else partner

    @cython.cfunc
    def reach(self, move: Move, position: Int, value: Int) -> Flag:
        self.touched.clear()
        other = self.position_of(value)
        if not self.may_pair(position, other):
            return False
        self.pair(move, position, other)
        lonely = self.abandoned_by(position)
        waiting = self.abandoned_by(other) if other != position else -1
        while lonely >= 0 or waiting >= 0:
            if lonely < 0:
                lonely, waiting = waiting, -1
            other = self.new_partner(lonely, waiting)
            if other < 0:
                return False
            self.pair(move, lonely, other)
            if other == waiting:
                break
            lonely = self.abandoned_by(other)
        return True

    @cython.cfunc
    def new_partner(self, lonely: Int, waiting: Int) -> Int:
        if self.may_pair(lonely, waiting):
            return waiting
        if self.may_pair(lonely, lonely) and (waiting < 0 or self.random.below(2)):
            return lonely
        for _ in range(DRAWS if self.is_free(lonely) else 0):
            self.engine.work += 2
            other = self.position_of(draw_from(self.domain(self.slots[lonely]), self.random))
            if self.may_pair(lonely, other):
                return other
        return -1
