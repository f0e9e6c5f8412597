from fzncc.runtime.portfolio.strategy cimport Strategy
from fzncc.runtime.strategies.general.mending cimport Mender
from fzncc.runtime.support.native cimport Flag, Int, Ints, Real


cdef class Specialist(Strategy):
    cdef Mender mender
    cdef Ints proposal  # of each decision
    cdef Real full_share
    cdef Int disappointments  # turns in a row whose proposals were no better after all
    cdef Flag was_disappointed  # in this turn
    cdef Int seen_version  # of the best solution

    cdef void search(self) noexcept
    cdef Flag is_last_iteration(self) noexcept
    cdef void adopt(self, Ints decisions) noexcept
    cdef void begin_proposal(self) noexcept
    cdef void propose(self, Int slot, Int value) noexcept
    cdef Flag submit(self) noexcept
