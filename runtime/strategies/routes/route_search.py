"""The base of the strategies that search a tour in arrays of their own, and hand it to the walk to be verified.

A structure may not know every constraint or every part of the objective. That shows when the engine disagrees.
"""

import cython
import numpy as np
from cython.cimports.fzncc.runtime.portfolio.strategy import Strategy
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.support.native import INT_MAX, Flag, Int, Ints, Real, clamp
from cython.cimports.fzncc.runtime.support.ranges import Ranges, contains

from fzncc.runtime.strategies.routes.route_problem import RouteProblem

SHARE_WHILE_RIGHT = cython.declare(Real, 24)
SHARE_IF_MISTAKEN = cython.declare(Real, 2)
LEAST_SHARE = cython.declare(Real, 0.5)
PATIENCE = cython.declare(Int, 4)  # in cycles


class RouteSearch(Strategy):
    def __init__(self, walk: Walk, name: str, problem: RouteProblem) -> None:
        super().__init__(walk, name)
        memory, program, values = self.memory, walk.program, problem.values
        self.size, self.is_sequence, self.weight = len(values), problem.is_sequence, problem.weight
        self.guide, self.costs, self.forbidden = (
            memory.view(problem.guide),
            memory.view(problem.costs),
            problem.forbidden,
        )
        self.typical_change = problem.typical_change()
        self.slots, self.slot_count = memory.view(problem.slots), len(problem.slots)
        self.node_values, self.least_value = memory.view(values), values.min()
        nodes = np.zeros(values.max() - values.min() + 1, np.int64)
        nodes[values - values.min()] = np.arange(len(values))
        self.nodes_by_value = memory.view(nodes)
        releases = problem.releases[problem.releases < walk.decision_count]
        self.releases, self.release_count = memory.view(releases), len(releases)
        self.domain_starts, self.domain_ends = memory.view(program.domain_starts), memory.view(program.domain_ranges)
        self.after, self.assignment = memory.zeros(self.size), memory.zeros(walk.decision_count)
        self.share, self.has_peaks, self.target = SHARE_WHILE_RIGHT, len(problem.peaks) > 0, INT_MAX

    def begin_turn(self) -> None:
        """The other decisions are those of the best solution."""
        source = self.walk.best.values if self.walk.best.exists else self.values
        for decision in range(self.walk.decision_count):
            self.assignment[decision] = source[decision]
        for i in range(self.release_count):
            self.assignment[self.releases[i]] = self.engine.low[self.releases[i]]
        self.is_calibrated = False
        self.share = SHARE_IF_MISTAKEN if self.is_mistaken else SHARE_WHILE_RIGHT
        self.share = max(LEAST_SHARE, self.share / (1 << clamp(self.fruitless_cycles - PATIENCE, 0, 8)))

    def count_cycle(self) -> None:
        """After several cycles of annealing with no better solution, the others get the work, and may prove it best."""
        self.fruitless_cycles = self.fruitless_cycles + 1 if self.walk.best.version == self.seen_version else 0
        self.seen_version = self.walk.best.version

    def read_tour(self, decisions: Ints) -> None:
        """From decisions on which the implicit constraints hold."""
        last: Int = 0 if self.slot_count < self.size else node_at(self, decisions, self.slot_count - 1)
        for i in range(self.slot_count):
            node = node_at(self, decisions, i)
            self.after[last if self.is_sequence else i] = node
            last = node
        if self.slot_count < self.size:
            self.after[last] = 0

    def hand_over(self) -> Flag:
        """Have the walk take `after`, unless the domains do not allow it."""
        node: Int = self.after[0] if self.slot_count < self.size else 0
        self.engine.work += self.size
        for i in range(self.slot_count):
            slot, value = self.slots[i], self.node_values[node if self.is_sequence else self.after[i]]
            node = self.after[node]
            if not allows(self, slot, value):
                return False
            if slot < self.walk.decision_count:
                self.assignment[slot] = value
        self.walk.probes += 1
        return self.walk.load(self.assignment)

    def would_improve(self, guide_total: Int) -> Flag:
        if self.has_peaks or not self.is_calibrated or not self.walk.best.exists:
            return True
        return guide_total < (cython.cast(Real, self.walk.best.objective) - self.offset) * self.weight

    def submit(self, is_feasible: Flag) -> None:
        """Hand `after` over, and see whether the engine agrees with the structure."""
        if not self.hand_over() or self.engine.violated.size:
            self.is_mistaken |= is_feasible
            return
        if self.has_peaks:
            self.is_mistaken |= is_feasible and self.walk.objective() > self.target
            return
        offset = self.walk.objective()
        for node in range(self.size if self.walk.objective_slot >= 0 else 0):
            offset -= self.costs[node * self.size + self.after[node]]
        self.is_mistaken |= not is_feasible or (self.is_calibrated and offset != self.offset)
        self.offset, self.is_calibrated = offset, True


@cython.cfunc
def node_at(search: RouteSearch, decisions: Ints, place: Int) -> Int:
    slot = search.slots[place]
    value = decisions[slot] if slot < search.walk.decision_count else search.engine.low[slot]
    return search.nodes_by_value[value - search.least_value]


@cython.cfunc
def allows(search: RouteSearch, slot: Int, value: Int) -> Flag:
    if slot >= search.walk.decision_count:
        return value == search.engine.low[slot]
    domain = cython.declare(Ranges)
    domain.ends = search.domain_ends + 2 * search.domain_starts[slot]
    domain.length = 2 * (search.domain_starts[slot + 1] - search.domain_starts[slot])
    return contains(domain, value)
