from fzncc.runtime.support.native cimport Flag, Int, Ints, Memory, Random

cdef struct Ranges:  # a set of integers that is not empty
    Ints ends  # low, high, low, high and so on
    Int length  # of `ends`


cdef Ranges ranges_of(object ends, Memory memory) except *
cdef Flag contains(Ranges ranges, Int value) noexcept
cdef Int at_least(Ranges ranges, Int value) noexcept
cdef Int at_most(Ranges ranges, Int value) noexcept
cdef Int nearest(Ranges ranges, Int value) noexcept
cdef Int size_of(Ranges ranges) noexcept
cdef Int nth_of(Ranges ranges, Int nth) noexcept
cdef Int draw_from(Ranges ranges, Random random) noexcept
