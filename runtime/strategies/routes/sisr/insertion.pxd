cimport cython

from fzncc.runtime.strategies.routes.sisr.fleet cimport Fleet
from fzncc.runtime.support.native cimport Flag, Int, Ints, Random, Real

cdef struct Placement:
    Int place  # the node to follow, or -1 while none was found
    Int delivery_place  # likewise for a pickup's delivery
    Real price  # the detour, and what it adds to the price of the excess


@cython.final
cdef class Insertion:
    cdef Fleet fleet
    cdef Random random
    cdef Flag all_are_near
    cdef Ints has_precedences  # by node
    cdef Ints precedes  # by two nodes: whether the first must come before the second; NULL if none must
    cdef Real blink_rate  # the chance that a place is overlooked

    cdef Int node  # being inserted
    cdef Placement best  # so far
    # By limit, as the route is walked from a pickup's place:
    cdef Ints walked_values
    cdef Ints added_excess

    cdef void insert(self, Int node) noexcept
