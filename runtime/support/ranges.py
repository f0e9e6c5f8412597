"""Domains and constant sets, as ascending ranges: {1, 2, 3, 7} has the ends `[1, 3, 7, 7]`."""

from typing import Any

import cython
from cython.cimports.fzncc.runtime.support.native import INT_MAX, Flag, Int, Memory, Random, first_at_least
from cython.cimports.fzncc.runtime.support.ranges import Ranges

NARROW_RANGE = cython.declare(cython.ulonglong, 65536)  # values; with fewer, the bias of the fast draw is negligible


def ranges_of(ends: Any, memory: Memory) -> Ranges:
    ranges = cython.declare(Ranges)
    ranges.ends, ranges.length = memory.view(ends), len(ends)
    return ranges


def contains(ranges: Ranges, value: Int) -> Flag:
    """Is the value a member? Unlike the other functions, this also takes an empty set."""
    place = first_at_least(ranges.ends, ranges.length, value)
    return place < ranges.length and (place % 2 == 1 or ranges.ends[place] == value)


def at_least(ranges: Ranges, value: Int) -> Int:
    """The least member that is not below the value, or else the greatest member."""
    place = first_at_least(ranges.ends, ranges.length, value)
    if place == ranges.length:
        return ranges.ends[place - 1]
    return value if place % 2 else ranges.ends[place]


def at_most(ranges: Ranges, value: Int) -> Int:
    """The greatest member that is not above the value, or else the least member."""
    place = first_at_least(ranges.ends, ranges.length, value)
    if place < ranges.length and (place % 2 == 1 or ranges.ends[place] == value):
        return value
    return ranges.ends[max(place - 1, 0)]


def nearest(ranges: Ranges, value: Int) -> Int:
    """The member nearest to the value; of two, the lower."""
    below, above = at_most(ranges, value), at_least(ranges, value)
    return below if below == above or gap(below, value) <= gap(value, above) else above


@cython.cfunc
@cython.inline
def gap(low: Int, high: Int) -> cython.ulonglong:
    """`high - low`, unsigned so that it cannot overflow."""
    return cython.cast(cython.ulonglong, high) - cython.cast(cython.ulonglong, low)


def size_of(ranges: Ranges) -> Int:
    """The number of members, or INT_MAX if there are more."""
    size: cython.ulonglong = 0
    for i in range(0, ranges.length, 2):
        size += gap(ranges.ends[i], ranges.ends[i + 1]) + 1
    return min(size, cython.cast(cython.ulonglong, INT_MAX))


def nth_of(ranges: Ranges, nth: Int) -> Int:
    """The member with so many members below it."""
    i: Int = 0
    while cython.cast(cython.ulonglong, nth) > gap(ranges.ends[i], ranges.ends[i + 1]):
        nth -= ranges.ends[i + 1] - ranges.ends[i] + 1
        i += 2
    return ranges.ends[i] + nth


def draw_from(ranges: Ranges, random: Random) -> Int:
    """A random range, and a random member of it."""
    i = 2 * random.below(ranges.length // 2) if ranges.length > 2 else 0
    low, high = ranges.ends[i], ranges.ends[i + 1]
    return low + random.below(high - low + 1) if gap(low, high) < NARROW_RANGE else random.between(low, high)
