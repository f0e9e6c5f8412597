cimport cython

from fzncc.runtime.strategies.exact.brancher cimport Brancher
from fzncc.runtime.strategies.exact.context cimport Context
from fzncc.runtime.strategies.exact.fragments cimport Fragments
from fzncc.runtime.strategies.exact.solver cimport Solver
from fzncc.runtime.support.native cimport Flag, Int, Ints, Random, Real
from fzncc.runtime.portfolio.walk cimport Walk


@cython.final
cdef class Local:
    cdef Context context
    cdef Solver solver
    cdef Walk walk
    cdef Random random
    cdef Brancher brancher
    cdef Fragments fragments
    cdef Ints current  # of each variable, in the solution that is being repaired
    cdef Int objective  # of that
    cdef Int version  # of the walk's best when it was last taken over
    cdef Ints scattered
    cdef Real step  # how much a fragment has lately gained
    cdef Int stale  # fragments since the current objective last changed
    cdef Int fruitless  # and since the best one did

    # Of the present fragment.
    cdef Flag sideways
    cdef Flag advanced  # it improved the best solution
    cdef Int margin
    cdef Int objective_before
    cdef Int started_at  # in work

    cdef void begin(self) noexcept
    cdef void advance(self, Int deadline) noexcept
