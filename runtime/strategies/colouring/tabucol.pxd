cimport cython
from libc.stdint cimport int32_t

from fzncc.runtime.engine.engine cimport Engine
from fzncc.runtime.support.native cimport Flag, IndexSet, Int, Ints, Random


@cython.final
cdef class TabuCol:
    cdef Engine engine
    cdef Random random
    cdef Int count  # of vertices
    cdef Ints starts  # this and the next are the `ConflictGraph`
    cdef Ints neighbours
    cdef Int palette  # how many colours there are at most
    cdef Ints allowed  # for each vertex and each colour of the palette

    cdef Int colour_count  # in use now; also the length of a vertex's row in the next two
    cdef int32_t* clashes  # for each vertex and colour, its neighbours of that colour
    cdef Ints free_at  # likewise, the iteration at which the tabu ends
    cdef Ints colours
    cdef IndexSet conflicted
    cdef Int conflicts  # edges whose ends have one colour
    cdef Int iteration
    cdef Int flat_moves  # in a row, that left the number of conflicts as it was
    cdef Int tenure_spread

    cdef Ints best  # the last of the colourings with the fewest conflicts since `start`
    cdef Int fewest

    cdef void start(self, Ints colours, Int colour_count) noexcept
    cdef void step(self) noexcept

    cdef inline Flag allows(self, Int vertex, Int colour) noexcept:
        return self.allowed[vertex * self.palette + colour]
