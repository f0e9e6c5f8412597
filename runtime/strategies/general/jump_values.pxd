cimport cython

from fzncc.runtime.engine.engine cimport Edge, Engine
from fzncc.runtime.support.native cimport Flag, Int, Ints, Reals


@cython.final
cdef class JumpValues:
    cdef Engine engine
    cdef Ints first_penalty_edges  # of each decision, or -1 where an estimate would not pay
    cdef Reals costs  # by value, for the decision last estimated

    cdef Flag estimate(self, Int decision) noexcept
    cdef void add_penalty(self, Edge* edge, Int present, Int low, Int count) noexcept
