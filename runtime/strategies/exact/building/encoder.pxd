cimport cython

from fzncc.runtime.strategies.exact.building.builder cimport NetworkBuilder
from fzncc.runtime.support.native cimport Int


@cython.final
cdef class Encoder(NetworkBuilder):
    cdef dict aliases  # for a variable's view: another view, and what the first exceeds it by
    cdef dict domains  # the ranges of a view that has holes
    cdef dict equalities  # the literal `view = value`, under the key `view >= value`; only for views with no alias
    cdef dict equality_counts  # by view
    cdef readonly dict shared  # what several constraints build once
    cdef readonly object constraint_counts  # by the name of the operation
    cdef readonly list orders  # the literals that put one task or box before another, as `Order`s
    cdef public Int few_values  # up to so many values, two variables are compared value by value

    cpdef tuple resolve(self, Int view)
    cpdef list ranges(self, Int view)
    cpdef Int count(self, Int view) except -1
    cpdef bint is_label(self, Int view) except -1
    cpdef Int equals(self, Int view, object value, object name=*) except? -1
