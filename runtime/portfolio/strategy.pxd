from fzncc.runtime.engine.engine cimport Engine
from fzncc.runtime.support.native cimport Flag, Int, Ints, Memory, Random, Real
from fzncc.runtime.portfolio.walk cimport Walk


cdef class Strategy:
    cdef readonly str name
    cdef readonly Walk walk
    cdef Engine engine
    cdef Memory memory
    cdef Random random
    cdef Ints values
    cdef public Real share  # of the work, relative to an ordinary strategy's 1
    cdef public Flag retired  # it has nothing more to give, and gets no more turns

    cpdef int take_turn(self) except -1
