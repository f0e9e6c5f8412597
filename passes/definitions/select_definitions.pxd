cimport cython

from fzncc.ir.compiled cimport *
from fzncc.passes.definitions.targets cimport Targets


@cython.final
cdef class _Peeling:
    cdef Targets targets
    cdef dict[Statement, object] defining
    cdef set known, reserved
    cdef dict unknowns, readers

    cdef tuple _fire(self, Statement statement)
