cimport cython

from fzncc.runtime.support.native cimport Int, Ints, Memory, Random, Real, Stack
from fzncc.runtime.strategies.routes.fleet cimport Fleet
from fzncc.runtime.strategies.routes.insertion cimport Insertion


@cython.final
cdef class Ruin:
    cdef Fleet fleet
    cdef Insertion insertion
    cdef Random random
    cdef Memory memory
    cdef Ints customers
    cdef Int customer_count
    cdef Ints orders  # rows of keys, by which the waiting customers may be sorted
    cdef Int order_count
    cdef Stack waiting

    cdef void remove_strings(self, Int mean_count) noexcept
    cdef void recreate(self, Real blink) noexcept
