"""The ways to write down the same routes: in either direction, and on the vehicles in any order.

A model may allow only one of them, to break the symmetry: `visit[2] < visit[n]`, or `load[v] >= load[v + 1]`. The
specialist ignores that, and finds out by trying which arrangement the engine accepts.
"""

import cython
import numpy as np
from cython.cimports.fzncc.runtime.support.native import Flag, Int, Ints, Memory

from fzncc.runtime.strategies.routes.problem import UNSET, RouteProblem

DIRECTIONS = cython.declare(Int, 3)  # as it is, the lower end first, the higher end first
# What routes are sorted by, rising or falling. After these comes the total of each limit.
FIRST_CUSTOMER = cython.declare(Int, 0)
FIRST_CUSTOMER_EMPTY_LAST = cython.declare(Int, 1)
LEAST_CUSTOMER = cython.declare(Int, 2)
LENGTH = cython.declare(Int, 3)


class Arrangements:
    def __init__(self, problem: RouteProblem) -> None:
        memory = self.memory = Memory()
        self.size, self.is_depot = problem.size, memory.view(np.isin(np.arange(problem.size), problem.depots))
        self.starts, self.route_count = memory.view(np.sort(problem.open_depots)), len(problem.open_depots)
        is_sortable = self.route_count > 1 and problem.has_like_vehicles
        tables = [problem.objective_costs, *[limit.steps for limit in problem.limits]] if is_sortable else []
        self.steps = memory.view(np.array([np.where(table == UNSET, 0, table) for table in tables], np.int64))
        self.direction_count = DIRECTIONS if problem.is_reversible else 1
        self.count = self.direction_count * (1 + 2 * (LENGTH + 1 + len(tables)) * is_sortable)
        self.firsts, self.lasts = memory.zeros(self.route_count), memory.zeros(self.route_count)
        self.ends, self.keys = memory.zeros(self.route_count), memory.zeros(self.route_count)
        self.order = memory.zeros(self.route_count)

    def arrange(self, number: Int, successors: Ints, arranged: Ints) -> None:
        direction, sorting = number % self.direction_count, number // self.direction_count
        for node in range(self.size):
            arranged[node] = successors[node]
        for route in range(self.route_count):
            orient(self, route, direction, successors, arranged)
            key = key_of(self, route, (sorting - 1) // 2, arranged) if sorting else 0
            self.keys[route] = key if sorting % 2 else -key
            place = route
            while place and self.keys[self.order[place - 1]] > self.keys[route]:
                self.order[place] = self.order[place - 1]
                place -= 1
            self.order[place] = route
        for vehicle in range(self.route_count):
            route = self.order[vehicle]
            if self.firsts[route] < 0:
                arranged[self.starts[vehicle]] = self.ends[vehicle]
            else:
                arranged[self.starts[vehicle]], arranged[self.lasts[route]] = self.firsts[route], self.ends[vehicle]


@cython.cfunc
def orient(routes: Arrangements, route: Int, direction: Int, successors: Ints, arranged: Ints) -> cython.void:
    """Note the route's ends, and turn it round if the direction asks for that."""
    first = node = successors[routes.starts[route]]
    last: Int = -1
    while not routes.is_depot[node]:
        last, node = node, successors[node]
    routes.ends[route] = node
    must_turn: Flag = last >= 0 and direction and (first > last) == (direction == 1)
    if must_turn:
        arranged[first], node = node, first
        while node != last:
            arranged[successors[node]], node = node, successors[node]
        first, last = last, first
    routes.firsts[route], routes.lasts[route] = first if last >= 0 else -1, last


@cython.cfunc
def key_of(routes: Arrangements, route: Int, kind: Int, arranged: Ints) -> Int:
    node = routes.firsts[route]
    if kind == FIRST_CUSTOMER or (kind == FIRST_CUSTOMER_EMPTY_LAST and node >= 0):
        return node
    if node < 0:
        return routes.size if kind < LENGTH else 0
    steps = routes.steps + max(0, kind - LENGTH - 1) * routes.size * routes.size
    least, total = node, steps[routes.starts[route] * routes.size + node]
    length: Int = 0
    while not routes.is_depot[node]:
        least, length = min(least, node), length + 1
        total += steps[node * routes.size + arranged[node]]
        node = arranged[node]
    return least if kind == LEAST_CUSTOMER else length if kind == LENGTH else total
