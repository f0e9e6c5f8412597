cimport cython

from fzncc.runtime.strategies.boxes.layout cimport Box, Layout
from fzncc.runtime.strategies.boxes.skyline cimport Gap, Segment, Skyline
from fzncc.runtime.support.native cimport Flag, Int, Ints

cdef struct Level:
    Gap gap
    Int spare  # the area that may still be lost
    Int missing  # the area of the boxes that are still to be placed
    Int place  # in the order, of the next box to try; the number of boxes stands for giving the gap up
    Int shape  # of that box
    Box* placed  # by the present branch, or NULL
    Int segment_count


@cython.final
cdef class TreeSearch:
    cdef Layout layout
    cdef Skyline skyline
    cdef Ints order
    cdef Level* levels
    cdef Segment* saved  # the skyline of each level
    cdef Int depth  # -1 once all is tried
    cdef Int most_depth

    cdef void start(self, Ints order) noexcept
    cdef Flag step(self) noexcept
