cimport cython

from fzncc.ir.compiled cimport *


@cython.final
cdef class Emitter:
    cdef readonly object module
    cdef public object line
    cdef public Var hint
    cdef readonly list violations
    cdef list _conditions
    cdef dict _constant_arrays

    cdef _state(self, op, args, results)
