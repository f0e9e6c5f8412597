cimport cython

from fzncc.ir.compiled cimport *


@cython.final
cdef class Meanings:
    cdef readonly dict[Var, Statement] of
    cdef readonly list[Statement] clauses
    cdef readonly set equating_if_true, equating_if_false
    cdef dict _subjects
