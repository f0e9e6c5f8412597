cimport cython

from fzncc.runtime.support.native cimport Int, Real, Reals
from fzncc.runtime.portfolio.walk cimport Walk


@cython.final
cdef class Scales:
    cdef Reals steps  # of each penalty: how much its total changes in a move that changes it
    cdef Real objective_step
    cdef Real least_objective_step


cdef Scales scales_of(Walk walk)
