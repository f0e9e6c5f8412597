"""A count for each value that some slots have, in memory that does not grow with the width of their domains."""

from typing import Any

import cython
from cython.cimports.fzncc.runtime.engine.engine import Engine
from cython.cimports.fzncc.runtime.support.native import Int

# A plain array is faster than a hash table, and is used while it has no more cells than these two allow together.
DENSE_VALUES_PER_SLOT = 16
ALWAYS_DENSE = 256


class Tally:
    """A count for each value, written through the trail: after `tally.add(7, 1)`, `tally.get(7)` is 1.

    All counts start at zero. At most one value for each slot, and one more, may have a count at a time. Wide domains
    use a hash table with linear probing.
    """

    def __init__(self, engine: Engine, slots: Any) -> None:
        self.trail = engine.trail
        low, high = engine.program.low[slots].tolist(), engine.program.high[slots].tolist()
        least, greatest = min(low, default=0), max(high, default=0)
        self.low, self.high = least, greatest
        if greatest - least < ALWAYS_DENSE + DENSE_VALUES_PER_SLOT * len(low):
            self.counts = engine.memory.zeros(greatest - least + 1)
        else:
            self.mask = 2 ** (4 * len(low)).bit_length() - 1
            self.counts, self.keys = engine.memory.zeros(self.mask + 1), engine.memory.zeros(self.mask + 1)

    def find(self, value: Int) -> Int:
        """The value's cell, or the empty one where it belongs."""
        cell = home(value) & self.mask
        while self.counts[cell] and self.keys[cell] != value:
            cell = (cell + 1) & self.mask
        return cell

    def add_hashed(self, value: Int, change: Int) -> Int:
        cell = self.find(value)
        before = self.counts[cell]
        if not before:
            self.trail.write(self.keys + cell, value)
        self.trail.write(self.counts + cell, before + change)
        if before + change == 0:
            self.close_gap(cell)
        return before

    def close_gap(self, gap: Int) -> None:
        """Pull back the entries that had been pushed past a cell that is now empty."""
        cell = (gap + 1) & self.mask
        while self.counts[cell]:
            if (cell - home(self.keys[cell])) & self.mask >= (cell - gap) & self.mask:
                self.trail.write(self.keys + gap, self.keys[cell])
                self.trail.write(self.counts + gap, self.counts[cell])
                self.trail.write(self.counts + cell, 0)
                gap = cell
            cell = (cell + 1) & self.mask


@cython.cfunc
@cython.inline
def home(value: Int) -> Int:
    """Fibonacci hashing."""
    golden: cython.ulonglong = 0x9E3779B97F4A7C15
    return cython.cast(Int, (cython.cast(cython.ulonglong, value) * golden) >> 32)
