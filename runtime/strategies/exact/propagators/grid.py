"""`result = cells[row, column]` on bounds, for an array that is too large to have a literal for each cell.

A row or column is *open* while its literal may still hold. Rows and columns play the same part, so the methods call
whichever has fewer open lines the rows.
"""

from typing import Any

import cython
from cython.cimports.fzncc.runtime.strategies.exact.lcg.literals import at_least, at_most, negated, opposite, view_of
from cython.cimports.fzncc.runtime.strategies.exact.lcg.network import Network, Propagator
from cython.cimports.fzncc.runtime.support.native import Flag, Int, Ints, data_of

MOST_SCANNED_CELLS = cython.declare(Int, 256)  # at one call, unless they are in one line; more would seldom prune

Axis = cython.struct(literals=Ints, size=Int, stride=Int, open=Ints, open_count=Int)


@cython.final
@cython.cclass
class Grid(Propagator):
    """The result is at least the cell in the chosen row and column. With `negates`, it is at most that cell."""

    axes: cython.pointer[Axis]  # the rows and the columns
    array: object  # keeps `cells` alive
    cells: Ints
    negates: Flag
    result: Int

    def __init__(
        self, network: Network, rows: list[int], columns: list[int], cells: Any, result: int, negates: bool
    ) -> None:
        """`rows` and `columns` are the literals that choose each, and `cells` is a NumPy array of views."""
        super().__init__(network)
        self.array, self.cells, self.negates = cells, data_of(cells), negates
        self.result = opposite(result) if negates else result
        words = self.store.allocate(2 * cython.sizeof(Axis) // cython.sizeof(Int))
        self.axes = cython.cast(cython.pointer[Axis], words)
        for side, literals in enumerate([rows, columns]):
            axis: cython.pointer[Axis] = self.axes + cython.cast(Int, side)
            axis.literals, axis.open, axis.size = self.keep(literals), self.keep(literals), len(literals)
            axis.stride = 1 if side else len(columns)
            for i in range(axis.size):
                self.wake_on(view_of(negated(axis.literals[i])), 0)
        self.wake_on(opposite(self.result), 0)

    def watch_cells(self) -> None:
        for i in range(self.axes[0].size * self.axes[1].size):
            self.wake_on(self.cell(i), 0)

    @cython.cfunc
    @cython.inline
    def cell(self, position: Int) -> Int:
        return opposite(self.cells[position]) if self.negates else self.cells[position]

    @cython.cfunc
    def propagate(self) -> Flag:
        rows, columns = self.axes + 0, self.axes + 1
        self.find_open(rows)
        self.find_open(columns)
        if columns.open_count < rows.open_count:
            rows, columns = columns, rows
        if rows.open_count != 1 or not self.store.holds(rows.literals[rows.open[0]]):
            return rows.open_count * columns.open_count > MOST_SCANNED_CELLS or self.raise_result(rows, columns)
        return self.raise_result(rows, columns) and self.cap_line(rows, columns)

    @cython.cfunc
    def find_open(self, axis: cython.pointer[Axis]) -> cython.void:
        axis.open_count = 0
        self.store.work += 1 + axis.size // 4
        for i in range(axis.size):
            axis.open[axis.open_count] = i
            axis.open_count += not self.store.fails(axis.literals[i])

    @cython.cfunc
    def raise_result(self, rows: cython.pointer[Axis], columns: cython.pointer[Axis]) -> Flag:
        """The result is at least the least of the open cells."""
        least = self.store.high(self.result) + 1
        for i in range(rows.open_count):
            self.store.work += 1 + columns.open_count // 4
            for j in range(columns.open_count):
                position = rows.open[i] * rows.stride + columns.open[j] * columns.stride
                least = min(least, self.store.low[self.cell(position)])
            if least <= self.store.low[self.result]:
                return True
        if rows.open_count == 1 and self.store.holds(rows.literals[rows.open[0]]):
            self.store.because(rows.literals[rows.open[0]])
        else:
            for i in range(rows.size):
                if self.store.fails(rows.literals[i]):
                    self.store.because(negated(rows.literals[i]))
        for j in range(columns.size):
            self.explain_column(rows, columns.literals[j], j * columns.stride, least)
        return self.store.conclude(at_least(self.result, least))

    @cython.cfunc
    @cython.inline
    def explain_column(self, rows: cython.pointer[Axis], chosen: Int, offset: Int, least: Int) -> cython.void:
        """Say why a column gives nothing below `least`: its open cells are high enough, or it is ruled out."""
        for i in range(rows.open_count):
            enough = at_least(self.cell(rows.open[i] * rows.stride + offset), least)
            if not self.store.fails(chosen):
                self.store.because(enough)
            elif not self.store.is_settled(enough):
                self.store.because(negated(chosen))
                return

    @cython.cfunc
    def cap_line(self, rows: cython.pointer[Axis], columns: cython.pointer[Axis]) -> Flag:
        """In the one row that is left, rule out the cells that are too high, or cap the chosen one."""
        high = self.store.high(self.result)
        for j in range(columns.open_count):
            chosen = columns.literals[columns.open[j]]
            cell = self.cell(rows.open[0] * rows.stride + columns.open[j] * columns.stride)
            if self.store.low[cell] > high:
                cause, effect = at_least(cell, high + 1), negated(chosen)
            elif self.store.holds(chosen):
                cause, effect = chosen, at_most(cell, high)
            else:
                continue
            self.store.because(rows.literals[rows.open[0]])
            self.store.because(at_most(self.result, high))
            self.store.because(cause)
            if not self.store.conclude(effect):
                return False
        return True
