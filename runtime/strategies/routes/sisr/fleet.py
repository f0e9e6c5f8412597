"""Routes as linked lists, which know in constant time what an insertion would cost.

A value that passes its bound is put back to the bound, and the difference counts as *excess*. For time windows this is
known as time warp: a vehicle that arrives at 14 where the window closes at 10 has an excess of 4, and goes on as if it
were 10. So one late arrival or overload is counted once, and the excess of two joined parts of a route follows from
what each part knows.
"""

import cython
import numpy as np
from cython.cimports.fzncc.runtime.strategies.routes.sisr.fleet import UNVISITED, Limit
from cython.cimports.fzncc.runtime.strategies.routes.sisr.parameters import MOST_CUSTOMERS_ALL_NEAR, NEAR_COUNT
from cython.cimports.fzncc.runtime.strategies.routes.sisr.rules import VehicleRules
from cython.cimports.fzncc.runtime.support.native import Flag, IndexSet, Int, Ints, Memory, Real, Stack, Trail

from fzncc.runtime.strategies.routes.problem import RouteProblem


class Fleet:
    """A *place* for a customer is the node that it would follow. Changes can be undone back to the last `keep`."""

    def __init__(self, problem: RouteProblem) -> None:
        memory = self.memory = Memory()
        size = self.size = problem.size
        self.costs, self.forbidden_cost = memory.view(problem.costs.table), problem.costs.forbidden
        self.is_depot = memory.view(np.isin(np.arange(size), problem.depots))
        self.depots, self.depot_count = memory.view(problem.depots), len(problem.depots)
        self.open_depots, self.open_count = memory.view(problem.open_depots), len(problem.open_depots)
        self.customers, self.customer_count = memory.view(problem.customers), len(problem.customers)
        self.near_count = NEAR_COUNT if self.customer_count > MOST_CUSTOMERS_ALL_NEAR else self.customer_count - 1
        self.near = memory.view(problem.near_customers(self.near_count))
        self.partners, self.rules = memory.view(problem.partners()), VehicleRules(problem)

        self.successors, self.predecessors = memory.zeros(size), memory.zeros(size)
        self.route_of, self.lengths, self.ends = memory.zeros(size), memory.zeros(size), memory.zeros(size)
        self.waiting, self.trail, self.changed_routes = Stack(), Trail(), IndexSet(size)

        self.limit_count = len(problem.limits)
        self.limits = cython.cast(cython.pointer[Limit], memory.allocate(self.limit_count, cython.sizeof(Limit)))
        for number in range(self.limit_count):
            limit, table = self.limits + number, problem.limits[number]
            limit.steps = memory.view(table.steps)
            limit.lows, limit.highs = memory.view(table.lows), memory.copy(table.highs)
            limit.earliest, limit.latest = memory.copy(table.lows), memory.copy(table.highs)
            limit.excess_up_to, limit.excess_from = memory.zeros(size), memory.zeros(size)
            limit.route_excess = memory.zeros(size)
            limit.price = problem.typical_change

    def load(self, successors: Ints) -> None:
        """Take a giant tour through all depots."""
        self.cost = self.rules.fares = self.rules.broken = 0
        for node in range(self.size):
            self.successors[node] = successors[node]
            self.predecessors[successors[node]] = node
            self.route_of[node] = UNVISITED
            self.cost += self.arc_cost(node, successors[node])
        for i in range(self.depot_count):
            route = self.depots[i]
            self.route_of[route], self.lengths[route] = route, 0
            node = successors[route]
            while not self.is_depot[node]:
                count_rules(self, node, route, 1)
                self.route_of[node] = route
                self.lengths[route] += 1
                node = successors[node]
            self.ends[route] = node
            self.refresh(route)
        self.keep()

    def tighten_first_limit(self, node: Int, high: Int) -> None:
        """The caller then loads the routes again."""
        limit = self.limits
        limit.highs[node] = limit.latest[node] = min(limit.highs[node], high)

    def remove(self, node: Int) -> None:
        """The caller then refreshes the route, once for all that it removes."""
        route = self.route_of[node]
        count_rules(self, node, route, -1)
        link(self, self.predecessors[node], self.successors[node])
        link(self, node, node)
        self.trail.write(self.route_of + node, UNVISITED)
        self.trail.add(self.lengths + route, -1)
        self.changed_routes.add(route)

    def insert(self, node: Int, place: Int) -> None:
        route = self.route_of[place]
        count_rules(self, node, route, 1)
        link(self, node, self.successors[place])
        link(self, place, node)
        self.trail.write(self.route_of + node, route)
        self.trail.add(self.lengths + route, 1)
        self.changed_routes.add(route)
        self.refresh(route)

    def refresh(self, route: Int) -> None:
        """Work out the values and the excess of each limit along a route."""
        self.work += self.limit_count * (self.lengths[route] + 2)
        for number in range(self.limit_count):
            limit = self.limits + number
            excess = sweep_forward(self, limit, route)
            sweep_backward(self, limit, route)
            limit.excess += excess - limit.route_excess[route]
            limit.route_excess[route] = excess

    def excess_price(self, node: Int, place: Int) -> Real:
        """What an insertion would add to the price of the excess."""
        price: Real = 0
        for number in range(self.limit_count):
            limit = self.limits + number
            excess = limit.excess_up_to[place]
            excess += self.excess_through(limit, limit.earliest[place], place, node, self.successors[place])
            price += limit.price * (excess - limit.route_excess[self.route_of[place]])
        return price

    def penalised_cost(self) -> Real:
        """The cost of the arcs and the price of the excess, which is what the search minimises."""
        cost: Real = self.cost + self.rules.price * self.rules.broken
        for number in range(self.limit_count):
            cost += self.limits[number].price * self.limits[number].excess
        return cost

    def is_feasible(self) -> Flag:
        """As far as the tables know: no forbidden arc, no excess, and no broken rule."""
        for number in range(self.limit_count):
            if self.limits[number].excess:
                return False
        return not self.rules.broken and self.cost - self.rules.fares * self.rules.cost_scale < self.forbidden_cost // 2

    def keep(self) -> None:
        self.trail.top = self.trail.bottom
        self.changed_routes.clear()

    def undo(self) -> None:
        self.trail.undo()
        for i in range(self.changed_routes.size):
            self.refresh(self.changed_routes.items[i])
        self.changed_routes.clear()


@cython.cfunc
@cython.inline
def count_rules(fleet: Fleet, node: Int, route: Int, sign: Int) -> cython.void:
    """As a customer joins a route, or with the sign -1 leaves it."""
    rules = fleet.rules
    if rules.exist:
        fare = sign * rules.fare(node, route)
        fleet.trail.add(cython.address(rules.fares), fare)
        fleet.trail.add(cython.address(fleet.cost), fare * rules.cost_scale)
        fleet.trail.add(cython.address(rules.broken), sign * rules.breaches(node, route, fleet.route_of))


@cython.cfunc
@cython.inline
def link(fleet: Fleet, tail: Int, head: Int) -> cython.void:
    rise = fleet.arc_cost(tail, head) - fleet.arc_cost(tail, fleet.successors[tail])
    fleet.trail.add(cython.address(fleet.cost), rise)
    fleet.trail.write(fleet.successors + tail, head)
    fleet.trail.write(fleet.predecessors + head, tail)


@cython.cfunc
@cython.inline
def sweep_forward(fleet: Fleet, limit: cython.pointer[Limit], route: Int) -> Int:
    """Set `earliest` and `excess_up_to` of the route's customers, and return its excess."""
    node, value = route, limit.lows[route]
    excess: Int = 0
    while True:
        head = fleet.successors[node]
        value = fleet.arrival(limit, value, node, head)
        if value > limit.highs[head]:
            excess += value - limit.highs[head]
            value = limit.highs[head]
        if fleet.is_depot[head]:
            return excess
        limit.earliest[head], limit.excess_up_to[head] = value, excess
        node = head


@cython.cfunc
@cython.inline
def sweep_backward(fleet: Fleet, limit: cython.pointer[Limit], route: Int) -> cython.void:
    """Set `latest` and `excess_from` of the route's customers."""
    head = fleet.ends[route]
    node, value = fleet.predecessors[head], limit.highs[head]
    excess: Int = 0
    while not fleet.is_depot[node]:
        value = min(value - fleet.step(limit, node, head), limit.highs[node])
        if value < limit.lows[node]:
            excess += limit.lows[node] - value
            value = limit.lows[node]
        limit.latest[node], limit.excess_from[node] = value, excess
        head, node = node, fleet.predecessors[node]
