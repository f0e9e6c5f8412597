cimport cython

from fzncc.runtime.strategies.exact.builder cimport NetworkBuilder
from fzncc.runtime.support.native cimport Int


@cython.final
cdef class Model(NetworkBuilder):
    cdef dict aliases  # from a variable's view to another view, and what the first exceeds that by
    cdef dict domains  # the ranges of a view that has holes
    cdef dict equalities  # by the literal `view >= value`, of a view that has no alias
    cdef dict equality_counts  # by view
    cdef readonly dict shared  # what several constraints build once
    cdef readonly object demands
    cdef public Int narrow  # up to so many values, two variables are compared value by value

    cdef tuple resolve(self, Int view)
    cpdef list ranges(self, Int view)
    cpdef Int count(self, Int view) except -1
    cpdef bint is_categorical(self, Int view) except -1
    cpdef Int equals(self, Int view, object value, object name=*) except? -1
