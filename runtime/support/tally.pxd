cimport cython

from fzncc.runtime.engine.engine cimport Engine
from fzncc.runtime.support.native cimport Int, Ints, Trail


@cython.final
cdef class Tally:
    cdef Trail trail
    cdef Ints counts
    cdef Ints keys  # NULL where `counts` is indexed by `value - low`
    cdef Int low
    cdef Int high
    cdef Int mask

    cdef Int find(self, Int value) noexcept
    cdef Int add_hashed(self, Int value, Int change) noexcept
    cdef void close_gap(self, Int gap) noexcept

    cdef inline Int get(self, Int value) noexcept:
        if self.keys != NULL:
            return self.counts[self.find(value)]
        return self.counts[value - self.low] if self.low <= value <= self.high else 0

    cdef inline Int add(self, Int value, Int change) noexcept:
        # Returns the count before.
        if self.keys != NULL:
            return self.add_hashed(value, change)
        cdef Ints place = self.counts + (value - self.low)
        cdef Int before = place[0]
        self.trail.write(place, before + change)
        return before
