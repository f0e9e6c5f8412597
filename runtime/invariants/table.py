"""`table`. The violation is the least number of columns in which the inputs differ from a row."""

from typing import Any

import cython
import numpy as np
from cython.cimports.fzncc.runtime.engine.engine import Engine
from cython.cimports.fzncc.runtime.invariants.advising import Graded
from cython.cimports.fzncc.runtime.invariants.invariant import Suggestion, suggestion
from cython.cimports.fzncc.runtime.support.native import ANY, Flag, Int, Ints, Memory, first_at_least, lowest_bit
from cython.cimports.libc.stdint import uint64_t

from fzncc.runtime.program import Call


@cython.final
@cython.cclass
class RowIndex:
    """For each column and value, the rows that have it, as the words of a bit set that are not zero.

    These entries are sorted by column and then by value. All constraints on one table share them.
    """

    cells: Ints
    row_count: Int
    column_starts: Ints
    values: Ints
    words: Ints
    bits: Ints

    def __init__(self, cells: Any, width: int, memory: Memory) -> None:
        columns = np.asarray(cells, np.int64).reshape(-1, width).T
        self.cells, self.row_count = memory.view(cells), columns.shape[1]
        rows = np.argsort(columns, axis=1, kind="stable")
        values, words = np.take_along_axis(columns, rows, axis=1), rows >> 6
        fresh = np.ones(columns.shape, bool)
        fresh[:, 1:] = (values[:, 1:] != values[:, :-1]) | (words[:, 1:] != words[:, :-1])
        self.column_starts = memory.view(np.append(0, np.cumsum(fresh.sum(axis=1))))
        self.values, self.words = memory.view(values[fresh]), memory.view(words[fresh])
        self.bits = memory.view(np.bitwise_or.reduceat(np.left_shift(1, rows & 63).ravel(), np.flatnonzero(fresh)))


@cython.final
@cython.cclass
class Table(Graded):
    """Counts each row's matching columns, 64 rows at a time: a word's counts are held one binary digit to a word."""

    xs: Ints
    width: Int
    index: RowIndex
    word_count: Int
    digit_count: Int
    digits: Ints
    possible: Ints  # the rows that are within the inputs' bounds

    def __init__(self, engine: Engine, call: Call) -> None:
        super().__init__(engine, call)
        xs, cells = call.args.xs, call.args.rows
        self.xs, self.width = self.watch_all(xs, 0), len(xs)
        key = ("table", id(cells), len(xs))
        if key not in engine.shared:
            engine.shared[key] = RowIndex(cells, len(xs), engine.memory)
        self.index = engine.shared[key]
        self.word_count, self.digit_count = (self.index.row_count + 63) // 64, len(xs).bit_length()
        self.digits = engine.memory.zeros(self.word_count * self.digit_count)
        self.possible = engine.memory.zeros(self.word_count)
        for row in range(self.index.row_count):
            self.possible[row >> 6] |= cython.cast(uint64_t, self.is_possible(row)) << (row & 63)
        for column in range(self.width):
            self.count(column, self.values[self.xs[column]], 0)
        self.settle()

    @cython.cfunc
    def is_possible(self, row: Int) -> Flag:
        column: Int = 0
        while column < self.width and self.admits(self.xs[column], self.index.cells[row * self.width + column]):
            column += 1
        return column == self.width

    @cython.cfunc
    def count(self, column: Int, value: Int, borrow: Int) -> cython.void:
        """Add one to the rows that have the value, or subtract one if all bits of `borrow` are set."""
        entry, end = self.index.column_starts[column], self.index.column_starts[column + 1]
        entry += first_at_least(self.index.values + entry, end - entry, value)
        self.engine.work += 1
        while entry < end and self.index.values[entry] == value:
            digit = self.digits + self.index.words[entry] * self.digit_count
            carry = self.index.bits[entry]
            while carry:
                old = digit[0]
                self.trail.write(digit, old ^ carry)
                carry &= old ^ borrow
                digit += 1
            self.engine.work += 1
            entry += 1

    @cython.cfunc
    def changed(self, position: Int, old: Int, new: Int) -> cython.void:
        self.count(position, old, -1)
        self.count(position, new, 0)
        self.defer()

    @cython.cfunc
    @cython.inline
    def most_matches(self, word: Int, rows: Ints) -> Int:
        """Among the possible rows of a word. Those that have so many are left in `rows`."""
        most: Int = 0
        rows[0] = self.possible[word]
        for digit in range(self.digit_count - 1, -1, -1):
            having = rows[0] & self.digits[word * self.digit_count + digit]
            most = 2 * most + (having != 0)
            rows[0] = having if having else rows[0]
        return most

    @cython.cfunc
    def settle(self) -> cython.void:
        most: Int = 0
        rows: Int = 0
        for word in range(self.word_count):
            most = max(most, self.most_matches(word, cython.address(rows)))
        self.engine.work += self.word_count // 3
        self.engine.assign(self.output, self.width - most)

    @cython.cfunc
    def draw_nearest_row(self) -> Int:
        """-1 if no row is possible."""
        rows: Int = 0
        first = self.below(self.word_count)
        self.engine.work += self.word_count // 4
        for step in range(self.word_count):
            word = (first + step) % self.word_count
            if self.most_matches(word, cython.address(rows)) == self.width - self.values[self.output] and rows:
                bits, skipped = cython.cast(uint64_t, rows), self.below(min(64, self.index.row_count - 64 * word))
                return 64 * word + (skipped + lowest_bit(bits >> skipped) if bits >> skipped else lowest_bit(bits))
        return -1

    @cython.cfunc
    def is_culprit(self, position: Int) -> Flag:
        return self.values[self.output] > 0

    @cython.cfunc
    def repair(self) -> Suggestion:
        row = self.draw_nearest_row()
        if row < 0:
            return suggestion(-1, ANY)
        cells = self.index.cells + row * self.width
        skipped: Int = self.below(self.values[self.output])
        column: Int = -1
        while skipped >= 0:
            column += 1
            skipped -= cells[column] != self.values[self.xs[column]]
        return suggestion(self.xs[column], cells[column])


KINDS = {"table": Table}
