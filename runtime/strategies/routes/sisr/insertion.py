"""Greedy insertion with blinks: puts a customer where it costs least, but overlooks each place with a small chance.

A pickup and its delivery go in together. A customer with other precedences goes between those that it must follow
and those that it must precede.
"""

import cython
import numpy as np
from cython.cimports.fzncc.runtime.strategies.routes.sisr.fleet import Fleet
from cython.cimports.fzncc.runtime.support.native import Int, Random, Real
from cython.cimports.libc.math import INFINITY

from fzncc.runtime.strategies.routes.problem import RouteProblem


class Insertion:
    def __init__(self, problem: RouteProblem, fleet: Fleet, random: Random) -> None:
        memory = fleet.memory
        self.fleet, self.random = fleet, random
        self.all_are_near = fleet.near_count == fleet.customer_count - 1
        self.has_precedences = memory.view(np.isin(np.arange(fleet.size), problem.precedences))
        if len(problem.precedences):
            self.precedes = memory.view(problem.precedence_closure())
        self.walked_values, self.added_excess = memory.zeros(fleet.limit_count), memory.zeros(fleet.limit_count)

    def insert(self, node: Int) -> None:
        """Insert a customer, unless leaving it out costs less. A delivery is left until its pickup's turn."""
        fleet, partner = self.fleet, self.fleet.partners[node]
        if partner >= 0 and self.precedes[partner * fleet.size + node]:
            return
        self.node = node
        forget_best(self)
        on_any_route: Real = 0
        if fleet.rules.exist:
            on_any_route = fleet.rules.price_routes(node, fleet.route_of)
            fleet.work += fleet.open_count // 2
        if self.has_precedences[node] and partner < 0:
            try_places_in_order(self)
        else:
            try_near_places(self)
        leaving_out = fleet.arc_cost(node, node)
        if leaving_out >= fleet.forbidden_cost or leaving_out >= self.best.price + on_any_route:
            fleet.insert(node, self.best.place)
            if partner >= 0:
                fleet.insert(partner, self.best.delivery_place)


@cython.cfunc
@cython.inline
def forget_best(insertion: Insertion) -> cython.void:
    insertion.best.place, insertion.best.price = -1, INFINITY


@cython.cfunc
def try_near_places(insertion: Insertion) -> cython.void:
    """On both sides of each near customer and of the depots. If all are near, one side of each covers every place."""
    fleet = insertion.fleet
    near = fleet.near + insertion.node * fleet.near_count
    for rank in range(fleet.near_count):
        if fleet.route_of[near[rank]] >= 0:
            try_place(insertion, near[rank])
            if not insertion.all_are_near:
                try_place(insertion, fleet.predecessors[near[rank]])
    for i in range(fleet.open_count):
        route = fleet.open_depots[i]
        try_place(insertion, route)
        if not insertion.all_are_near and fleet.lengths[route]:
            try_place(insertion, fleet.predecessors[fleet.ends[route]])
    tried = (fleet.near_count + fleet.open_count) * (1 if insertion.all_are_near else 2)
    fleet.work += tried * 2 // 3


@cython.cfunc
def try_places_in_order(insertion: Insertion) -> cython.void:
    """From the last node that must come before this one to the first that must come after. There is one route only."""
    fleet, node = insertion.fleet, insertion.node
    place = fleet.open_depots[0]
    fleet.work += fleet.lengths[place]
    while True:
        if insertion.precedes[place * fleet.size + node]:
            forget_best(insertion)
        try_place(insertion, place)
        place = fleet.successors[place]
        if fleet.is_depot[place] or insertion.precedes[node * fleet.size + place]:
            return


@cython.cfunc
@cython.inline
def try_place(insertion: Insertion, place: Int) -> cython.void:
    fleet, node = insertion.fleet, insertion.node
    detour = fleet.detour(place, node, fleet.successors[place]) + fleet.rules.route_prices[fleet.route_of[place]]
    if detour < insertion.best.price:
        if fleet.partners[node] >= 0:
            try_delivery_places(insertion, place)
        else:
            offer(insertion, place, -1, detour + fleet.excess_price(node, place))


@cython.cfunc
@cython.inline
def offer(insertion: Insertion, place: Int, delivery_place: Int, price: Real) -> cython.void:
    """The first place is never overlooked, so that there always is one."""
    best = cython.address(insertion.best)
    if price < best.price and (best.place < 0 or insertion.random.uniform() >= insertion.blink_rate):
        best.place, best.delivery_place, best.price = place, delivery_place, price


@cython.cfunc
def try_delivery_places(insertion: Insertion, place: Int) -> cython.void:
    """With the pickup at this place, try the delivery at each place from there to the route's end."""
    fleet, pickup = insertion.fleet, insertion.node
    delivery = fleet.partners[pickup]
    for number in range(fleet.limit_count):
        limit = fleet.limits + number
        insertion.walked_values[number] = limit.earliest[place]
        insertion.added_excess[number] = limit.excess_up_to[place] - limit.route_excess[fleet.route_of[place]]
    previous, tail, head = place, pickup, fleet.successors[place]
    pickup_detour = fleet.detour(place, pickup, head) + fleet.rules.route_prices[fleet.route_of[place]]
    while True:
        walk_arc(insertion, previous, tail)
        price: Real = pickup_detour + fleet.detour(tail, delivery, head)
        if price < insertion.best.price:
            for number in range(fleet.limit_count):
                limit = fleet.limits + number
                excess = fleet.excess_through(limit, insertion.walked_values[number], tail, delivery, head)
                price += limit.price * (insertion.added_excess[number] + excess)
            offer(insertion, place, tail, price)
        if fleet.is_depot[head]:
            return
        previous, tail, head = tail, head, fleet.successors[head]


@cython.cfunc
@cython.inline
def walk_arc(insertion: Insertion, tail: Int, head: Int) -> cython.void:
    """Carry `walked_values` and `added_excess` over one more arc."""
    fleet = insertion.fleet
    fleet.work += 1 + fleet.limit_count // 2
    for number in range(fleet.limit_count):
        limit = fleet.limits + number
        value = fleet.arrival(limit, insertion.walked_values[number], tail, head)
        insertion.walked_values[number] = min(value, limit.highs[head])
        insertion.added_excess[number] += value - insertion.walked_values[number]
