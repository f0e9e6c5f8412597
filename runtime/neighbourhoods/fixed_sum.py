"""A sum that must equal a constant, such as a one-hot row: what one term gains, others give up."""

import cython
from cython.cimports.fzncc.runtime.engine.engine import Engine, Move
from cython.cimports.fzncc.runtime.neighbourhoods.implicit import Implicit
from cython.cimports.fzncc.runtime.support.native import Flag, IndexSet, Int, Ints, clamp
from cython.cimports.fzncc.runtime.support.ranges import at_least, at_most, contains

from fzncc.runtime.program import Call

DRAWS = cython.declare(Int, 8)
SCANNED = cython.declare(Int, 256)


@cython.final
@cython.cclass
class FixedSum(Implicit):
    coefficients: Ints
    excess: Int  # zero where the constraint holds
    can_rise: IndexSet  # the positions that can raise the sum
    can_fall: IndexSet
    uneven: Flag  # the coefficients differ in size
    binary: Flag  # they do not, and every decision has two values

    def __init__(self, engine: Engine, call: Call) -> None:
        slots, coefficients, self.excess = call.args.xs, call.args.coefficients, call.args.constant
        super().__init__(engine, call, slots)
        self.coefficients = engine.memory.view(coefficients)
        self.can_rise, self.can_fall = IndexSet(self.size), IndexSet(self.size)
        self.uneven = len(set(abs(coefficients).tolist())) > 1
        self.binary = not self.uneven and (engine.program.high[slots] - engine.program.low[slots] == 1).all()
        for position in range(self.size):
            self.excess += self.coefficients[position] * self.value_at(position)
            self.classify(position)

    @cython.cfunc
    def classify(self, position: Int) -> cython.void:
        slot = self.slots[position]
        up: Flag = self.values[slot] < self.engine.high[slot]
        down: Flag = self.values[slot] > self.engine.low[slot]
        positive: Flag = self.coefficients[position] > 0
        include(self.can_rise, position, up if positive else down)
        include(self.can_fall, position, down if positive else up)

    @cython.cfunc
    def moved(self, decision: Int, old: Int, new: Int) -> cython.void:
        self.excess += self.coefficients[self.positions[decision]] * (new - old)
        self.classify(self.positions[decision])

    @cython.cfunc
    def holds(self) -> Flag:
        return self.excess == 0

    @cython.cfunc
    def reach(self, move: Move, position: Int, value: Int) -> Flag:
        self.touched.clear()
        excess = self.change(move, position, value)
        draws_left = DRAWS
        while excess and draws_left:
            self.engine.work += 1
            size: Int = self.can_fall.size if excess > 0 else self.can_rise.size
            if not size:
                break
            partner = (self.can_fall.items if excess > 0 else self.can_rise.items)[self.random.below(size)]
            if self.touched.has(partner):
                draws_left -= 1
            else:
                excess += self.change(move, partner, self.offsetting(partner, excess))
                if self.settles(move, position, excess) and self.random.below(2):
                    break
                draws_left -= self.random.below(2)
        if excess and not self.settles(move, position, excess):
            return False
        move.values[0] -= excess // self.coefficients[position]
        return True

    @cython.cfunc
    def change(self, move: Move, position: Int, value: Int) -> Int:
        """Add a change to the move, and return what it adds to the sum."""
        self.touched.add(position)
        if value != self.value_at(position):
            move.add(self.slots[position], value)
        return self.coefficients[position] * (value - self.value_at(position))

    @cython.cfunc
    def offsetting(self, position: Int, excess: Int) -> Int:
        """The value at which a term takes up the excess, or as much as it can. It may overshoot by one step."""
        slot, coefficient = self.slots[position], self.coefficients[position]
        step = -excess // coefficient
        if self.uneven and (step == 0 or self.random.below(4) == 0):
            step += 1 if (excess > 0) != (coefficient > 0) else -1
        value = clamp(self.values[slot] + step, self.engine.low[slot], self.engine.high[slot])
        return at_most(self.domain(slot), value) if step > 0 else at_least(self.domain(slot), value)

    @cython.cfunc
    def settles(self, move: Move, position: Int, excess: Int) -> Flag:
        """Can the decision that began the move take up what is left, and still change?"""
        if excess % self.coefficients[position]:
            return False
        value = move.values[0] - excess // self.coefficients[position]
        return value != self.value_at(position) and contains(self.domain(self.slots[position]), value)

    @cython.cfunc
    def move_count(self, decision: Int) -> Int:
        if not self.binary:
            return Implicit.move_count(self, decision)
        return min(self.can_fall.size if self.can_rise.has(self.positions[decision]) else self.can_rise.size, SCANNED)

    @cython.cfunc
    def numbered_move(self, move: Move, decision: Int, number: Int) -> Flag:
        """A decision with two values has one move for each partner, and any other one for each value."""
        if not self.binary:
            return Implicit.numbered_move(self, move, decision, number)
        rises = self.can_rise.has(self.positions[decision])
        size: Int = self.can_fall.size if rises else self.can_rise.size
        if number >= size:
            return False
        partners = self.can_fall.items if rises else self.can_rise.items
        self.flip(move, decision)
        self.flip(move, self.slots[partners[number if size <= SCANNED else self.random.below(size)]])
        return True

    @cython.cfunc
    def flip(self, move: Move, slot: Int) -> cython.void:
        move.add(slot, self.engine.low[slot] + self.engine.high[slot] - self.values[slot])


@cython.cfunc
@cython.inline
def include(members: IndexSet, position: Int, is_member: Flag) -> cython.void:
    if is_member:
        members.add(position)
    else:
        members.discard(position)


KINDS = {"eq": FixedSum}
