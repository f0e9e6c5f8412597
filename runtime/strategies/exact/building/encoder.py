"""A builder that also knows single values: holes in domains, and literals that say `x = value`.

Such a literal is a Boolean variable, made when it is first asked for. Variables that differ by a constant share theirs:
after `y = x + 1`, the literals `x = 3` and `y = 4` are one.
"""

from bisect import bisect_left
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import cython
from cython.cimports.fzncc.runtime.strategies.exact.building.builder import NetworkBuilder
from cython.cimports.fzncc.runtime.strategies.exact.lcg.literals import (
    ALWAYS,
    NEVER,
    at_least,
    at_most,
    bound_of,
    is_negation,
    negated,
    opposite,
    variable_of,
    view_for,
    view_of,
)
from cython.cimports.fzncc.runtime.support.native import Int

from fzncc.runtime.strategies.exact.building import limits

Range = tuple[int, int]


class Encoder(NetworkBuilder):
    def __init__(self, constraint_counts: Mapping[str, int], charge: Callable[[int], None]) -> None:
        super().__init__(charge)
        self.aliases, self.domains, self.equalities, self.equality_counts = {}, {}, {}, {}
        self.shared, self.constraint_counts, self.orders = {}, constraint_counts, []

    def allowance(self, budget: int, *kinds: str) -> int:
        """What one constraint of these kinds may use of a budget for them all."""
        return budget // max(1, sum([self.constraint_counts[kind] for kind in kinds]))

    def resolve(self, view: Int) -> tuple[int, int]:
        """The view that stands for this one, and what this one exceeds it by."""
        offset: Int = 0
        while unsigned(view) in self.aliases:
            source, excess = self.aliases[unsigned(view)]
            offset += -excess if is_negation(view) else excess
            view = opposite(source) if is_negation(view) else source
        return view, offset

    def alias(self, view: Int, source: Int, offset: Int) -> None:
        """Note that `view = source + offset`. The caller adds that constraint, and has asked for no `equals` yet."""
        view, mine = self.resolve(view)
        source, theirs = self.resolve(source)
        offset += theirs - mine
        if variable_of(view) != variable_of(source):
            ranges = [(low - offset, high - offset) for low, high in self.ranges(view)]
            self.aliases[unsigned(view)] = (opposite(source), -offset) if is_negation(view) else (source, offset)
            self.restrict(source, ranges)

    def ranges(self, view: Int) -> list[Range]:
        """The domain, in ascending order."""
        source, offset = self.resolve(view)
        low, high = max(self.low(view), self.low(source) + offset), min(self.high(view), self.high(source) + offset)
        if source not in self.domains:
            return [(low, high)] if low <= high else []
        return intersection([(a + offset, b + offset) for a, b in self.domains[source]], [(low, high)])

    def count(self, view: Int) -> Int:
        return sum([high - low + 1 for low, high in self.ranges(view)])

    def values(self, view: Int) -> list[int]:
        return [value for low, high in self.ranges(view) for value in range(low, high + 1)]

    def value_literals(self, view: Int) -> dict[int, int]:
        """The literal `view = value` for each value. The caller has checked that they are few."""
        return {value: self.equals(view, value) for value in self.values(view)}

    def known_value_literals(self, view: Int) -> list[int]:
        """The literals `view = value` if each value has one, and else none. It adds nothing to the network."""
        source = unsigned(self.resolve(view)[0])
        if not 2 < self.count(source) <= self.equality_counts.get(source, 0):
            return []
        literals = [self.equalities.get(at_least(source, value), -1) for value in self.values(source)]
        return [] if -1 in literals else literals

    def is_label(self, view: Int) -> cython.bint:
        """Do its single values matter, as a colour's do? Otherwise it is a quantity, and best left to its bounds."""
        source, _ = self.resolve(view)
        literals = self.equality_counts.get(unsigned(source), 0)
        return self.count(view) <= min(
            self.few_values, limits.LABEL_VALUES + limits.LABEL_VALUES_PER_LITERAL * literals
        )

    def two_valued(self, literal: Int) -> tuple[int, int] | None:
        """If the literal's view is either `v` or `v + 1`, that view and `v`. So `view - v` is the literal's truth."""
        view, below = view_of(literal), bound_of(literal) - 1
        return (view, below) if below <= self.low(view) and self.high(view) <= below + 1 else None

    def restrict(self, view: Int, ranges: Sequence[Range]) -> None:
        """Require the view to lie in one of the ranges, which ascend."""
        before = self.ranges(view)
        ranges = intersection(before, ranges)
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
        """The literal `view = value`.

        `name` is a literal that must be equivalent to it. It serves as the literal itself, if there is none yet.
        """
        literal: Int = NEVER
        if self.store.low[view] <= value <= self.store.high(view):
            source, offset = self.resolve(view)
            literal = equality(self, unsigned(source), offset - value if is_negation(source) else value - offset, name)
        if name is not None:
            self.equate(literal, name)
        return literal


@cython.cfunc
@cython.inline
def unsigned(view: Int) -> Int:
    return view_for(variable_of(view))


def intersection(first: Sequence[Range], second: Sequence[Range]) -> list[Range]:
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
def cut_holes(encoder: Encoder, view: Int, ranges: list[Range]) -> Any:
    encoder.domains[view] = ranges
    encoder.domains[opposite(view)] = [(-high, -low) for low, high in reversed(ranges)]
    view = unsigned(view)
    ranges = encoder.domains[view]
    for i in range(1, len(ranges)):
        below, above = ranges[i - 1][1], ranges[i][0]
        encoder.clause([encoder.at_most(view, below), encoder.at_least(view, above)])
        for value in range(below + 1, min(above, below + limits.SWEPT_HOLE)):
            encoder.clause([negated(encoder.equalities.get(at_least(view, value), NEVER))])


@cython.cfunc
@cython.exceptval(-1, check=True)
def equality(encoder: Encoder, view: Int, value: Int, name: Any) -> Int:
    """As `equals`, for the view of a variable that has no alias."""
    low, high = encoder.store.low[view], encoder.store.high(view)
    if low == high or not low <= value <= high:
        return ALWAYS if low == value else NEVER
    known = encoder.equalities.get(at_least(view, value))
    if known is not None:
        return known
    ranges = encoder.domains.get(view)
    if ranges is not None and ranges[bisect_left(ranges, (value + 1,)) - 1][1] < value:
        return NEVER
    if low + 1 == high:
        return at_most(view, low) if value == low else at_least(view, high)
    literal: Int = encoder.boolean() if name is None else name
    encoder.equalities[at_least(view, value)] = literal
    encoder.equality_counts[view] = encoder.equality_counts.get(view, 0) + 1
    encoder.clause([negated(literal), at_least(view, value)])
    encoder.clause([negated(literal), at_most(view, value)])
    encoder.clause([literal, at_most(view, value - 1), at_least(view, value + 1)])
    return literal
