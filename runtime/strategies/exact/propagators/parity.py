"""A system of parity equations over literals, kept solved by Gauss-Jordan elimination.

Each equation alone propagates only once one literal is left. Sums of equations see more: `a + b + c = 1` and
`b + c + d = 0` give `a + d = 1`. Each row has a *pivot*, a column that no other row has. Adding rows to each other
changes nothing that the system says, so backtracking has nothing to restore.
"""

from typing import Any

import cython
from cython.cimports.fzncc.runtime.strategies.exact.lcg.literals import negated, view_of
from cython.cimports.fzncc.runtime.strategies.exact.lcg.network import Network, Propagator
from cython.cimports.fzncc.runtime.support.native import Flag, Int, Ints, lowest_bit

WORD_BITS = cython.declare(Int, 60)  # of a row, in each of its words; they then stay positive


@cython.final
@cython.cclass
class Parities(Propagator):
    literals: Ints  # of each column
    column_count: Int
    rows: Ints  # as bit sets; each says that an even number of its literals hold
    row_count: Int
    width: Int  # of a row, in words
    pivots: Ints
    unknown: Ints  # a row of the columns whose literals are still open

    def __init__(self, network: Network, literals: list[int], rows: dict[int, int]) -> None:
        """`rows` has each row's bits by its pivot. A literal that always holds makes an equation odd."""
        super().__init__(network, is_costly=True)
        self.literals, self.column_count, self.row_count = self.keep(literals), len(literals), len(rows)
        self.width, self.pivots = len(literals) // WORD_BITS + 1, self.keep(rows)
        self.rows = self.keep([word for row in rows.values() for word in words_of(row, self.width)])
        self.unknown = self.store.allocate(self.width)
        for column in range(self.column_count):
            self.wake_on(view_of(self.literals[column]), 0)
            self.wake_on(view_of(negated(self.literals[column])), 0)

    @cython.cfunc
    def propagate(self) -> Flag:
        for word in range(self.width):
            self.unknown[word] = 0
        for column in range(self.column_count):
            if not self.store.holds(self.literals[column]) and not self.store.fails(self.literals[column]):
                self.unknown[column // WORD_BITS] |= bit_of(column)
        self.store.work += self.column_count // 4 + self.row_count * (1 + self.width // 2)
        for row in range(self.row_count):
            if not has(self.unknown, self.pivots[row]) and (column := self.open_column(row, -1)) >= 0:
                self.pivot_on(row, column)
        for row in range(self.row_count):
            if self.open_column(row, self.pivots[row]) < 0 and not self.complete(row):
                return False
        return True

    @cython.cfunc
    def open_column(self, row: Int, skipped: Int) -> Int:
        """The first of the row whose literal is open, or -1."""
        for word in range(self.width):
            bits = self.rows[row * self.width + word] & self.unknown[word]
            if skipped >= 0 and skipped // WORD_BITS == word:
                bits &= ~bit_of(skipped)
            if bits:
                return word * WORD_BITS + lowest_bit(bits)
        return -1

    @cython.cfunc
    def pivot_on(self, row: Int, column: Int) -> cython.void:
        self.pivots[row] = column
        for other in range(self.row_count):
            if other != row and has(self.rows + other * self.width, column):
                for word in range(self.width):
                    self.rows[other * self.width + word] ^= self.rows[row * self.width + word]
        self.store.work += self.row_count * (1 + self.width // 4) // 4

    @cython.cfunc
    def complete(self, row: Int) -> Flag:
        """All but the pivot are known, so they give its truth."""
        is_odd: Flag = False
        for word in range(self.width):
            bits = self.rows[row * self.width + word]
            while bits:
                column = word * WORD_BITS + lowest_bit(bits)
                bits &= bits - 1
                if column != self.pivots[row]:
                    literal = self.literals[column]
                    is_odd = is_odd != self.store.holds(literal)
                    self.store.because(literal if self.store.holds(literal) else negated(literal))
        pivot = self.literals[self.pivots[row]]
        return self.store.conclude(pivot if is_odd else negated(pivot))


def words_of(row: Any, count: Any) -> list[int]:
    """The row is a Python integer of any length. Going by its binary digits keeps C's arithmetic out of it."""
    digits = format(row, "b")[::-1].ljust(count * WORD_BITS, "0")
    return [int(digits[first : first + WORD_BITS][::-1], 2) for first in range(0, len(digits), WORD_BITS)]


@cython.cfunc
@cython.inline
def bit_of(column: Int) -> Int:
    return cython.cast(Int, 1) << column % WORD_BITS


@cython.cfunc
@cython.inline
def has(row: Ints, column: Int) -> Flag:
    return row[column // WORD_BITS] & bit_of(column) != 0
