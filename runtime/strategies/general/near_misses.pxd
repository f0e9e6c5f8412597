cimport cython

from fzncc.runtime.portfolio.walk cimport Walk
from fzncc.runtime.support.native cimport Flag, Int, Ints, Real


@cython.final
cdef class NearMisses:
    cdef Walk walk
    cdef Ints last  # the decisions of the last near miss
    cdef Flag has_last
    cdef Flag is_watching  # for one in this turn
    cdef Flag was_fresh  # this turn's
    cdef Int fewest_violated
    cdef Real vigour  # 1 at a new record for that, and fading from then on
    cdef Real freshness  # the part of the recent turns that had a fresh one

    cdef void observe(self) noexcept
    cdef Real share_after_turn(self) noexcept
