from fzncc.runtime.engine.engine cimport Move
from fzncc.runtime.support.native cimport Flag, Int, Ints
from fzncc.runtime.neighbourhoods.neighbourhood cimport Neighbourhood


cdef class Cycle(Neighbourhood):
    cdef Int size
    cdef Int first
    cdef Ints slots  # of each node's successor
    cdef Ints nodes  # of each decision
    cdef Ints after  # of each node
    cdef Ints before_hints
    cdef Ints witness
    cdef Ints near  # `near_count` nodes for each node, the cheapest arc first
    cdef Int near_count
    cdef Ints is_depot
    cdef Flag may_skip
    cdef Flag is_sparse

    cdef Move edits  # nodes and their new successors
    cdef Flag is_legal  # the domains have every arc among the edits
    cdef Ints marks  # equal to `stamp` for the nodes that the edits name
    cdef Int stamp
    cdef Ints trial

    cdef Int before(self, Int node) noexcept
    cdef Flag allows(self, Int node, Int successor) noexcept
    cdef Int draw_successor(self, Int node) noexcept
    cdef void begin(self) noexcept
    cdef void link(self, Int node, Int successor) noexcept
    cdef Flag edit(self, Int node, Int successor) noexcept
    cdef Flag eject(self, Int node, Int successor) noexcept
    cdef Flag is_one_cycle(self, Ints after) noexcept
    cdef void adopt_edits(self) noexcept
    cdef void chain_nodes(self) noexcept
