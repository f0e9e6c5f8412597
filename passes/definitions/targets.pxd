cimport cython

from fzncc.ir.compiled cimport *


@cython.final
cdef class Targets:
    cdef readonly object module
    cdef set annotated, searched
    cdef list[Statement] groups
    cdef readonly dict[Var, Statement] claims, nominees
    cdef readonly dict[Statement, object] options
