cimport cython

from fzncc.runtime.support.native cimport Flag, Int, Real


@cython.final
cdef class Tenure:
    cdef readonly Int value
    cdef readonly Int maximum
    cdef readonly Int increment
    cdef Int stalled  # iterations since the last local minimum or increase
    cdef Int waiting

    cpdef void lower(self, Flag is_global) noexcept
    cpdef Flag stall(self) noexcept


@cython.final
cdef class Weighting:
    cdef readonly Int violation_weight
    cdef readonly Int objective_weight
    cdef Int sampled
    cdef Real least_violation  # in this sample frame
    cdef Real least_objective
    cdef Real least_objective_before  # in the last one

    cpdef void activate(self) noexcept
    cpdef Flag sample(self, Real violation, Real objective) noexcept
    cdef void end_frame(self) noexcept

    cdef inline Real weighted(self, Real violation, Real objective) noexcept:
        return self.violation_weight * violation + self.objective_weight * objective
