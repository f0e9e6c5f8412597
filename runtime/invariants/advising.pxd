from libc.stdint cimport uint64_t

from fzncc.runtime.invariants.invariant cimport Invariant, Suggestion
from fzncc.runtime.support.native cimport Flag, Int, Real

cdef extern from *:
    const Int MOST_VIOLATION "(1LL << 40)"


cdef inline Int excess(Int a, Int b) noexcept:
    # How far `a` is above `b`, saturated.
    if a <= b:
        return 0
    cdef uint64_t gap = <uint64_t>a - <uint64_t>b
    return <Int>gap if gap < <uint64_t>MOST_VIOLATION else MOST_VIOLATION


cdef inline Int area(Int width, Int height) noexcept:
    # Of two sides that are not negative, saturated.
    return width * height if <Real>width * <Real>height < MOST_VIOLATION else MOST_VIOLATION


cdef class Advising(Invariant):
    cdef Suggestion advise(self, Int output, Int wanted) noexcept
    cdef Suggestion ask(self, Int slot, Int value) noexcept
    cdef Suggestion ask_beyond(self, Int slot, Int value, Int step) noexcept
    cdef Suggestion any_input(self) noexcept

    cdef inline Int below(self, Int count) noexcept:
        return self.engine.random.below(count)

    cdef inline Flag admits(self, Int slot, Int value) noexcept:
        return self.engine.low[slot] <= value <= self.engine.high[slot]

    cdef inline Flag is_variable(self, Int slot) noexcept:
        return self.engine.low[slot] < self.engine.high[slot]


cdef class Graded(Advising):
    cdef Int total

    cdef Suggestion repair(self) noexcept

    cdef inline void add(self, Int change) noexcept:
        if change:
            self.trail.add(&self.total, change)
            self.defer()
