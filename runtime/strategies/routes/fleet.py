"""Routes as linked lists, which know in constant time what an insertion would cost.

A value that passes its bound is put back to it, and the difference counts as excess. So one late arrival or overload
is counted once, and the excess of two joined parts of a route follows from what each part knows.
"""

import cython
import numpy as np
from cython.cimports.fzncc.runtime.support.native import Flag, IndexSet, Int, Ints, Memory, Real, Trail

from fzncc.runtime.strategies.routes.route_problem import RouteProblem


class Fleet:
    def __init__(self, problem: RouteProblem, first_price: float) -> None:
        memory = self.memory = Memory()
        size = self.size = len(problem.values)
        self.trail, self.changed, self.guide = Trail(), IndexSet(size), memory.view(problem.guide)
        self.after, self.before, self.routes = memory.zeros(size), memory.zeros(size), memory.zeros(size)
        self.lengths, self.ends = memory.zeros(size), memory.zeros(size)
        self.is_depot = memory.view(np.isin(np.arange(size), problem.depots))
        count = self.limit_count = len(problem.steps)
        self.steps, self.lows, self.highs = (
            memory.view(problem.steps),
            memory.view(problem.lows),
            memory.copy(problem.highs),
        )
        self.earliest, self.latest = memory.copy(problem.lows), memory.copy(problem.highs)
        self.excess_up_to, self.excess_from = memory.zeros(count * size), memory.zeros(count * size)
        self.route_excess, self.excess, self.prices = (
            memory.zeros(count * size),
            memory.zeros(count),
            memory.reals(count),
        )
        for limit in range(self.limit_count):
            self.prices[limit] = first_price

    def load(self, after: Ints) -> None:
        """A cycle through the depots, in which a node that is left out is its own successor."""
        self.total = 0
        for node in range(self.size):
            self.after[node], self.before[after[node]], self.routes[node] = after[node], node, -1
            self.total += self.guide[node * self.size + after[node]]
        for depot in range(self.size):
            if self.is_depot[depot]:
                self.routes[depot], self.lengths[depot], node = depot, 0, after[depot]
                while not self.is_depot[node]:
                    self.routes[node], node = depot, after[node]
                    self.lengths[depot] += 1
                self.ends[depot] = node
                self.refresh(depot)
        self.keep()

    def lower_first_limit(self, node: Int, high: Int) -> None:
        """The caller loads the routes again."""
        self.highs[node] = self.latest[node] = min(self.highs[node], high)

    def remove(self, node: Int) -> None:
        """The caller refreshes the route."""
        place, route = self.before[node], self.routes[node]
        link(self, place, self.after[node])
        link(self, node, node)
        self.trail.write(self.routes + node, -1)
        self.trail.add(self.lengths + route, -1)
        self.changed.add(route)

    def insert(self, node: Int, place: Int) -> None:
        route = self.routes[place]
        link(self, node, self.after[place])
        link(self, place, node)
        self.trail.write(self.routes + node, route)
        self.trail.add(self.lengths + route, 1)
        self.changed.add(route)
        self.refresh(route)

    def refresh(self, route: Int) -> None:
        self.work += self.limit_count * (self.lengths[route] + 2)
        for limit in range(self.limit_count):
            excess = sweep_forward(self, limit, route)
            sweep_backward(self, limit, route)
            self.excess[limit] += excess - self.route_excess[limit * self.size + route]
            self.route_excess[limit * self.size + route] = excess

    def excess_price(self, node: Int, place: Int) -> Real:
        """What an insertion after `place` would add to the price of the excess."""
        price: Real = 0
        for limit in range(self.limit_count):
            row = limit * self.size
            excess = self.excess_through(limit, self.earliest[row + place], place, node, self.after[place])
            excess += self.excess_up_to[row + place] - self.route_excess[row + self.routes[place]]
            price += self.prices[limit] * excess
        return price

    def energy(self) -> Real:
        energy: Real = self.total
        for limit in range(self.limit_count):
            energy += self.prices[limit] * self.excess[limit]
        return energy

    def is_within_limits(self) -> Flag:
        for limit in range(self.limit_count):  # noqa: SIM110
            if self.excess[limit]:
                return False
        return True

    def keep(self) -> None:
        self.trail.top = self.trail.bottom
        self.changed.clear()

    def undo(self) -> None:
        self.trail.undo()
        for i in range(self.changed.size):
            self.refresh(self.changed.items[i])
        self.changed.clear()


@cython.cfunc
@cython.inline
def link(fleet: Fleet, tail: Int, head: Int) -> cython.void:
    row = fleet.guide + tail * fleet.size
    fleet.trail.add(cython.address(fleet.total), row[head] - row[fleet.after[tail]])
    fleet.trail.write(fleet.after + tail, head)
    fleet.trail.write(fleet.before + head, tail)


@cython.cfunc
@cython.inline
def sweep_forward(fleet: Fleet, limit: Int, route: Int) -> Int:
    """Returns the route's excess."""
    row, node = limit * fleet.size, route
    value = fleet.lows[row + route]
    excess: Int = 0
    while True:
        head = fleet.after[node]
        value = max(value + fleet.steps[(row + node) * fleet.size + head], fleet.lows[row + head])
        if value > fleet.highs[row + head]:
            excess, value = excess + value - fleet.highs[row + head], fleet.highs[row + head]
        if fleet.is_depot[head]:
            return excess
        fleet.earliest[row + head], fleet.excess_up_to[row + head], node = value, excess, head


@cython.cfunc
@cython.inline
def sweep_backward(fleet: Fleet, limit: Int, route: Int) -> cython.void:
    row, head = limit * fleet.size, fleet.ends[route]
    value, node = fleet.highs[row + head], fleet.before[head]
    excess: Int = 0
    while not fleet.is_depot[node]:
        value = min(value - fleet.steps[(row + node) * fleet.size + head], fleet.highs[row + node])
        if value < fleet.lows[row + node]:
            excess, value = excess + fleet.lows[row + node] - value, fleet.lows[row + node]
        fleet.latest[row + node], fleet.excess_from[row + node] = value, excess
        head, node = node, fleet.before[node]
