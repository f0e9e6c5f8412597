"""`all_different` and `inverse`. In a permutation, a stretch of the sequence can also be rotated or reversed.

The array may list the item at each place or the place of each item, so both readings are offered.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.fzncc.runtime.engine.engine import Engine, Move
from cython.cimports.fzncc.runtime.neighbourhoods.distinct import Distinct
from cython.cimports.fzncc.runtime.neighbourhoods.move_mix import MoveMix
from cython.cimports.fzncc.runtime.support.native import ANY, Flag, Int, clamp

from fzncc.runtime.neighbourhoods.pairing import Pairing
from fzncc.runtime.program import Call

SWAP = cython.declare(Int, 0)
ROTATE_POSITIONS = cython.declare(Int, 1)
REVERSE_POSITIONS = cython.declare(Int, 2)
ROTATE_VALUES = cython.declare(Int, 3)
REVERSE_VALUES = cython.declare(Int, 4)
KIND_COUNT = 5
SHORTEST_SEQUENCE = 5


@cython.cclass
class Permuting(Distinct):
    mix: MoveMix  # None unless the terms are a permutation of a range

    def __init__(self, engine: Engine, call: Call, slots: Any, count: int, exempt: Any) -> None:
        super().__init__(engine, call, slots, count, exempt)
        decisions = slots[:count][slots[:count] < self.first_constant]
        if len(decisions) >= SHORTEST_SEQUENCE and not len(exempt):
            low, high = int(engine.program.low[decisions].min()), int(engine.program.high[decisions].max())
            self.mix = MoveMix(KIND_COUNT) if high - low < count else None

    @cython.cfunc
    def moved(self, decision: Int, old: Int, new: Int) -> cython.void:
        Distinct.moved(self, decision, old, new)
        if self.mix is not None and self.positions[decision] < self.count:
            self.mix.changed(decision, new)

    @cython.cfunc
    def propose(self, move: Move, decision: Int, wished: Int) -> Flag:
        value = self.choose(move, decision, wished)
        return value != self.values[decision] and self.mixed(move, self.positions[decision], value, wished == ANY)

    @cython.cfunc
    def mixed(self, move: Move, position: Int, value: Int, any_value: Flag) -> Flag:
        if self.mix is None:
            return Distinct.reach(self, move, position, value)
        kind = self.mix.next_kind()
        found: Flag = kind != SWAP and self.rearrange(move, kind, position, value, any_value)
        if not found:
            self.engine.work += move.size
            move.clear()
            found = Distinct.reach(self, move, position, value)
        self.mix.proposed(kind, move)
        return found

    @cython.cfunc
    def rearrange(self, move: Move, kind: Int, position: Int, value: Int, any_value: Flag) -> Flag:
        """The stretch runs from the decision to the holder of the value."""
        if kind >= ROTATE_VALUES:
            here = self.value_at(position)
            there = here + self.random_step() if any_value else value
        else:
            here = position
            there = clamp(here + self.random_step(), 0, self.count - 1) if any_value else self.holder(value)
            if there < 0:
                return False
            if any_value and self.random.below(2):
                here, there = there, here
        step: Int = 1 if there > here else -1
        reverse: Flag = kind == (REVERSE_VALUES if kind >= ROTATE_VALUES else REVERSE_POSITIONS)
        for distance in range((there - here) * step + 1):
            target = here + distance * step
            source = there - distance * step if reverse else target - step if distance else there
            if source != target and not self.carry(move, kind, source, target):
                return False
        return move.size > 0

    @cython.cfunc
    def carry(self, move: Move, kind: Int, source: Int, target: Int) -> Flag:
        """Give `target` the value of `source`. They are positions, or stand for the positions that hold them."""
        position, giver = target, source
        if kind >= ROTATE_VALUES:
            position, giver = self.holder(target), self.holder(source)
        if position < 0 or giver < 0 or not self.is_free(position) or not self.is_free(giver):
            return False
        if not self.allows(position, self.value_at(giver)):
            return False
        move.add(self.slots[position], self.value_at(giver))
        return True

    @cython.cfunc
    def random_step(self) -> Int:
        """At least two either way. Every order of magnitude is about as likely."""
        reach = self.count
        while reach > 4 and self.random.below(3):
            reach >>= 1
        step = 2 + self.random.below(reach - 2)
        return step if self.random.below(2) else -step


@cython.final
@cython.cclass
class AllDifferent(Permuting):
    def __init__(self, engine: Engine, call: Call) -> None:
        xs, exempt = call.args.xs, call.args.exempt
        super().__init__(engine, call, xs, len(xs), exempt)


@cython.final
@cython.cclass
class Inverse(Permuting):
    """The terms are the xs and then the ys. A move is made on the xs, and mirrored."""

    first_x: Int
    first_y: Int

    def __init__(self, engine: Engine, call: Call) -> None:
        xs, ys = call.args.xs, call.args.ys
        self.first_x, self.first_y = call.args.first_x, call.args.first_y
        super().__init__(engine, call, np.concatenate([xs, ys]), len(xs), ())

    @cython.cfunc
    def y_for(self, value: Int) -> Int:
        """The position of the y that a value of an x points to, or -1."""
        return self.count + value - self.first_y if self.first_y <= value < self.first_y + self.count else -1

    @cython.cfunc
    def allows(self, position: Int, value: Int) -> Flag:
        y = self.y_for(value)
        return y >= 0 and self.can_take(position, value) and self.can_take(y, self.first_x + position)

    @cython.cfunc
    def holds(self) -> Flag:
        for position in range(self.count):
            y = self.y_for(self.value_at(position))
            if y < 0 or self.value_at(y) != self.first_x + position:
                return False
        return True

    @cython.cfunc
    def mixed(self, move: Move, position: Int, value: Int, any_value: Flag) -> Flag:
        return self.mirrored(move, position, value, any_value, False)

    @cython.cfunc
    def reach(self, move: Move, position: Int, value: Int) -> Flag:
        return self.mirrored(move, position, value, False, True)

    @cython.cfunc
    def mirrored(self, move: Move, position: Int, value: Int, any_value: Flag, plain: Flag) -> Flag:
        if position >= self.count:
            if not self.first_x <= value < self.first_x + self.count:
                return False
            position, value, any_value = value - self.first_x, self.first_y + position - self.count, False
        if not self.allows(position, value):
            return False
        if not (
            Distinct.reach(self, move, position, value)
            if plain
            else Permuting.mixed(self, move, position, value, any_value)
        ):
            return False
        for i in range(move.size):
            move.add(self.slots[self.y_for(move.values[i])], self.first_x + self.positions[move.decisions[i]])
        return True


def inverse(engine: Engine, call: Call) -> Any:
    return (Pairing if np.array_equal(call.args.xs, call.args.ys) else Inverse)(engine, call)


KINDS = {"all_different": AllDifferent, "inverse": inverse}
