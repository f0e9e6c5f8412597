cimport cython

from fzncc.ir.compiled cimport *


@cython.final
cdef class _Fuser:
    cdef object module, indices
    cdef list definitions
    cdef dict reads, replacements, depths
    cdef dict[Var, Sum] forms
    cdef dict[Var, Var] negations
    cdef dict[Var, Statement] junctions, definers
    cdef dict[object, Statement] computed
    cdef object _depth

    cdef bint settles(self, Statement constraint) except -1
    cdef add_definition(self, Statement definition)
    cdef _offer(self, Statement definition, Var var)
    cdef Statement fused(self, Statement statement)
