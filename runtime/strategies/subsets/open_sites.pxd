cimport cython

from fzncc.runtime.engine.engine cimport Engine
from fzncc.runtime.support.native cimport IndexSet, Int, Ints

cdef struct Client:
    Int nearest  # of the open sites, or `site_count` for none
    Int second
    Int nearest_distance
    Int second_distance

cdef struct Exchange:
    Int entering  # or -1
    Int leaving  # or -1
    Int rise  # of the cost


@cython.final
cdef class OpenSites:
    cdef Engine engine
    cdef Int site_count
    cdef Int client_count
    cdef Ints distances  # site by site, and last those of a site that is further than any
    cdef Ints costs
    cdef Ints sizes
    cdef Int budget

    cdef IndexSet opened
    cdef Int spent
    cdef Int cost
    cdef Client* clients
    cdef Ints losses  # of each open site: what its clients would pay more at their second nearest
    cdef Ints regained  # scratch: the part of that which an entering site would save

    cdef void open(self, Int site) noexcept
    cdef void close(self, Int site) noexcept
    cdef Exchange best_exchange(self, Int entering) noexcept
