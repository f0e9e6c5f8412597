cimport cython

from fzncc.runtime.engine.engine cimport Engine, Penalty
from fzncc.runtime.support.native cimport Int, Ints, Reals
from fzncc.runtime.engine.sum_table cimport SumTable


@cython.final
cdef class ScoreTable:
    cdef Engine engine
    cdef SumTable rows
    cdef Int row_count  # the table covers the first so many penalties
    cdef Int decision_count
    cdef Reals table
    cdef Int cell_count
    cdef Ints starts  # of each decision's values in the table
    cdef Ints swings  # of each row: the most that one decision can add to it

    cdef void rebuild(self) noexcept
    cdef void add_row(self, Int row, Penalty price, Int skipped) noexcept
    cdef void add_term(self, Int term, Penalty price) noexcept
    cdef void before_change(self, Int decision, Int value) noexcept

    cdef inline Reals of(self, Int decision) noexcept:
        # By value, from the least.
        return self.table + self.starts[decision]
