cimport cython

from fzncc.runtime.strategies.boxes.layout cimport Box, Layout, Shape
from fzncc.runtime.support.native cimport Int

cdef struct Segment:  # it ends where the next begins
    Int x
    Int y

cdef struct Gap:
    Int segment
    Int x
    Int y
    Int width
    Int left_wall  # how far the neighbour rises above it; at the frame's side, as far as the frame's top
    Int right_wall


@cython.final
cdef class Skyline:
    cdef Layout layout
    cdef Segment* segments  # and one more at the right side of the frame
    cdef Int count
    cdef Int capacity

    cdef void clear(self) noexcept
    cdef Gap gap_at(self, Int segment) noexcept
    cdef Gap lowest_gap(self) noexcept
    cdef Gap narrowest_valley(self) noexcept
    cdef void place(self, Box* box, Shape* shape, Gap gap, Int x) noexcept
    cdef Int give_up(self, Gap gap) noexcept
