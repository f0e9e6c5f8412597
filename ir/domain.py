"""Sets of integers, held as ranges."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Iterator

Range = tuple[int, int]
Ranges = tuple[Range, ...]

INT_MAX = 2**63 - 1
"""An integer without declared bounds lies in `-INT_MAX..INT_MAX`, as it does in MiniZinc."""
UNBOUNDED = 2**61
"""A variable that reaches past this has no bound that a modeller meant."""


class Domain:
    """An immutable set of integers: a variable's domain, or the value of a set."""

    def __init__(self, ranges: tuple[Range, ...]) -> None:
        """`ranges` are sorted, not empty, and neither overlap nor touch."""
        self.ranges = ranges
        self.low: int = ranges[0][0] if ranges else 1
        self.high: int = ranges[-1][1] if ranges else 0

    @staticmethod
    def between(low: int, high: int) -> Domain:
        return of_ranges(((low, high),) if low <= high else ())

    @staticmethod
    def of(values: Iterable[int]) -> Domain:
        ranges: list[Range] = []
        for value in sorted(set(values)):
            if ranges and value == ranges[-1][1] + 1:
                ranges[-1] = (ranges[-1][0], value)
            else:
                ranges.append((value, value))
        return of_ranges(tuple(ranges))

    @staticmethod
    def covering(ranges: Iterable[Range]) -> Domain:
        """The union of any ranges."""
        merged: list[Range] = []
        for low, high in sorted(ranges):
            if low > high:
                continue
            if merged and low <= merged[-1][1] + 1:
                merged[-1] = (merged[-1][0], max(high, merged[-1][1]))
            else:
                merged.append((low, high))
        return of_ranges(tuple(merged))

    @property
    def size(self) -> int:
        if len(self.ranges) == 1:
            return self.high - self.low + 1
        return sum([high - low + 1 for low, high in self.ranges])

    @property
    def is_fixed(self) -> bool:
        return self.low == self.high

    @property
    def is_unbounded(self) -> bool:
        return self.low < -UNBOUNDED or self.high > UNBOUNDED

    @property
    def has_holes(self) -> bool:
        return len(self.ranges) > 1

    def shifted(self, offset: int) -> Domain:
        return of_ranges(tuple([(low + offset, high + offset) for low, high in self.ranges])) if offset else self

    def negated(self) -> Domain:
        return of_ranges(tuple([(-high, -low) for low, high in reversed(self.ranges)]))

    def __bool__(self) -> bool:
        return bool(self.ranges)

    def __contains__(self, value: int) -> bool:
        if not self.low <= value <= self.high:
            return False
        ranges = self.ranges
        return len(ranges) == 1 or value <= ranges[bisect_right(ranges, (value, self.high)) - 1][1]

    def __iter__(self) -> Iterator[int]:
        for low, high in self.ranges:
            yield from range(low, high + 1)

    def __and__(self, other: Domain) -> Domain:
        mine, theirs = self.ranges, other.ranges
        if len(theirs) == 1 and other.low <= self.low and self.high <= other.high:
            return self
        if len(mine) == 1 and self.low <= other.low and other.high <= self.high:
            return other
        common = []
        i = j = 0
        while i < len(mine) and j < len(theirs):
            low, high = max(mine[i][0], theirs[j][0]), min(mine[i][1], theirs[j][1])
            if low <= high:
                common.append((low, high))
            if mine[i][1] < theirs[j][1]:
                i += 1
            else:
                j += 1
        return of_ranges(tuple(common))

    def __or__(self, other: Domain) -> Domain:
        return Domain.covering(self.ranges + other.ranges)

    def __sub__(self, other: Domain) -> Domain:
        starts = [self.low, *[high + 1 for _, high in other.ranges]]
        ends = [*[low - 1 for low, _ in other.ranges], self.high]
        return self & of_ranges(tuple([(low, high) for low, high in zip(starts, ends, strict=True) if low <= high]))

    def __le__(self, other: Domain) -> bool:
        return is_within(self, other)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Domain):
            return False
        that: Domain = other
        return self.ranges == that.ranges

    def __hash__(self) -> int:
        return hash(self.ranges)

    def __reduce__(self) -> tuple[object, ...]:
        return Domain, (self.ranges,)

    def __repr__(self) -> str:
        if len(self.ranges) == 1:
            return f"{self.low}..{self.high}"
        return "{" + ", ".join(str(low) if low == high else f"{low}..{high}" for low, high in self.ranges) + "}"


def of_ranges(ranges: Ranges) -> Domain:
    """The same as `Domain(ranges)`, but compiled code calls it without going through Python."""
    domain: Domain = Domain.__new__(Domain)
    domain.ranges = ranges
    domain.low = ranges[0][0] if ranges else 1
    domain.high = ranges[-1][1] if ranges else 0
    return domain


def is_within(inner: Domain, outer: Domain) -> bool:
    if inner is outer or not inner.ranges:
        return True
    if inner.low < outer.low or inner.high > outer.high:
        return False
    return len(outer.ranges) == 1 or (inner & outer).ranges == inner.ranges


EMPTY = Domain(())
BOOLEANS = Domain.between(0, 1)
INTEGERS = Domain.between(-INT_MAX, INT_MAX)
