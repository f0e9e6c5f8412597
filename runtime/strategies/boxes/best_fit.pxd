cimport cython

from fzncc.runtime.strategies.boxes.layout cimport Layout
from fzncc.runtime.strategies.boxes.skyline cimport Skyline
from fzncc.runtime.support.native cimport Int, Ints, Random


@cython.final
cdef class BestFit:
    cdef Layout layout
    cdef Skyline skyline
    cdef Random random
    cdef Ints order  # of the boxes; of two that fit equally well, the earlier is placed
    cdef Ints waiting  # the boxes that are not placed, in that order
    cdef Int waiting_count
    cdef Int[2] swapped  # the places in the order that changed last

    cdef void sort(self, double noise) noexcept
    cdef void swap(self) noexcept
    cdef void swap_back(self) noexcept
    cdef Int pack(self) noexcept
