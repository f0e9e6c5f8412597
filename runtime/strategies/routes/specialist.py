"""The base of the strategies that search a tour in tables of their own, and hand it to the walk to be verified."""

import cython
import numpy as np
from cython.cimports.fzncc.runtime.portfolio.strategy import Strategy
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.support.native import INT_MAX, Flag, Int, Ints, Real, clamp
from cython.cimports.fzncc.runtime.support.ranges import Ranges, contains

from fzncc.runtime.strategies.routes.problem import RouteProblem

# Shares of the work, where a general strategy has 1.
FULL_SHARE = cython.declare(Real, 24)  # about nine tenths, since nothing else comes near it on a plain structure
CONTRADICTED_SHARE = cython.declare(Real, 2)  # the tables lack something that the general strategies see
LEAST_SHARE = cython.declare(Real, 0.5)  # it keeps trying, as a longer cycle may still gain
PATIENCE = cython.declare(Int, 4)  # cycles with no better solution; each further one halves the share
MOST_HALVINGS = cython.declare(Int, 8)  # enough to reach the least share


class RouteSpecialist(Strategy):
    """The tables may lack a constraint or a part of the objective. That shows when the engine disagrees with them."""

    def __init__(self, walk: Walk, name: str, problem: RouteProblem) -> None:
        super().__init__(walk, name)
        memory = self.memory
        self.size, self.is_sequence = problem.size, problem.is_sequence
        self.costs, self.objective_costs = memory.view(problem.costs.table), memory.view(problem.objective_costs)
        self.cost_scale, self.forbidden_cost = problem.costs.scale, problem.costs.forbidden
        self.typical_change = problem.typical_change
        self.slots, self.slot_count = memory.view(problem.slots), len(problem.slots)
        releases = problem.releases[problem.releases < walk.decision_count]
        self.releases, self.release_count = memory.view(releases), len(releases)

        values = problem.node_values
        nodes_by_value = np.zeros(values.max() - values.min() + 1, np.int64)
        nodes_by_value[values - values.min()] = np.arange(len(values))
        self.node_values, self.least_value = memory.view(values), values.min()
        self.nodes_by_value = memory.view(nodes_by_value)
        self.domain_starts = memory.view(walk.program.domain_starts)
        self.domain_ranges = memory.view(walk.program.domain_ranges)

        self.successors, self.assignment = memory.zeros(self.size), memory.zeros(walk.decision_count)
        self.has_peaks, self.target = len(problem.peaks) > 0, INT_MAX
        self.share = FULL_SHARE

    def begin_turn(self) -> None:
        """Take the other decisions from the best solution, with no visit delayed, and set the share."""
        source = self.walk.best.values if self.walk.best.exists else self.values
        for decision in range(self.walk.decision_count):
            self.assignment[decision] = source[decision]
        for i in range(self.release_count):
            self.assignment[self.releases[i]] = self.engine.low[self.releases[i]]
        self.knows_offset = False
        share = CONTRADICTED_SHARE if self.is_contradicted else FULL_SHARE
        halvings = clamp(self.fruitless_cycles - PATIENCE, 0, MOST_HALVINGS)
        self.share = max(LEAST_SHARE, share / (1 << halvings))

    def count_cycle(self) -> None:
        """After several cycles of annealing with no better solution, the others get the work, and may prove it best."""
        self.fruitless_cycles = self.fruitless_cycles + 1 if self.walk.best.version == self.seen_version else 0
        self.seen_version = self.walk.best.version

    def read_tour(self, decisions: Ints) -> None:
        """Fill `successors` from decisions on which the implicit constraints hold."""
        if not self.is_sequence:
            for node in range(self.size):
                self.successors[node] = node_in(self, decisions, node)
            return
        closing: Int = 0 if self.slot_count < self.size else node_in(self, decisions, self.slot_count - 1)
        previous = closing
        for position in range(self.slot_count):
            self.successors[previous] = node_in(self, decisions, position)
            previous = self.successors[previous]
        if self.slot_count < self.size:
            self.successors[previous] = closing

    def hand_over(self) -> Flag:
        """Have the walk take the tour in `successors`. False if the domains do not allow it."""
        next_in_sequence: Int = self.successors[0] if self.slot_count < self.size else 0
        self.engine.work += self.size
        for i in range(self.slot_count):
            slot = self.slots[i]
            value = self.node_values[next_in_sequence if self.is_sequence else self.successors[i]]
            next_in_sequence = self.successors[next_in_sequence]
            if not allows(self, slot, value):
                return False
            if slot < self.walk.decision_count:
                self.assignment[slot] = value
        self.walk.probes += 1
        return self.walk.load(self.assignment)

    def would_improve(self, cost: Int) -> Flag:
        """Might a tour of this cost in the tables be better than the best solution?"""
        if self.has_peaks or not self.knows_offset or not self.walk.best.exists:
            return True
        return cost < (cython.cast(Real, self.walk.best.objective) - self.offset) * self.cost_scale

    def submit(self, is_feasible: Flag) -> None:
        """Hand the tour over, and see whether the engine agrees with the tables on its feasibility and its cost."""
        if not self.hand_over() or self.engine.violated.size:
            self.is_contradicted |= is_feasible
            return
        if self.has_peaks:
            self.is_contradicted |= is_feasible and self.walk.objective() > self.target
            return
        offset = self.walk.objective()
        if self.walk.objective_slot >= 0:
            for node in range(self.size):
                offset -= self.objective_costs[node * self.size + self.successors[node]]
        self.is_contradicted |= not is_feasible or (self.knows_offset and offset != self.offset)
        self.offset, self.knows_offset = offset, True


@cython.cfunc
def node_in(search: RouteSpecialist, decisions: Ints, index: Int) -> Int:
    """The node that a successor or a position names. Its slot may be a constant."""
    slot = search.slots[index]
    value = decisions[slot] if slot < search.walk.decision_count else search.engine.low[slot]
    return search.nodes_by_value[value - search.least_value]


@cython.cfunc
def allows(search: RouteSpecialist, slot: Int, value: Int) -> Flag:
    if slot >= search.walk.decision_count:
        return value == search.engine.low[slot]
    domain = cython.declare(Ranges)
    domain.ends = search.domain_ranges + 2 * search.domain_starts[slot]
    domain.length = 2 * (search.domain_starts[slot + 1] - search.domain_starts[slot])
    return contains(domain, value)
