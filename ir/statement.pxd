cimport cython

from fzncc.ir.domain cimport Domain
from fzncc.ir.terms cimport Literals, Sum, Var


@cython.final
@cython.no_gc
cdef class Statement:
    cdef readonly object op, args, role, line
    cdef readonly tuple results
    cdef readonly tuple[Var, ...] inputs, outputs
    cdef readonly Var hint
    cdef readonly bint must_hold, is_reified, is_definition
    cdef int place, index_number

    cpdef Statement with_role(self, role)
    cpdef Statement rewritten(self, op, args, tuple results=*)
    cpdef Statement substituted(self, replacements)
    cpdef bint touches(self, variables) except -1


cdef tuple inputs_of(tuple positions, args)
cpdef bint has_any(tuple variables, wanted) except -1
cdef substitute(arg, replacements)
