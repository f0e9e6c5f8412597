from fzncc.runtime.engine.engine cimport Engine, Move
from fzncc.runtime.support.native cimport Flag, Int, Ints, Random
from fzncc.runtime.support.ranges cimport Ranges


cdef class Neighbourhood:
    cdef readonly str name
    cdef Engine engine
    cdef Random random
    cdef Ints values
    cdef Ints decisions  # those that only this neighbourhood may change
    cdef Int decision_count
    cdef Ints domain_starts
    cdef Ints domain_ends
    cdef Int work  # spent on its moves
    cdef Int improvements  # moves of it that were made because they lowered the cost

    cdef int claim_decisions(self, object slots) except -1
    cdef void start(self, Move move) noexcept
    cdef Flag holds(self) noexcept
    cdef Flag propose(self, Move move, Int decision, Int value) noexcept
    cdef Int move_count(self, Int decision) noexcept
    cdef Flag numbered_move(self, Move move, Int decision, Int number) noexcept
    cdef void moved(self, Int decision, Int old, Int new) noexcept

    cdef inline Ranges domain(self, Int decision) noexcept:
        cdef Ranges ranges
        ranges.ends = self.domain_ends + 2 * self.domain_starts[decision]
        ranges.length = 2 * (self.domain_starts[decision + 1] - self.domain_starts[decision])
        return ranges
