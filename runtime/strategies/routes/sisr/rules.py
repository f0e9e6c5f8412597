"""What depends on a customer's route and not on its place there: a vehicle's fare or ban, and whom it rides with."""

import cython
import numpy as np
from cython.cimports.fzncc.runtime.support.native import Int, Ints, Memory, Real
from cython.cimports.libc.math import INFINITY

from fzncc.runtime.strategies.routes.problem import BARRED, RouteProblem

FIRST_PRICE = cython.declare(Real, 10)  # typical changes for a broken rule; it adapts from there


class VehicleRules:
    def __init__(self, problem: RouteProblem) -> None:
        memory = self.memory = Memory()
        size = self.size = problem.size
        self.exist = len(problem.fares) + len(problem.apart) + len(problem.together) > 0
        self.cost_scale, self.price = problem.costs.scale, FIRST_PRICE * problem.typical_change
        self.open_depots, self.open_count = memory.view(problem.open_depots), len(problem.open_depots)
        fares = np.concatenate([np.zeros((1, size), np.int64), problem.fares])  # the first row is for all other depots
        fare_rows = np.zeros(size, np.int64)
        fare_rows[problem.fare_depots] = size * np.arange(1, len(fares))
        self.fare_rows, self.barred = memory.view(fare_rows), memory.view(fares == BARRED)
        self.fare_table = memory.view(np.where(fares == BARRED, 0, fares))

        pairs = np.concatenate([problem.apart, problem.together])
        pairs, must_share = (
            np.concatenate([pairs, pairs[:, ::-1]]),
            np.tile(np.arange(len(pairs)) >= len(problem.apart), 2),
        )
        order = np.argsort(pairs[:, 0], kind="stable")
        self.first_links = memory.view(np.searchsorted(pairs[order, 0], np.arange(size + 1)))
        self.linked, self.must_share = memory.view(pairs[order, 1]), memory.view(must_share[order])
        self.route_prices = memory.reals(size)

    def breaches(self, node: Int, route: Int, route_of: Ints) -> Int:
        """The rules that a customer breaks on that route. One with a customer that is on no route is not broken."""
        count = self.barred[self.fare_rows[route] + node]
        for link in range(self.first_links[node], self.first_links[node + 1]):
            other_route = route_of[self.linked[link]]
            if other_route >= 0 and (other_route != route if self.must_share[link] else other_route == route):
                count += 1
        return count

    def price_routes(self, node: Int, route_of: Ints) -> Real:
        """Fill `route_prices`, less the least of them, which is returned."""
        elsewhere: Real = 0  # what every route pays, and the route of a companion gets back
        for i in range(self.open_count):
            route = self.open_depots[i]
            self.route_prices[route] = self.fare(node, route) * self.cost_scale
            self.route_prices[route] += self.price * self.barred[self.fare_rows[route] + node]
        for link in range(self.first_links[node], self.first_links[node + 1]):
            other_route = route_of[self.linked[link]]
            if other_route >= 0:
                self.route_prices[other_route] += -self.price if self.must_share[link] else self.price
                elsewhere += self.price * self.must_share[link]
        least: Real = INFINITY
        for i in range(self.open_count):
            least = min(least, self.route_prices[self.open_depots[i]])
        for i in range(self.open_count):
            self.route_prices[self.open_depots[i]] -= least
        return least + elsewhere
