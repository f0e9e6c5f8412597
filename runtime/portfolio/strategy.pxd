from fzncc.runtime.engine.engine cimport Engine
from fzncc.runtime.support.native cimport Flag, Int, Ints, Memory, Random
from fzncc.runtime.portfolio.walk cimport Walk


cdef class Strategy:
    cdef readonly str name
    cdef Walk walk
    cdef Engine engine
    cdef Memory memory
    cdef Random random
    cdef Ints values
    cdef readonly Flag retired  # it has nothing more to give, and gets no more turns

    cdef int take_turn(self) except -1
