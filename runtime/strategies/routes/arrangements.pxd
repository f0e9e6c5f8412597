cimport cython

from fzncc.runtime.support.native cimport Flag, Int, Ints, Memory


@cython.final
cdef class Arrangements:
    cdef Memory memory
    cdef Int size
    cdef Ints is_depot
    cdef Ints starts  # the depots at which a route can start
    cdef Int route_count
    cdef Ints steps  # of each limit, by tail and head
    cdef Int direction_count
    cdef Int count  # of arrangements; number 0 changes nothing

    # By route, as the tour has them:
    cdef Ints firsts  # customer, or -1
    cdef Ints lasts
    cdef Ints ends  # depot
    cdef Ints keys
    cdef Ints order

    cdef void arrange(self, Int number, Ints successors, Ints arranged) noexcept
