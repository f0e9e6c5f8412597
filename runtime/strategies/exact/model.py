"""A builder that knows single values: holes in domains, and literals that say `x = value`, made when first asked for.

Variables that differ by a constant share those literals.
"""

from bisect import bisect_left
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import cython
from cython.cimports.fzncc.runtime.strategies.exact.builder import NetworkBuilder
from cython.cimports.fzncc.runtime.strategies.exact.literals import (
    ALWAYS,
    NEVER,
    at_least,
    at_most,
    bound_of,
    negated,
    view_of,
)
from cython.cimports.fzncc.runtime.support.native import Int

Range = tuple[int, int]
FEW = 8
SWEPT_HOLE = 64  # in a hole up to this wide, the literals that exist are set false


class Model(NetworkBuilder):
    def __init__(self, demands: Mapping[str, int], pay: Callable[[int], None]) -> None:
        """`demands` counts the constraints of each kind, which share a budget."""
        super().__init__(pay)
        self.aliases, self.domains, self.equalities, self.shared, self.demands = {}, {}, {}, {}, demands
        self.equality_counts = {}

    def resolve(self, view: Int) -> tuple[int, int]:
        """The view that stands for this one, and what this one exceeds it by."""
        offset: Int = 0
        while (alias := self.aliases.get(view & ~1)) is not None:
            offset += -alias[1] if view & 1 else alias[1]
            view = alias[0] ^ (view & 1)
        return view, offset

    def alias(self, view: Int, source: Int, offset: Int) -> None:
        """The caller has `view = source + offset` enforced, and has asked for no equality literal yet."""
        view, mine = self.resolve(view)
        source, theirs = self.resolve(source)
        offset += theirs - mine
        if view >> 1 != source >> 1:
            ranges = [(low - offset, high - offset) for low, high in self.ranges(view)]
            self.aliases[view & ~1] = (source ^ 1, -offset) if view & 1 else (source, offset)
            self.restrict(source, ranges)

    def ranges(self, view: Int) -> list[Range]:
        source, offset = self.resolve(view)
        low, high = max(self.low(view), self.low(source) + offset), min(self.high(view), self.high(source) + offset)
        if source not in self.domains:
            return [(low, high)] if low <= high else []
        return common([(a + offset, b + offset) for a, b in self.domains[source]], [(low, high)])

    def count(self, view: Int) -> Int:
        return sum([high - low + 1 for low, high in self.ranges(view)])

    def values(self, view: Int) -> list[int]:
        return [value for low, high in self.ranges(view) for value in range(low, high + 1)]

    def encoding(self, view: Int) -> dict[int, int]:
        """The literal of each value. The caller has seen that they are few."""
        return {value: self.equals(view, value) for value in self.values(view)}

    def is_categorical(self, view: Int) -> cython.bint:
        """Has it few values, or literals for many of them? Otherwise it is a quantity, best left to its bounds."""
        count = self.count(view)
        return count <= self.narrow and count <= FEW + 3 * self.equality_counts.get(self.resolve(view)[0] & ~1, 0)

    def two_valued(self, literal: Int) -> tuple[int, int] | None:
        """Its view and its value where it fails, if the view can only be that or one more."""
        view, below = view_of(literal), bound_of(literal) - 1
        return (view, below) if below <= self.low(view) and self.high(view) <= below + 1 else None

    def restrict(self, view: Int, ranges: Sequence[Range]) -> None:
        """Keep a view in sorted ranges."""
        before = self.ranges(view)
        ranges = common(before, ranges)
        if not ranges:
            self.clause([])
            return
        source, offset = self.resolve(view)
        for bounded, shift in ((view, 0), (source, offset)):
            self.clause([self.at_least(bounded, ranges[0][0] - shift)])
            self.clause([self.at_most(bounded, ranges[len(ranges) - 1][1] - shift)])
        if len(ranges) > 1 and ranges != before:
            cut_holes(self, source, [(low - offset, high - offset) for low, high in ranges])

    def equals(self, view: Int, value: Any, name: Any = None) -> Int:
        """The literal `view = value`. A `name` is a literal to make equivalent; if there is none yet, it is used."""
        literal: Int = NEVER
        if self.store.low[view] <= value <= self.store.high(view):
            source, offset = self.resolve(view)
            literal = equality(self, source & ~1, offset - value if source & 1 else value - offset, name)
        if name is not None:
            self.equate(literal, name)
        return literal


def common(first: Sequence[Range], second: Sequence[Range]) -> list[Range]:
    both = []
    i = j = 0
    while i < len(first) and j < len(second):
        low, high = max(first[i][0], second[j][0]), min(first[i][1], second[j][1])
        if low <= high:
            both.append((low, high))
        if first[i][1] < second[j][1]:
            i += 1
        else:
            j += 1
    return both


@cython.cfunc
def cut_holes(model: Model, view: Int, ranges: list[Range]) -> Any:
    model.domains[view] = ranges
    model.domains[view ^ 1] = [(-high, -low) for low, high in reversed(ranges)]
    view &= ~1
    ranges = model.domains[view]
    for i in range(1, len(ranges)):
        below, above = ranges[i - 1][1], ranges[i][0]
        model.clause([model.at_most(view, below), model.at_least(view, above)])
        for value in range(below + 1, min(above, below + SWEPT_HOLE)):
            model.clause([negated(model.equalities.get(at_least(view, value), NEVER))])


@cython.cfunc
@cython.exceptval(-1, check=True)
def equality(model: Model, view: Int, value: Int, name: Any) -> Int:
    low, high = model.store.low[view], model.store.high(view)
    if low == high or not low <= value <= high:
        return ALWAYS if low == value else NEVER
    known = model.equalities.get(at_least(view, value))
    if known is not None:
        return known
    ranges = model.domains.get(view)
    if ranges is not None and ranges[bisect_left(ranges, (value + 1,)) - 1][1] < value:
        return NEVER
    if low + 1 == high:
        return at_most(view, low) if value == low else at_least(view, high)
    literal: Int = model.boolean() if name is None else name
    model.equalities[at_least(view, value)] = literal
    model.equality_counts[view] = model.equality_counts.get(view, 0) + 1
    model.clause([negated(literal), at_least(view, value)])
    model.clause([negated(literal), at_most(view, value)])
    model.clause([literal, at_most(view, value - 1), at_least(view, value + 1)])
    return literal
