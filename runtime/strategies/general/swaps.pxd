cimport cython

from fzncc.runtime.engine.engine cimport Move
from fzncc.runtime.portfolio.walk cimport Walk
from fzncc.runtime.support.native cimport Flag, Int, Ints, Random


@cython.final
cdef class Swaps:
    cdef Walk walk
    cdef Random random
    cdef Ints values
    cdef Ints order  # the decisions outside the implicit constraints, group by group
    cdef Ints places  # of each decision in `order`, or -1 if it has no partner
    cdef Ints group_starts  # of each decision: where its group stands in `order`
    cdef Ints group_ends
    cdef Flag exist

    cdef Flag propose(self, Move move, Int decision, Int wanted) noexcept
    cdef Int draw_partner(self, Int decision) noexcept
