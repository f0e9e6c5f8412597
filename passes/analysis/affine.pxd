cimport cython

from fzncc.ir.compiled cimport *


@cython.final
cdef class AffineForms:
    cdef readonly dict stated
    cdef readonly set sources
    cdef dict _expanded

    cpdef Sum of(self, term)
    cpdef Sum expand(self, Sum form)
