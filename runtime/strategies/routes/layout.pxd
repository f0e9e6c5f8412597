cimport cython

from fzncc.runtime.portfolio.walk cimport Walk
from fzncc.runtime.support.native cimport Flag, Int, Ints


@cython.final
cdef class Layout:
    cdef Walk walk
    cdef Int size
    cdef Ints slots
    cdef Int slot_count
    cdef Flag is_sequence
    cdef Ints row_lengths
    cdef Int row_count
    cdef Ints node_values
    cdef Int least_value
    cdef Int value_count
    cdef Ints first_nodes  # by value, counted from the least: the first node with a position that has it, or -1
    cdef Ints next_copies  # by node: the next with the same value, or -1
    cdef Ints unread  # as `first_nodes`, while a tour is read
    cdef Ints domain_starts
    cdef Ints domain_ranges

    cdef Flag read(self, Ints decisions, Ints successors) noexcept
    cdef Flag write(self, Ints successors, Ints decisions) noexcept
