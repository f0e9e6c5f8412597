cimport cython

from fzncc.runtime.support.native cimport Int, Memory, Random, Real

cdef struct Arm:
    Real base_weight  # what it has without any reward; 0 if it is closed
    Real weight  # as of the last review
    Real plays  # this and the next two are discounted at each review
    Real work
    Real reward
    Real cumulative_odds  # that `draw` gives this arm or an earlier one
    Real due  # its work so far, each play's divided by its weight at the time


@cython.final
cdef class Bandit:
    cdef Memory memory
    cdef Arm* arms
    cdef readonly Int arm_count
    cdef Real discount
    cdef Int review_period
    cdef Int exponent
    cdef Real prior_work
    cdef Real notable_rate
    cdef Int plays_until_review

    cpdef Int draw(self, Random random) noexcept
    cpdef Int next_due(self) noexcept
    cpdef void record(self, Int arm, Real work, Real reward) noexcept
    cpdef void reward(self, Int arm, Real reward) noexcept
    cpdef void set_base_weight(self, Int arm, Real base_weight) noexcept
    cpdef void forget(self, Real discount) noexcept
    cpdef void review(self) noexcept
    cdef Real rate(self, Int arm) noexcept
