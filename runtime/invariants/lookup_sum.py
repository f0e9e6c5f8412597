"""A weighted sum of lookups into one table, each by two of the same few variables. No index leaves the table."""

import cython
import numpy as np
from cython.cimports.fzncc.runtime.engine.engine import Engine
from cython.cimports.fzncc.runtime.invariants.invariant import Invariant
from cython.cimports.fzncc.runtime.support.native import Int, Ints, to_array

from fzncc.runtime.program import Call


@cython.final
@cython.cclass
class LookupSum(Invariant):
    held: Ints  # each variable's value as last told, so that two that change together are taken one by one
    cells: Ints
    origin: Int  # where the cell of row 0 and column 0 would be
    width: Int
    starts: Ints  # for each variable, of the terms that it is the row of, and then of those that it is the column of
    partners: Ints
    weights: Ints
    total: Int

    def __init__(self, engine: Engine, call: Call) -> None:
        super().__init__(engine, call)
        slots, rows, columns = call.args.xs, call.args.rows, call.args.columns
        weights, top, left = call.args.coefficients, call.args.top, call.args.left
        self.width, cells = call.args.width, call.args.cells
        memory, xs = engine.memory, self.watch_all(slots, 0)
        self.cells, self.origin, self.held = memory.view(cells), -top * self.width - left, memory.zeros(len(slots))
        for i in range(len(slots)):
            self.held[i] = self.values[xs[i]]
        lists = np.concatenate([2 * rows, 2 * columns + 1])
        order = np.argsort(lists, kind="stable")
        self.starts = memory.view(np.searchsorted(lists[order], np.arange(2 * len(slots) + 1)))
        self.partners = memory.view(np.concatenate([columns, rows])[order])
        self.weights = memory.view(np.tile(weights, 2)[order])
        held = to_array(self.held, len(slots))
        self.total = weights @ cells[(held[rows] - top) * self.width + held[columns] - left]
        self.settle()

    @cython.cfunc
    def changed(self, position: Int, old: Int, new: Int) -> cython.void:
        cells, held, partners, weights, width = self.cells, self.held, self.partners, self.weights, self.width
        starts = self.starts + 2 * position
        change: Int = 0
        for term in range(starts[0], starts[1]):
            column = self.origin + held[partners[term]]
            change += weights[term] * (cells[new * width + column] - cells[old * width + column])
        for term in range(starts[1], starts[2]):
            row = self.origin + held[partners[term]] * width
            change += weights[term] * (cells[row + new] - cells[row + old])
        self.engine.work += (starts[2] - starts[0]) // 6
        self.trail.write(held + position, new)
        self.trail.add(cython.address(self.total), change)
        self.defer()

    @cython.cfunc
    def settle(self) -> cython.void:
        self.engine.assign(self.output, self.total)


KINDS = {"lookup_sum": LookupSum}
