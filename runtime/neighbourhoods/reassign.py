"""The moves on decisions that are in no implicit constraint: one of them gets another value."""

from typing import Any

import cython
from cython.cimports.fzncc.runtime.engine.engine import Engine, Move
from cython.cimports.fzncc.runtime.neighbourhoods.neighbourhood import Neighbourhood
from cython.cimports.fzncc.runtime.support.native import ANY, Flag, Int, clamp
from cython.cimports.fzncc.runtime.support.ranges import Ranges, at_least, at_most, draw_from, nearest, nth_of, size_of

NARROW = cython.declare(Int, 32)  # up to this half span, near values are no likelier than far ones
SCANNED = cython.declare(Int, 256)  # up to this many values are numbered one by one
HUGE = cython.declare(Int, 10**7)  # a half span like this comes from a missing bound, and says nothing of the values


@cython.final
@cython.cclass
class Reassign(Neighbourhood):
    def __init__(self, engine: Engine, decisions: Any) -> None:
        super().__init__(engine, "reassign")
        self.claim_decisions(decisions)

    @cython.cfunc
    def start(self, move: Move) -> cython.void:
        for i in range(self.decision_count):
            decision = self.decisions[i]
            domain = self.domain(decision)
            move.add(
                decision, nearest(domain, 0) if self.half_span(decision) > HUGE else draw_from(domain, self.random)
            )

    @cython.cfunc
    def half_span(self, decision: Int) -> Int:
        """Halved, since the whole may not fit 64 bits."""
        return self.engine.high[decision] // 2 - self.engine.low[decision] // 2 + 1

    @cython.cfunc
    def propose(self, move: Move, decision: Int, value: Int) -> Flag:
        domain, now = self.domain(decision), self.values[decision]
        if value != ANY:
            value = at_least(domain, value) if value > now else at_most(domain, value)
        if value == ANY or value == now:  # noqa: SIM109
            value = self.other_value(decision, domain, now)
        move.add(decision, value)
        return value != now

    @cython.cfunc
    def other_value(self, decision: Int, domain: Ranges, now: Int) -> Int:
        low, high = self.engine.low[decision], self.engine.high[decision]
        if self.half_span(decision) > NARROW and (self.random.below(2) or self.half_span(decision) > HUGE):
            return self.near_value(decision, domain, now)
        value = draw_from(domain, self.random)
        if value != now:
            return value
        return at_least(domain, now + 1) if now < high else low

    @cython.cfunc
    def near_value(self, decision: Int, domain: Ranges, now: Int) -> Int:
        """Every order of magnitude of the step is about as likely."""
        reach = self.half_span(decision)
        digits: Int = 0
        while reach >> digits:
            digits += 1
        step = self.random.between(1, max(1, reach >> self.random.below(digits)))
        low, high = self.engine.low[decision], self.engine.high[decision]
        if now == low or (now < high and self.random.below(2)):
            return at_least(domain, high if now > 0 and step > high - now else now + step)
        return at_most(domain, low if now < 0 and -step < low - now else now - step)

    @cython.cfunc
    def move_count(self, decision: Int) -> Int:
        return clamp(size_of(self.domain(decision)), 1, SCANNED)

    @cython.cfunc
    def numbered_move(self, move: Move, decision: Int, number: Int) -> Flag:
        domain = self.domain(decision)
        if self.half_span(decision) > SCANNED // 2 and size_of(domain) > SCANNED:
            return self.propose(move, decision, ANY)
        move.add(decision, nth_of(domain, number))
        return move.values[0] != self.values[decision]
