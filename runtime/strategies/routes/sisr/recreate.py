"""Puts the waiting customers back one by one, in an order that changes from one iteration to the next."""

import cython
import numpy as np
from cython.cimports.fzncc.runtime.strategies.routes.sisr.fleet import UNVISITED, Fleet
from cython.cimports.fzncc.runtime.strategies.routes.sisr.insertion import Insertion
from cython.cimports.fzncc.runtime.strategies.routes.sisr.parameters import RANDOM_ORDER_ODDS
from cython.cimports.fzncc.runtime.support.native import Random, Real

from fzncc.runtime.strategies.routes.problem import UNSET, RouteProblem


class Recreate:
    def __init__(self, problem: RouteProblem, fleet: Fleet, random: Random) -> None:
        self.fleet, self.random, self.insertion = fleet, random, Insertion(problem, fleet, random)
        keys = sort_keys_for(problem)
        self.sort_keys, self.sort_count = fleet.memory.view(keys), len(keys)

    def insert_waiting(self, blink_rate: Real) -> None:
        """`blink_rate` is the chance that a place is overlooked."""
        waiting = self.fleet.waiting
        self.insertion.blink_rate = blink_rate
        self.sort_waiting()
        for i in range(waiting.size):
            self.fleet.route_of[waiting.items[i]] = UNVISITED
        for i in range(waiting.size):
            self.insertion.insert(waiting.items[i])
        waiting.size = 0

    def sort_waiting(self) -> None:
        """By insertion, since they are few. Shuffling first breaks the ties."""
        nodes, count = self.fleet.waiting.items, self.fleet.waiting.size
        self.random.shuffle(nodes, count)
        if not self.random.below(RANDOM_ORDER_ODDS):
            return
        keys = self.sort_keys + self.random.below(self.sort_count) * self.fleet.size
        for i in range(1, count):
            place = i
            while place and keys[nodes[place - 1]] > keys[nodes[place]]:
                nodes[place - 1], nodes[place] = nodes[place], nodes[place - 1]
                place -= 1


def sort_keys_for(problem: RouteProblem) -> list[object]:
    """The least key goes first. Those that are hardest to place mostly should, so such keys are listed repeatedly."""
    costs = problem.costs.table
    nearest_first = costs[problem.depots].min(axis=0)
    farthest_first = -nearest_first
    keys = [farthest_first] * 2 + [nearest_first]
    for limit in problem.limits:
        steps = np.where(limit.steps == UNSET, 0, limit.steps)
        largest_first = -(np.median(steps, axis=0) + np.median(steps, axis=1)).astype(np.int64)
        narrowest_window_first = limit.highs - limit.lows
        keys += [largest_first] * 3 + [narrowest_window_first]
    if problem.has_optional_visits:
        greatest_prize_first = -costs.diagonal()
        keys += [greatest_prize_first] * 3
    return keys
