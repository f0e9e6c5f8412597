from fzncc.runtime.engine.engine cimport Move
from fzncc.runtime.support.native cimport Flag, Int
from fzncc.runtime.neighbourhoods.implicit cimport Implicit
from fzncc.runtime.support.ranges cimport Ranges, contains
from fzncc.runtime.support.tally cimport Tally


cdef class Distinct(Implicit):
    cdef Int count  # the first so many terms are distinct
    cdef Ranges exempt
    cdef Tally holders  # for each value, the sum over its holders of their position plus one
    cdef Flag alike  # all decisions have one domain

    cdef Flag allows(self, Int position, Int value) noexcept
    cdef Flag displace(self, Move move, Int position, Int vacated) noexcept
    cdef Int next_value(self, Int position) noexcept
    cdef void note(self, Int position, Int value, Int sign) noexcept

    cdef inline Int holder(self, Int value) noexcept:
        # The position that has a value, or -1 if the value is unused or exempt.
        return self.holders.get(value) - 1

    cdef inline Flag is_exempt(self, Int value) noexcept:
        return self.exempt.length and contains(self.exempt, value)
