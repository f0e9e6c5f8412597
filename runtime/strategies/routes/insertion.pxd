cimport cython

from fzncc.runtime.support.native cimport Flag, Int, Ints, Memory, Random, Real
from fzncc.runtime.strategies.routes.fleet cimport Fleet


@cython.final
cdef class Insertion:
    cdef Fleet fleet
    cdef Random random
    cdef Memory memory
    cdef Int forbidden
    cdef Ints open_depots  # those from which an arc leads to a customer
    cdef Int open_count
    cdef Ints near  # `near_count` customers for each node
    cdef Int near_count
    cdef Flag is_partial  # not every customer is near
    cdef Ints precedes  # by two nodes: whether the first must come before the second; NULL if none must
    cdef Ints partners  # of each node that is tied to just one, which is tied to no other; else -1
    cdef Ints is_tied

    cdef Real blink  # the chance that a place is overlooked
    cdef Int node  # being inserted
    cdef Int place  # the best so far
    cdef Int partner_place
    cdef Real price
    cdef Ints reached  # by limit, as a pair is tried
    cdef Ints excess

    cdef void insert(self, Int node) noexcept
