cimport cython

from fzncc.ir.compiled cimport *


@cython.final
cdef class ExactLowering:
    cdef object module
    cdef dict views, arrays
    cdef list[Domain] domains
    cdef list heads, row_operands, coefficients, calls, call_starts, call_variables

    cdef cython.py_int view(self, term)
    cdef bint narrow(self, Statement statement) except -1
    cdef add_row(self, Statement statement)
