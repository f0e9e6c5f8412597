cimport cython

from fzncc.runtime.strategies.exact.lcg.brancher cimport Brancher
from fzncc.runtime.strategies.exact.context cimport Context
from fzncc.runtime.strategies.exact.lcg.solver cimport Solver
from fzncc.runtime.support.native cimport Flag, Int, Ints
from fzncc.runtime.portfolio.walk cimport Walk


@cython.final
cdef class CompleteSearch:
    cdef Context context
    cdef Solver solver
    cdef Walk walk
    cdef Brancher brancher
    cdef Ints shown  # the variables that the outputs depend on
    cdef Int shown_count
    cdef Ints other_phases  # for a run that does not go by the preferred values
    cdef Int restarts
    cdef Int margin  # by which the next solution must be better
    cdef Int conflicts_at_solution  # the last one
    cdef Flag finished

    cdef void begin(self) noexcept
    cdef void advance(self, Int deadline) noexcept
