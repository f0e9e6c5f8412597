cimport cython

from fzncc.runtime.strategies.routes.sisr.fleet cimport Fleet
from fzncc.runtime.strategies.routes.sisr.insertion cimport Insertion
from fzncc.runtime.support.native cimport Int, Ints, Random, Real


@cython.final
cdef class Recreate:
    cdef Fleet fleet
    cdef Insertion insertion
    cdef Random random
    cdef Ints sort_keys  # for each way to sort the customers, a key for each node
    cdef Int sort_count

    cdef void insert_waiting(self, Real blink_rate) noexcept
    cdef void sort_waiting(self) noexcept
