"""Removes strings of customers near a random one, and puts each back where it costs least.

This follows the slack induction by string removals of Christiaens and Vanden Berghe.
"""

import cython
import numpy as np
from cython.cimports.fzncc.runtime.strategies.routes.fleet import Fleet
from cython.cimports.fzncc.runtime.strategies.routes.insertion import Insertion
from cython.cimports.fzncc.runtime.support.native import Flag, Int, Memory, Random, Real, Stack

from fzncc.runtime.strategies.routes.route_problem import UNSET, RouteProblem

LONGEST_STRING = cython.declare(Int, 10)
WAITING = cython.declare(Int, -2)  # in place of a route, so that a customer is not taken twice


class Ruin:
    def __init__(self, problem: RouteProblem, fleet: Fleet, random: Random) -> None:
        self.fleet, self.random, self.memory, self.waiting = fleet, random, Memory(), Stack()
        self.insertion = Insertion(problem, fleet, random)
        self.customers, self.customer_count = self.memory.view(problem.customers), len(problem.customers)
        orders = sort_keys(problem)
        self.orders, self.order_count = self.memory.view(orders), len(orders)

    def remove_strings(self, mean_count: Int) -> None:
        """Customers that are left out, and near, also get another chance."""
        fleet, search = self.fleet, self.insertion
        used: Int = 0
        for i in range(search.open_count):
            used += fleet.lengths[search.open_depots[i]] > 0
        longest = max(1, min(LONGEST_STRING, mean_count, self.customer_count // max(used, 1)))
        strings = 1 + cython.cast(Int, self.random.uniform() * (4.0 * mean_count / (1 + longest) - 1))
        may_repeat: Flag = strings > used
        seed = self.customers[self.random.below(self.customer_count)]
        for rank in range(-1, search.near_count):
            node = seed if rank < 0 else search.near[seed * search.near_count + rank]
            route = fleet.routes[node]
            if route >= 0 and (may_repeat or not fleet.changed.has(route)):
                remove_string(self, node, 1 + self.random.below(min(longest, fleet.lengths[route])))
                strings -= 1
            elif route == -1:
                wait(self, node)
            if not strings:
                break
        for i in range(self.waiting.size):
            partner = search.partners[self.waiting.items[i]]
            if partner >= 0 and fleet.routes[partner] >= 0:
                fleet.remove(partner)
                wait(self, partner)
        for i in range(fleet.changed.size):
            fleet.refresh(fleet.changed.items[i])

    def recreate(self, blink: Real) -> None:
        """`blink` is the chance that a place is overlooked."""
        self.insertion.blink = blink
        sort_waiting(self)
        for i in range(self.waiting.size):
            self.fleet.routes[self.waiting.items[i]] = -1
        for i in range(self.waiting.size):
            self.insertion.insert(self.waiting.items[i])
        self.waiting.size = 0


def sort_keys(problem: RouteProblem) -> list[object]:
    """Far from a depot first, or near; large first; urgent first; the greatest loss if left out first."""
    reach = problem.guide[problem.depots].min(axis=0)
    keys = [-reach, -reach, reach]
    for steps, lows, highs in zip(problem.steps, problem.lows, problem.highs, strict=True):
        size = np.median(np.where(steps == UNSET, 0, steps), axis=0) + np.median(
            np.where(steps == UNSET, 0, steps), axis=1
        )
        keys += [-size.astype(np.int64)] * 3 + [highs - lows]
    if (problem.guide.diagonal() < problem.forbidden).any():
        keys += [-problem.guide.diagonal()] * 3
    return keys


@cython.cfunc
def wait(ruin: Ruin, node: Int) -> cython.void:
    ruin.fleet.routes[node] = WAITING
    ruin.waiting.push(node)


@cython.cfunc
def remove_string(ruin: Ruin, node: Int, length: Int) -> cython.void:
    """Around the node. Half of the time some customers in the middle stay."""
    fleet, random = ruin.fleet, ruin.random
    spare = fleet.lengths[fleet.routes[node]] - length
    kept: Int = 1 + random.below(min(spare, LONGEST_STRING)) if spare and length > 1 and random.below(2) else 0
    start, end = node, node
    ahead = random.below(length + kept)
    for i in range(length + kept - 1):
        if fleet.is_depot[fleet.before[start]] or (i < ahead and not fleet.is_depot[fleet.after[end]]):
            end = fleet.after[end]
        else:
            start = fleet.before[start]
    gap = 1 + random.below(length - 1) if kept else length
    for i in range(length + kept):
        following = fleet.after[start]
        if not gap <= i < gap + kept:
            fleet.remove(start)
            wait(ruin, start)
        start = following


@cython.cfunc
def sort_waiting(ruin: Ruin) -> cython.void:
    nodes = ruin.waiting.items
    ruin.random.shuffle(nodes, ruin.waiting.size)
    if not ruin.random.below(3):
        return
    keys = ruin.orders + ruin.random.below(ruin.order_count) * ruin.fleet.size
    for i in range(1, ruin.waiting.size):
        j = i
        while j and keys[nodes[j - 1]] > keys[nodes[j]]:
            nodes[j - 1], nodes[j] = nodes[j], nodes[j - 1]
            j -= 1
