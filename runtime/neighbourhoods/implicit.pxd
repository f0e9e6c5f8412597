from fzncc.runtime.engine.engine cimport Move
from fzncc.runtime.support.native cimport Flag, IndexSet, Int, Ints
from fzncc.runtime.neighbourhoods.neighbourhood cimport Neighbourhood
from fzncc.runtime.support.ranges cimport contains


cdef class Implicit(Neighbourhood):
    cdef Ints slots  # of the constraint's terms
    cdef Int size
    cdef Ints positions  # of each decision among the terms of its constraint
    cdef Int first_constant  # a term with a slot from here on is a constant
    cdef Ints witness  # of each of `decisions`
    cdef Ints saved
    cdef IndexSet touched  # the positions in the move that is being built
    cdef Neighbourhood single  # chooses values

    cdef void scramble(self, Move move) noexcept
    cdef void pretend(self, Int decision, Int value) noexcept
    cdef Int choose(self, Move move, Int decision, Int value) noexcept
    cdef Flag reach(self, Move move, Int position, Int value) noexcept

    cdef inline Int value_at(self, Int position) noexcept:
        return self.values[self.slots[position]]

    cdef inline Flag is_free(self, Int position) noexcept:
        return self.slots[position] < self.first_constant

    cdef inline Flag can_take(self, Int position, Int value) noexcept:
        if not self.is_free(position):
            return self.value_at(position) == value
        return contains(self.domain(self.slots[position]), value)
