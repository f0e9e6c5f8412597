cimport cython

from fzncc.runtime.support.native cimport Flag, IndexSet, Int, Ints, Memory


@cython.final
cdef class Incumbent:
    cdef Memory memory
    cdef Ints values  # the decisions of the best solution, or of the last one where there is no objective
    cdef Int size
    cdef Flag exists
    cdef Int objective
    cdef Int version  # counts the solutions recorded
    cdef Int taken_version
    cdef IndexSet outdated  # the decisions whose present value may differ from that in `values`

    cdef void record(self, Ints values, Int objective) noexcept
