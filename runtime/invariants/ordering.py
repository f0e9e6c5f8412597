"""`increasing`, `lex_less` and `value_precede_chain`."""

import cython
import numpy as np
from cython.cimports.fzncc.runtime.engine.engine import Engine
from cython.cimports.fzncc.runtime.invariants.advising import MOST_VIOLATION, Graded, excess
from cython.cimports.fzncc.runtime.invariants.invariant import Suggestion, suggestion
from cython.cimports.fzncc.runtime.support.native import ANY, Flag, Int, Ints, first_at_least

from fzncc.runtime.program import Call


@cython.final
@cython.cclass
class Increasing(Graded):
    """The violation is the sum of the falls between neighbours."""

    xs: Ints
    count: Int
    strict: Int
    falls: Ints  # of each position, from the one before it; the first and the one past the end stay zero

    def __init__(self, engine: Engine, call: Call) -> None:
        super().__init__(engine, call)
        xs, self.strict = call.args.xs, call.args.strict
        self.xs, self.count = self.watch_all(xs, 0), len(xs)
        self.keep_suspects()
        self.falls = engine.memory.zeros(self.count + 1)
        for position in range(self.count):
            self.total += self.measure(position)
        self.settle()

    @cython.cfunc
    def measure(self, position: Int) -> Int:
        """Bring a fall up to date, and return by how much it grew."""
        if not 0 < position < self.count:
            return 0
        rise = excess(self.values[self.xs[position - 1]], self.values[self.xs[position]] - self.strict)
        rise -= self.falls[position]
        self.trail.add(self.falls + position, rise)
        return rise

    @cython.cfunc
    def changed(self, position: Int, old: Int, new: Int) -> cython.void:
        self.add(self.measure(position) + self.measure(position + 1))
        if self.is_culprit(position):
            self.suspect(position)

    @cython.cfunc
    def is_culprit(self, position: Int) -> Flag:
        return self.falls[position] > 0 or self.falls[position + 1] > 0

    @cython.cfunc
    def repair(self) -> Suggestion:
        position = self.draw_culprit()
        if position < 0:
            return suggestion(-1, ANY)
        if not self.falls[position] or (self.falls[position + 1] and self.below(2)):
            position += 1
        left, right = self.xs[position - 1], self.xs[position]
        if self.below(2):
            return self.ask_beyond(left, self.values[right], -self.strict)
        return self.ask_beyond(right, self.values[left], self.strict)


@cython.final
@cython.cclass
class LexLess(Graded):
    """The violation is by how much `xs` is greater where the arrays first differ."""

    xs: Ints
    ys: Ints
    count: Int  # of the shorter array: what lies beyond has no bearing
    tie_fails: Flag
    common: Int  # the length of the prefix that they share

    def __init__(self, engine: Engine, call: Call) -> None:
        super().__init__(engine, call)
        xs, ys, strict = call.args.xs, call.args.ys, call.args.strict
        self.count, self.tie_fails = min(len(xs), len(ys)), len(xs) + strict > len(ys)
        self.xs, self.ys = self.watch_all(xs[: self.count], 0), self.watch_all(ys[: self.count], self.count)
        self.settle()

    @cython.cfunc
    def changed(self, position: Int, old: Int, new: Int) -> cython.void:
        if position % self.count <= self.common:
            self.trail.write(cython.address(self.common), position % self.count)
            self.defer()

    @cython.cfunc
    def settle(self) -> cython.void:
        place = self.common
        while place < self.count and self.values[self.xs[place]] == self.values[self.ys[place]]:
            place += 1
        self.engine.work += (place - self.common) // 8
        self.trail.write(cython.address(self.common), place)
        if place == self.count:
            self.engine.assign(self.output, self.tie_fails)
        else:
            self.engine.assign(self.output, excess(self.values[self.xs[place]], self.values[self.ys[place]]))

    @cython.cfunc
    def is_culprit(self, position: Int) -> Flag:
        return self.values[self.output] > 0 and position % self.count <= self.common

    @cython.cfunc
    def repair(self) -> Suggestion:
        place = min(self.common, self.count - 1)
        place = place if self.below(2) else self.below(place + 1)
        step = self.below(2) if place == self.common else 1
        if self.below(2):
            return self.ask_beyond(self.xs[place], self.values[self.ys[place]], -step)
        return self.ask_beyond(self.ys[place], self.values[self.xs[place]], step)


@cython.final
@cython.cclass
class ValuePrecedeChain(Graded):
    """The violation is the sum of how many positions too early each value of the chain first occurs."""

    xs: Ints
    count: Int
    distinct: Ints  # the chain's values, ascending
    distinct_count: Int
    chain: Ints  # as places in `distinct`
    chain_length: Int
    firsts: Ints  # of each distinct value, a position that it does not occur before; after `settle`, its first

    def __init__(self, engine: Engine, call: Call) -> None:
        super().__init__(engine, call)
        chain, xs = call.args.chain, call.args.xs
        distinct, places = np.unique(chain, return_inverse=True)
        self.xs, self.count = self.watch_all(xs, 0), len(xs)
        self.distinct, self.distinct_count = engine.memory.view(distinct), len(distinct)
        self.chain, self.chain_length = engine.memory.view(places), len(chain)
        self.firsts = engine.memory.zeros(self.distinct_count)
        self.settle()

    @cython.cfunc
    def place_of(self, value: Int) -> Int:
        place = first_at_least(self.distinct, self.distinct_count, value)
        return place if place < self.distinct_count and self.distinct[place] == value else -1

    @cython.cfunc
    def changed(self, position: Int, old: Int, new: Int) -> cython.void:
        left, entered = self.place_of(old), self.place_of(new)
        if entered >= 0 and position < self.firsts[entered]:
            self.trail.write(self.firsts + entered, position)
            self.defer()
        if left >= 0 and position == self.firsts[left]:
            self.defer()

    @cython.cfunc
    def settle(self) -> cython.void:
        for place in range(self.distinct_count):
            position = self.firsts[place]
            while position < self.count and self.values[self.xs[position]] != self.distinct[place]:
                position += 1
            if position != self.firsts[place]:
                self.engine.work += (position - self.firsts[place]) // 8
                self.trail.write(self.firsts + place, position)
        violation: Int = 0
        for link in range(1, self.chain_length):
            violation += self.earliness(link)
        self.engine.work += self.chain_length // 2
        self.engine.assign(self.output, min(violation, MOST_VIOLATION))

    @cython.cfunc
    def earliness(self, link: Int) -> Int:
        first = self.firsts[self.chain[link]]
        return excess(self.firsts[self.chain[link - 1]] + 1, first) if first < self.count else 0

    @cython.cfunc
    def is_culprit(self, position: Int) -> Flag:
        place = self.place_of(self.values[self.xs[position]])
        if place >= 0 and self.firsts[place] == position:
            for link in range(1, self.chain_length):
                if self.chain[link] == place and self.earliness(link):
                    return True
        return False

    @cython.cfunc
    def repair(self) -> Suggestion:
        """Put the value that should have come first in the place of the early one, or before it."""
        link = 1 + self.below(self.chain_length - 1)
        while not self.earliness(link):
            link = link + 1 if link + 1 < self.chain_length else 1
        position = self.firsts[self.chain[link]]
        position = position if self.below(2) else self.below(position + 1)
        return self.ask(self.xs[position], self.distinct[self.chain[link - 1]])


KINDS = {"increasing": Increasing, "lex_less": LexLess, "value_precede_chain": ValuePrecedeChain}
