cimport cython

from fzncc.runtime.engine.engine cimport Engine, Move
from fzncc.runtime.portfolio.walk cimport Walk
from fzncc.runtime.strategies.general.focus cimport Focus
from fzncc.runtime.support.native cimport Flag, Int, Ints


@cython.final
cdef class Mender:
    cdef Walk walk
    cdef Engine engine
    cdef Focus focus
    cdef Move move
    cdef Ints is_other  # by decision
    cdef Ints others
    cdef Int other_count

    cdef void mend(self) noexcept
    cdef void polish(self) noexcept
    cdef Flag try_change(self, Int decision, Int value) noexcept
