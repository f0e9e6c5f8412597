cimport cython

from fzncc.runtime.strategies.exact.brancher cimport Brancher
from fzncc.runtime.strategies.exact.context cimport Context
from fzncc.runtime.strategies.exact.solver cimport Solver
from fzncc.runtime.support.native cimport Flag, Int, Ints
from fzncc.runtime.portfolio.walk cimport Walk


@cython.final
cdef class Complete:
    cdef Context context
    cdef Solver solver
    cdef Walk walk
    cdef Brancher brancher
    cdef Ints shown  # variables
    cdef Int shown_count
    cdef Ints borrowed  # phases for a run that does not go by the preferred ones
    cdef Int restarts
    cdef Int margin  # by which the next solution must be better
    cdef Int conflicts_at_solution
    cdef Flag finished

    cdef void begin(self) noexcept
    cdef void advance(self, Int deadline) noexcept
