cimport cython

from fzncc.ir.statement cimport Statement


@cython.final
cdef class StatementIndex:
    cdef int number
    cdef list[Statement] statements
    cdef list analysed
    cdef Py_ssize_t length, analysed_length
    cdef dict by_operation, by_variable, analyses

    cdef clear(self)
    cdef follow(self, list statements)
    cdef add_uses(self, Statement statement)
    cdef bint is_current(self, Statement statement) except -1
    cdef list current(self, list candidates)
