cimport cython

from fzncc.runtime.strategies.routes.sisr.rules cimport VehicleRules
from fzncc.runtime.support.native cimport Flag, IndexSet, Int, Ints, Memory, Real, Stack, Trail

cdef enum:  # in place of a route
    UNVISITED = -1
    WAITING = -2  # the ruin took it out, and it has yet to be put back

cdef struct Limit:
    # As in `LimitTable`:
    Ints steps
    Ints lows
    Ints highs
    # By node:
    Ints earliest  # the value that it has
    Ints latest  # the greatest value that it could have without more excess after it
    Ints excess_up_to  # on its route, itself included
    Ints excess_from  # likewise, if it had its latest value
    Ints route_excess  # of the route that starts at it
    Int excess  # of all routes
    Real price  # of one unit of excess
    Int times_exceeded  # iterations with some excess, since the price was last adjusted


@cython.final
cdef class Fleet:
    cdef Memory memory
    cdef Int work  # that the engine has not been charged yet

    # What does not change:
    cdef Int size
    cdef Ints costs
    cdef Int forbidden_cost
    cdef Ints is_depot
    cdef Ints depots
    cdef Int depot_count
    cdef Ints open_depots
    cdef Int open_count
    cdef Ints customers
    cdef Int customer_count
    cdef Ints near  # a row of `near_count` customers for each node
    cdef Int near_count
    cdef Ints partners  # of a pickup its delivery, and the reverse; else -1

    # A route is known by the depot that it starts from.
    cdef Ints successors
    cdef Ints predecessors
    cdef Ints route_of
    cdef Ints lengths  # of each route, in customers
    cdef Ints ends  # of each route, the depot that it leads to
    cdef Int cost  # of all arcs and fares
    cdef VehicleRules rules
    cdef Limit* limits
    cdef Int limit_count
    cdef Stack waiting  # the customers that the ruin took out

    cdef Trail trail  # for `undo`
    cdef IndexSet changed_routes  # since the last `keep`

    cdef void load(self, Ints successors) noexcept
    cdef void tighten_first_limit(self, Int node, Int high) noexcept
    cdef void remove(self, Int node) noexcept
    cdef void insert(self, Int node, Int place) noexcept
    cdef void refresh(self, Int route) noexcept
    cdef Real excess_price(self, Int node, Int place) noexcept
    cdef Real penalised_cost(self) noexcept
    cdef Flag is_feasible(self) noexcept
    cdef void keep(self) noexcept
    cdef void undo(self) noexcept

    cdef inline Int arc_cost(self, Int tail, Int head) noexcept:
        return self.costs[tail * self.size + head]

    cdef inline Int step(self, Limit* limit, Int tail, Int head) noexcept:
        return limit.steps[tail * self.size + head]

    cdef inline Int arrival(self, Limit* limit, Int value, Int tail, Int head) noexcept:
        # The value at the head of an arc, given that at its tail. It may be above the head's bound.
        return max(value + self.step(limit, tail, head), limit.lows[head])

    cdef inline Int detour(self, Int tail, Int node, Int head) noexcept:
        # What it costs to visit a node between two others.
        return self.arc_cost(tail, node) + self.arc_cost(node, head) - self.arc_cost(tail, head)

    cdef inline Int excess_through(self, Limit* limit, Int value, Int tail, Int node, Int head) noexcept:
        # The excess from `node` to the route's end, if it is put between two others and the tail has that value.
        value = self.arrival(limit, value, tail, node)
        cdef Int excess = max(0, value - limit.highs[node])
        value += self.step(limit, node, head) - excess
        return excess + max(0, value - limit.latest[head]) + limit.excess_from[head]
