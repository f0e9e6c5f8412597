cimport cython

from fzncc.runtime.engine.engine cimport Edge, Engine
from fzncc.runtime.support.native cimport Flag, Int, Ints, Real, Reals
from fzncc.runtime.portfolio.walk cimport Walk


@cython.final
cdef class Jump:
    cdef Engine engine
    cdef Walk walk
    cdef Ints first_penalty_edges  # of each decision, or -1 where an estimate would not pay
    cdef Reals costs  # by value, for the decision last estimated

    cdef Flag estimate(self, Int decision) noexcept
    cdef void add_penalty(self, Edge* edge, Int now, Int low, Int count) noexcept
