cimport cython

from fzncc.runtime.engine.engine cimport Engine
from fzncc.runtime.support.native cimport Flag, Int, Ints

cdef struct Shape:
    Int value  # of the box's choice
    Int width
    Int height
    Int least_x  # this and the next three bound its lower left corner
    Int most_x
    Int least_y
    Int most_y

cdef struct Box:
    Shape* shapes  # those that take room
    Int shape_count
    Shape* absence  # a shape that takes none, if the box may be left out; else NULL
    Int area  # the least that it needs
    Int twin  # the last box before it with the same shapes, or -1
    Shape* placed  # or NULL
    Int x
    Int y

cdef struct Rectangle:
    Int left
    Int bottom
    Int right
    Int top


@cython.final
cdef class Layout:
    cdef Engine engine
    cdef Box* boxes
    cdef Int count
    cdef Rectangle* obstacles
    cdef Int obstacle_count
    cdef Rectangle bounds  # the largest frame
    cdef Rectangle frame
    cdef Int area  # of the boxes that must be placed
    cdef Int least_width  # of any shape
    cdef Int least_height

    cdef Rectangle extent(self) noexcept
    cdef void mirror(self, Flag is_across) noexcept
    cdef void sort_twins(self, Flag by_x) noexcept

    cdef inline Flag fits(self, Shape* shape, Int x, Int y) noexcept:
        # Within its own bounds, below the top of the frame, and clear of the obstacles.
        if y + shape.height > self.frame.top or not (shape.least_x <= x <= shape.most_x):
            return False
        cdef Rectangle* obstacle
        cdef Int i
        for i in range(self.obstacle_count):
            obstacle = self.obstacles + i
            if x < obstacle.right and obstacle.left < x + shape.width:
                if y < obstacle.top and obstacle.bottom < y + shape.height:
                    return False
        return shape.least_y <= y <= shape.most_y
