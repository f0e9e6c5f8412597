cimport cython

from fzncc.runtime.support.native cimport Int, Ints, Memory


@cython.final
cdef class SumTable:
    cdef Memory memory
    cdef Ints starts
    cdef Ints slots
    cdef Ints coefficients
    cdef Ints constants
    cdef Ints shapes

    cdef Int total(self, Int row, Ints values) noexcept
