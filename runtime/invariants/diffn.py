"""`diffn`. The violation is the area that the boxes share, summed over all pairs."""

import cython
import numpy as np
from cython.cimports.fzncc.runtime.engine.engine import Engine
from cython.cimports.fzncc.runtime.invariants.advising import MOST_VIOLATION, Graded, area
from cython.cimports.fzncc.runtime.invariants.buckets import Buckets
from cython.cimports.fzncc.runtime.invariants.invariant import Suggestion, suggestion
from cython.cimports.fzncc.runtime.support.native import ANY, Flag, Int, Ints

from fzncc.runtime.program import Call

OVERSIZED = 8  # so many boxes on each axis may be larger than a cell


@cython.final
@cython.cclass
class Diffn(Graded):
    """Each box is filed in the cell of its corner, in a grid that wraps around, so only near boxes are compared.

    A box's four inputs have consecutive positions: x, y, width and height. After the cells comes a bucket for the
    boxes that are larger than a cell.
    """

    slots: Ints
    seen: Ints  # the inputs' values, as far as `changed` has told them
    count: Int
    strict: Flag
    most_per_pair: Int  # so that the sum over all pairs fits
    grid: Buckets
    shifts: Int[2]  # of each axis: a cell's side is `1 << shift`
    cells: Int[2]  # of each axis: a power of two
    rivals: Ints  # those that `overlap_of` found last
    rival_count: Int

    def __init__(self, engine: Engine, call: Call) -> None:
        super().__init__(engine, call)
        slots = np.stack([call.args.xs, call.args.ys, call.args.widths, call.args.heights], axis=1)
        self.slots, self.count, self.strict = self.watch_all(slots.ravel(), 0), len(slots), call.args.strict
        self.keep_suspects()
        self.most_per_pair = min(MOST_VIOLATION, 2**62 // (len(slots) ** 2 + 1))
        self.lay_out_grid(engine.program.low[slots].T.tolist(), engine.program.high[slots].T.tolist())
        self.seen, self.rivals = engine.memory.zeros(4 * self.count), engine.memory.zeros(self.count)
        for position in range(4 * self.count):
            self.seen[position] = self.values[self.slots[position]]
        for box in range(self.count):
            self.total += self.overlap_of(box)
            self.file(box)
        self.settle()

    def lay_out_grid(self, low: list[list[int]], high: list[list[int]]) -> None:
        spans = []
        for axis in (0, 1):
            side = max(1, max(sorted(high[2 + axis])[:-OVERSIZED], default=1))
            self.shifts[axis] = min(62, (side - 1).bit_length())
            spans.append(1 + ((max(high[axis], default=0) - min(low[axis], default=0)) >> self.shifts[axis]))
        budget = 2 * self.count if self.count > 2 * OVERSIZED else 1
        rows = min(spans[1], max(int(budget**0.5), budget // spans[0]))
        self.cells[0] = 2 ** (min(spans[0], budget // rows) - 1).bit_length()
        self.cells[1] = 2 ** (rows - 1).bit_length()
        self.grid = Buckets(self.engine, self.count, self.cells[0] * self.cells[1] + 1)

    @cython.cfunc
    @cython.inline
    def cell_at(self, column: Int, row: Int) -> Int:
        return (column & (self.cells[0] - 1)) * self.cells[1] + (row & (self.cells[1] - 1))

    @cython.cfunc
    def file(self, box: Int) -> cython.void:
        own = self.seen + 4 * box
        if (own[2] - 1) >> self.shifts[0] > 0 or (own[3] - 1) >> self.shifts[1] > 0:
            self.grid.put(box, self.grid.nowhere - 1)
        else:
            self.grid.put(box, self.cell_at(own[0] >> self.shifts[0], own[1] >> self.shifts[1]))

    @cython.cfunc
    def overlap_of(self, box: Int) -> Int:
        own = self.seen + 4 * box
        self.rival_count = 0
        if not (self.strict or (own[2] and own[3])):
            return 0
        left, bottom = (own[0] >> self.shifts[0]) - 1, (own[1] >> self.shifts[1]) - 1
        right = min((own[0] + own[2] - 1) >> self.shifts[0], left + self.cells[0] - 1)
        top = min((own[1] + own[3] - 1) >> self.shifts[1], bottom + self.cells[1] - 1)
        overlap = self.overlap_in(self.grid.nowhere - 1, box)
        for column in range(left, right + 1):
            for row in range(bottom, top + 1):
                overlap += self.overlap_in(self.cell_at(column, row), box)
        return overlap

    @cython.cfunc
    def overlap_in(self, bucket: Int, box: Int) -> Int:
        """Boxes that cross share at least 1 on each axis, even if they have no extent."""
        overlap: Int = 0
        a, other = self.seen + 4 * box, self.grid.first(bucket)
        self.engine.work += (1 + self.grid.sizes[bucket]) // 2
        while other < self.count:
            b = self.seen + 4 * other
            crossing: Flag = (a[0] < b[0] + b[2]) & (b[0] < a[0] + a[2]) & (a[1] < b[1] + b[3]) & (b[1] < a[1] + a[3])
            if crossing and other != box and (self.strict or (b[2] and b[3])):
                width = min(a[0] + a[2], b[0] + b[2]) - max(a[0], b[0])
                height = min(a[1] + a[3], b[1] + b[3]) - max(a[1], b[1])
                overlap += min(area(max(width, 1), max(height, 1)), self.most_per_pair)
                self.rivals[self.rival_count] = other
                self.rival_count += 1
            other = self.grid.following[other]
        return overlap

    @cython.cfunc
    def changed(self, position: Int, old: Int, new: Int) -> cython.void:
        box = position >> 2
        before = self.overlap_of(box)
        self.trail.write(self.seen + position, new)
        self.file(box)
        self.add(self.overlap_of(box) - before)
        if self.rival_count:
            self.suspect(position)

    @cython.cfunc
    def is_culprit(self, position: Int) -> Flag:
        return self.overlap_of(position >> 2) > 0

    @cython.cfunc
    def repair(self) -> Suggestion:
        """Of two boxes that cross, one steps aside or shrinks."""
        position = self.draw_culprit()
        if position < 0:
            return suggestion(-1, ANY)
        self.overlap_of(position >> 2)
        box, rival, field = position >> 2, self.rivals[self.below(self.rival_count)], position & 3
        if self.is_variable(self.slots[4 * rival + field]) and self.below(2):
            box, rival = rival, box
        slot = self.slots[4 * box + field]
        own, other = self.seen + 4 * box + (field & 1), self.seen + 4 * rival + (field & 1)
        if field >= 2:
            return self.ask(slot, other[0] - own[0])
        if self.below(8) == 0:
            return suggestion(slot, ANY)
        before, after = other[0] - own[2], other[0] + other[2]
        return self.ask(
            slot, before if self.admits(slot, before) and (self.below(2) or not self.admits(slot, after)) else after
        )


KINDS = {"diffn": Diffn}
