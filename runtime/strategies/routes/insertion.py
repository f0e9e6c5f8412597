"""Puts a customer where it costs least. A place is the node that it would follow.

A pickup and its delivery go in together. A customer with other precedences goes between those that it must follow
and precede.
"""

import cython
import numpy as np
from cython.cimports.fzncc.runtime.strategies.routes.fleet import Fleet
from cython.cimports.fzncc.runtime.support.native import Int, Memory, Random, Real
from cython.cimports.libc.math import INFINITY

from fzncc.runtime.strategies.routes.route_problem import RouteProblem

ALL_ARE_NEAR = cython.declare(Int, 110)  # up to so many customers, every place is tried
NEAR = cython.declare(Int, 40)


class Insertion:
    def __init__(self, problem: RouteProblem, fleet: Fleet, random: Random) -> None:
        memory, customers = Memory(), problem.customers
        self.fleet, self.random, self.memory, self.forbidden = fleet, random, memory, problem.forbidden
        open_depots = problem.depots[(problem.guide[np.ix_(problem.depots, customers)] < problem.forbidden).any(axis=1)]
        self.open_depots, self.open_count = memory.view(open_depots), len(open_depots)
        self.is_partial = len(customers) > ALL_ARE_NEAR
        self.near_count = NEAR if self.is_partial else len(customers) - 1
        self.near = memory.view(problem.neighbours(self.near_count))
        self.partners, self.is_tied = (
            memory.view(problem.partners()),
            memory.view(np.isin(range(fleet.size), problem.ties)),
        )
        if len(problem.ties):
            self.precedes = memory.view(problem.precedences())
        self.reached, self.excess = memory.zeros(fleet.limit_count), memory.zeros(fleet.limit_count)

    def insert(self, node: Int) -> None:
        """Unless leaving it out costs less. A delivery waits for its pickup."""
        fleet, partner = self.fleet, self.partners[node]
        if partner >= 0 and self.precedes[partner * fleet.size + node]:
            return
        self.node, self.place, self.price = node, -1, INFINITY
        if self.is_tied[node] and partner < 0:
            try_in_order(self)
        else:
            try_near(self)
        skipping = fleet.guide[node * fleet.size + node]
        if skipping >= self.forbidden or skipping >= self.price:
            fleet.insert(node, self.place)
            if partner >= 0:
                fleet.insert(partner, self.partner_place)


@cython.cfunc
def try_near(search: Insertion) -> cython.void:
    fleet, near = search.fleet, search.near + search.node * search.near_count
    for rank in range(search.near_count):
        if fleet.routes[near[rank]] >= 0:
            try_place(search, near[rank])
            if search.is_partial:
                try_place(search, fleet.before[near[rank]])
    for i in range(search.open_count):
        depot = search.open_depots[i]
        try_place(search, depot)
        if search.is_partial and fleet.lengths[depot]:
            try_place(search, fleet.before[fleet.ends[depot]])
    fleet.work += (search.near_count + search.open_count) * (1 + search.is_partial) * 2 // 3


@cython.cfunc
def try_in_order(search: Insertion) -> cython.void:
    """There is one route only."""
    fleet, node, place = search.fleet, search.node, search.open_depots[0]
    fleet.work += fleet.lengths[place]
    while True:
        if search.precedes[place * fleet.size + node]:
            search.place, search.price = -1, INFINITY
        try_place(search, place)
        place = fleet.after[place]
        if fleet.is_depot[place] or search.precedes[node * fleet.size + place]:
            return


@cython.cfunc
@cython.inline
def try_place(search: Insertion, place: Int) -> cython.void:
    price: Real = search.fleet.detour(search.node, place)
    if price < search.price:
        if search.partners[search.node] >= 0:
            try_pair(search, place)
        else:
            offer(search, place, -1, price + search.fleet.excess_price(search.node, place))


@cython.cfunc
@cython.inline
def offer(search: Insertion, place: Int, partner_place: Int, price: Real) -> cython.void:
    if price < search.price and (search.place < 0 or search.random.uniform() >= search.blink):
        search.place, search.partner_place, search.price = place, partner_place, price


@cython.cfunc
def try_pair(search: Insertion, place: Int) -> cython.void:
    """The pickup goes here, and the delivery at each place from there to the route's end."""
    fleet, size, delivery = search.fleet, search.fleet.size, search.partners[search.node]
    for limit in range(fleet.limit_count):
        search.reached[limit] = fleet.earliest[limit * size + place]
        search.excess[limit] = (
            fleet.excess_up_to[limit * size + place] - fleet.route_excess[limit * size + fleet.routes[place]]
        )
    detour = fleet.detour(search.node, place)
    tail, node, head = place, search.node, fleet.after[place]
    while True:
        advance(search, tail, node)
        price: Real = detour + fleet.guide[node * size + delivery] + fleet.guide[delivery * size + head]
        price -= fleet.guide[node * size + head]
        if price < search.price:
            for limit in range(fleet.limit_count):
                excess = fleet.excess_through(limit, search.reached[limit], node, delivery, head)
                price += fleet.prices[limit] * (search.excess[limit] + excess)
            offer(search, place, node, price)
        if fleet.is_depot[head]:
            return
        tail, node, head = node, head, fleet.after[head]


@cython.cfunc
@cython.inline
def advance(search: Insertion, tail: Int, head: Int) -> cython.void:
    fleet = search.fleet
    fleet.work += 1 + fleet.limit_count // 2
    for limit in range(fleet.limit_count):
        row = limit * fleet.size
        value = max(search.reached[limit] + fleet.steps[(row + tail) * fleet.size + head], fleet.lows[row + head])
        search.reached[limit] = min(value, fleet.highs[row + head])
        search.excess[limit] += value - search.reached[limit]
