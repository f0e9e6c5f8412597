cimport cython

from fzncc.ir.compiled cimport *


@cython.final
cdef class Folder:
    cdef readonly dict fixed
    cdef public dict narrowed

    cpdef restrict(self, narrowings, line)
    cpdef fold(self, Statement statement, list kept)
    cdef bint _is_decided(self, Statement statement) except -1
    cdef bint _is_constant(self, Statement statement) except -1
