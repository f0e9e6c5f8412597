cimport cython

from fzncc.runtime.engine.engine cimport Engine
from fzncc.runtime.strategies.general.scales cimport Scales
from fzncc.runtime.support.native cimport Flag, Int, Real, Reals


@cython.final
cdef class Prices:
    cdef Engine engine
    cdef Scales scales
    cdef Int weighted_count  # the penalties before this one have weights: the constraints, and the terms of a maximum
    cdef Reals weights
    cdef Reals units  # of each of those penalties: the violation that costs exactly its weight
    cdef Real fixed_part  # of a weight, from 0 to 1: what any violation costs, however small
    cdef Flag is_uniform  # the weights are kept, but each counts as 1

    cdef Int goal  # the penalty for the whole objective, or -1 where there is none or one for each term of a maximum
    cdef Real objective_weight  # the cost of a typical change of the objective
    cdef Int guide  # the penalty that gives a slope to a flat objective, or -1
    cdef Flag counts_guide
    cdef Int first_part  # the penalties for the costly conditions in the objective
    cdef Int part_count
    cdef Reals surcharges  # of each part, as a multiple of its cost

    cdef void reset(self, Real weight) noexcept
    cdef void install(self) noexcept
    cdef void release(self) noexcept
    cdef void set_weight(self, Int penalty, Real weight) noexcept
    cdef void raise_weight(self, Int penalty, Real rise) noexcept
    cdef void set_surcharge(self, Int part, Real multiple) noexcept
    cdef void set_objective_weight(self, Real weight) noexcept
    cdef void shrink(self, Real most) noexcept
    cdef void rescale(self, Real factor, Real least) noexcept

    cdef inline Flag is_part(self, Int penalty) noexcept:
        return self.first_part <= penalty < self.first_part + self.part_count
