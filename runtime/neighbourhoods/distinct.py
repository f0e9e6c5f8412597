"""Moves that keep terms distinct: to an unused value, a swap, or where domains forbid the swap a longer cycle."""

from typing import Any

import cython
from cython.cimports.fzncc.runtime.engine.engine import Engine, Move
from cython.cimports.fzncc.runtime.neighbourhoods.implicit import Implicit
from cython.cimports.fzncc.runtime.support.native import Flag, Int, Trail, to_array
from cython.cimports.fzncc.runtime.support.ranges import draw_from, ranges_of
from cython.cimports.fzncc.runtime.support.tally import Tally

from fzncc.runtime.program import Call

DRAWS = cython.declare(Int, 6)


class Distinct(Implicit):
    def __init__(self, engine: Engine, call: Call, slots: Any, count: int, exempt: Any) -> None:
        super().__init__(engine, call, slots)
        self.count, self.exempt = count, ranges_of(exempt, engine.memory)
        self.holders = Tally(engine, slots[:count])
        self.holders.trail = Trail()  # it follows commits, so no probe may undo it
        for position in range(self.count):
            self.note(position, self.value_at(position), 1)
        domains = set()
        for i in range(self.decision_count):
            domain = self.domain(self.decisions[i])
            domains.add(to_array(domain.ends, domain.length).tobytes())
        self.alike = len(domains) == 1

    def note(self, position: Int, value: Int, sign: Int) -> None:
        if not self.is_exempt(value):
            self.holders.add(value, sign * (position + 1))
            self.holders.trail.top = self.holders.trail.bottom

    def moved(self, decision: Int, old: Int, new: Int) -> None:
        if self.positions[decision] < self.count:
            self.note(self.positions[decision], old, -1)
            self.note(self.positions[decision], new, 1)

    def holds(self) -> Flag:
        for position in range(self.count):
            if self.holder(self.value_at(position)) != position and not self.is_exempt(self.value_at(position)):
                return False
        return True

    def allows(self, position: Int, value: Int) -> Flag:
        """May the decision at a position take a value that is in some decision's domain?"""
        return self.alike or self.can_take(position, value)

    def reach(self, move: Move, position: Int, value: Int) -> Flag:
        move.add(self.slots[position], value)
        other = self.holder(value)
        if other < 0:
            return True
        if not self.is_free(other):
            return False
        if self.allows(other, self.value_at(position)):
            move.add(self.slots[other], self.value_at(position))
            return True
        self.touched.clear()
        self.touched.add(position)
        return self.displace(move, other, self.value_at(position))

    def displace(self, move: Move, position: Int, vacated: Int) -> Flag:
        """Let each term that lost its value take another's, until one takes the vacated value or an unused one."""
        while not self.allows(position, vacated):
            self.touched.add(position)
            value = self.next_value(position)
            if value == self.value_at(position):
                return False
            move.add(self.slots[position], value)
            position = self.holder(value)
            if position < 0:
                return True
        move.add(self.slots[position], vacated)
        return True

    def next_value(self, position: Int) -> Int:
        """A value that is unused or whose holder can still move, or else the position's own."""
        for _ in range(DRAWS):
            self.engine.work += 2
            value = draw_from(self.domain(self.slots[position]), self.random)
            other = self.holder(value)
            if self.allows(position, value) and (other < 0 or (self.is_free(other) and not self.touched.has(other))):
                return value
        return self.value_at(position)
