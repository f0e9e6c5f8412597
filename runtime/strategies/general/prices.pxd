cimport cython

from fzncc.runtime.engine.engine cimport Engine
from fzncc.runtime.support.native cimport Flag, Int, Real, Reals
from fzncc.runtime.strategies.general.scales cimport Scales


@cython.final
cdef class Prices:
    cdef Engine engine
    cdef Scales scales
    cdef Reals weights
    cdef Reals units  # of each penalty: the violation that costs as much as being violated at all
    cdef Int goal  # the penalty for the whole objective, or -1 where there is none or one for each term of a maximum
    cdef Int guide
    cdef Int first_part
    cdef Int part_count
    cdef Reals surcharges  # of each part of the objective, as a multiple of its cost
    cdef Int weighed_count  # the penalties before this one have weights
    cdef Flag is_uniform  # the weights are kept, but for now each counts as 1
    cdef Real fixed_part
    cdef Real objective_weight  # the cost of a typical change of the objective
    cdef Real guide_share

    cdef void reset(self, Real weight) noexcept
    cdef void install(self) noexcept
    cdef void release(self) noexcept
    cdef void set_weight(self, Int penalty, Real weight) noexcept
    cdef void raise_weight(self, Int penalty, Real rise) noexcept
    cdef void surcharge(self, Int part, Real multiple) noexcept
    cdef void weigh_objective(self, Real weight) noexcept
    cdef void shrink(self, Real most) noexcept
    cdef void rescale(self, Real factor, Real least) noexcept
