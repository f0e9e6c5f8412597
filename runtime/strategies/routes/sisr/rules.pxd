cimport cython

from fzncc.runtime.support.native cimport Flag, Int, Ints, Memory, Real, Reals


@cython.final
cdef class VehicleRules:
    cdef Memory memory
    cdef Flag exist
    cdef Int size
    cdef Int cost_scale
    cdef Ints open_depots
    cdef Int open_count
    cdef Ints fare_rows  # by depot: where its row begins in the next two
    cdef Ints fare_table
    cdef Ints barred
    # For each node, a stretch of the customers that a rule ties it to:
    cdef Ints first_links
    cdef Ints linked
    cdef Ints must_share  # whether the two must be on one route, and not on two

    cdef Int fares  # of the present routes, in the objective's units
    cdef Int broken  # rules
    cdef Real price  # of a broken rule
    cdef Int times_broken  # iterations with one, since the price was last adjusted
    cdef Reals route_prices  # by depot: what it would cost to put the customer at hand on its route

    cdef Int breaches(self, Int node, Int route, Ints route_of) noexcept
    cdef Real price_routes(self, Int node, Ints route_of) noexcept

    cdef inline Int fare(self, Int node, Int route) noexcept:
        return self.fare_table[self.fare_rows[route] + node]
