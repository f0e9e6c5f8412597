cimport cython

from fzncc.runtime.engine.engine cimport Engine
from fzncc.runtime.engine.literal_slots cimport LiteralSlot
from fzncc.runtime.engine.sum_table cimport SumTable
from fzncc.runtime.invariants.invariant cimport Suggestion
from fzncc.runtime.support.native cimport Flag, Int, Ints, Random


@cython.final
cdef class TermChooser:
    cdef Engine engine
    cdef Random random
    cdef Ints values
    cdef SumTable table
    cdef Int target_slot
    cdef Ints pools  # for each row, at the place of its terms: those that could help when it was last scanned
    cdef Ints pool_sizes
    cdef Ints draws_until_scan

    cdef Suggestion suggest(self, Int row, Int change) noexcept
    cdef Flag can_help(self, Int term, Int change) noexcept
    cdef Int draw(self, Int row, Int change) noexcept
    cdef Int draw_pooled(self, Int row, Int change) noexcept


@cython.final
cdef class Focus:
    cdef Engine engine
    cdef Random random
    cdef Ints values
    cdef Int decision_count
    cdef TermChooser sums
    cdef TermChooser penalties
    cdef Ints sum_rows  # of each slot, or -1
    cdef Ints literal_rows  # likewise
    cdef LiteralSlot* literals

    cdef Suggestion draw(self, Int penalty) noexcept
    cdef Suggestion follow(self, Suggestion wanted) noexcept
    cdef Suggestion step_back(self, Int slot, Int wanted) noexcept
    cdef Int change_for(self, Int shape, Int total, Int wanted) noexcept


cdef Focus focus_of(Engine engine)
