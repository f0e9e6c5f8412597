cimport cython

from fzncc.runtime.portfolio.walk cimport Walk
from fzncc.runtime.support.native cimport Real, Reals


@cython.final
cdef class Scales:
    cdef Reals steps  # of each penalty: how much its total changes, on average, in a move that changes it
    cdef Real objective_step  # likewise


cdef Scales scales_of(Walk walk)
