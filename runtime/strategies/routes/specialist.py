"""The base of the strategies that search a tour in tables of their own, and hand it to the walk to be verified."""

import cython
from cython.cimports.fzncc.runtime.portfolio.strategy import Strategy
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.strategies.general.mending import Mender
from cython.cimports.fzncc.runtime.strategies.routes.arrangements import Arrangements
from cython.cimports.fzncc.runtime.strategies.routes.layout import Layout
from cython.cimports.fzncc.runtime.support.native import INT_MAX, Flag, Int, Real, clamp

from fzncc.runtime.strategies.routes.problem import RouteProblem

# Shares of the work, where a general strategy has 1.
FULL_SHARE = cython.declare(Real, 24)  # about nine tenths, since nothing else comes near it on a plain structure
DOUBTED_SHARE = cython.declare(Real, 10)  # the tables lack something that the general strategies see
LEAST_SHARE = cython.declare(Real, 0.5)  # it keeps trying, as a longer cycle may still gain
PATIENCE = cython.declare(Int, 4)  # cycles with no better solution; each further one halves the share
MOST_HALVINGS = cython.declare(Int, 8)  # enough to reach the least share
FULL_DOUBT = cython.declare(Int, 1000)  # tours that the engine must agree on after it has disagreed on one
ARRANGEMENT_GAIN = cython.declare(Real, 0.7)  # of the faults; a lesser gain over no arrangement may be chance


class RouteSpecialist(Strategy):
    """The tables may lack a constraint or a part of the objective. That shows when the engine disagrees with them."""

    def __init__(self, walk: Walk, name: str, problem: RouteProblem) -> None:
        super().__init__(walk, name)
        memory = self.memory
        self.size, self.layout = problem.size, Layout(walk, problem)
        self.costs, self.objective_costs = memory.view(problem.costs.table), memory.view(problem.objective_costs)
        self.cost_scale, self.forbidden_cost = problem.costs.scale, problem.costs.forbidden
        self.typical_change = problem.typical_change
        releases = problem.releases[problem.releases < walk.decision_count]
        self.releases, self.release_count = memory.view(releases), len(releases)
        self.mender = Mender(walk, problem.slots)
        self.arrangements, self.arranged = Arrangements(problem), memory.zeros(self.size)
        self.arrangement_faults = memory.zeros(self.arrangements.count)
        self.successors, self.assignment = memory.zeros(self.size), memory.zeros(walk.decision_count)
        self.has_peaks, self.target = len(problem.peaks) > 0, INT_MAX
        self.share = FULL_SHARE

    def begin_turn(self) -> None:
        self.knows_offset = False
        share = DOUBTED_SHARE if self.doubt else FULL_SHARE
        halvings = clamp(self.fruitless_cycles - PATIENCE, 0, MOST_HALVINGS)
        self.share = max(LEAST_SHARE, share / (1 << halvings))

    def begin_from_best(self) -> Flag:
        """Begin a cycle of annealing with the best solution, or else the walk's state. False if that is no tour.

        After several cycles with no better solution, the others get the work, and may prove it best.
        """
        self.fruitless_cycles = self.fruitless_cycles + 1 if self.walk.best.version == self.seen_version else 0
        self.seen_version = self.walk.best.version
        source = self.walk.best.values if self.walk.best.exists else self.values
        for decision in range(self.walk.decision_count):
            self.assignment[decision] = source[decision]
        for i in range(self.release_count):
            self.assignment[self.releases[i]] = self.engine.low[self.releases[i]]
        return self.layout.read(self.assignment, self.successors)

    def keep_other_decisions(self) -> None:
        """As the engine has them now, mended. No visit stays delayed, since the next tour may not need that."""
        for i in range(self.mender.other_count):
            self.assignment[self.mender.others[i]] = self.values[self.mender.others[i]]
        for i in range(self.release_count):
            self.assignment[self.releases[i]] = self.engine.low[self.releases[i]]

    def hand_over(self) -> Flag:
        """Have the walk take the tour in `successors`, and mend the other decisions. False if it cannot be written."""
        self.engine.work += self.size
        if self.arrangement:
            self.arrangements.arrange(self.arrangement, self.successors, self.arranged)
        if not self.layout.write(self.arranged if self.arrangement else self.successors, self.assignment):
            return False
        self.walk.probes += 1
        return self.walk.load(self.assignment)

    def try_arrangements(self) -> None:
        """Hand the tour over in each, and choose the one that has broken the fewest constraints so far."""
        faults = self.arrangement_faults
        best: Int = 0
        for number in range(self.arrangements.count):
            self.arrangement = number
            faults[number] += self.engine.violated.size if self.hand_over() else self.arrangements.route_count
            if faults[number] < (faults[best] if best else ARRANGEMENT_GAIN * faults[0]):
                best = number
        self.arrangement = best

    def would_improve(self, cost: Int) -> Flag:
        """Might a tour of this cost in the tables be better than the best solution?"""
        if self.has_peaks or not self.knows_offset or not self.walk.best.exists:
            return True
        return cost < (cython.cast(Real, self.walk.best.objective) - self.offset) * self.cost_scale

    def submit(self, is_feasible: Flag) -> Flag:
        """Hand the tour over, and see whether the engine agrees with the tables. False if the walk did not take it."""
        is_taken = self.hand_over()
        if is_feasible and (not is_taken or self.engine.violated.size):
            self.refusals += 1
            if self.arrangements.count > 1 and not self.refusals & (self.refusals - 1):  # ever more rarely
                self.try_arrangements()
                is_taken = self.hand_over()
            if is_taken:
                self.mender.mend()
        is_solution: Flag = is_taken and not self.engine.violated.size
        agrees: Flag = is_solution == is_feasible
        if is_taken and not self.has_peaks:
            self.unexplained = self.objective_beyond_tables()
        if is_solution and self.has_peaks:
            agrees = not is_feasible or self.walk.objective() <= self.target
        elif is_solution:
            agrees &= not self.knows_offset or self.unexplained == self.offset
            self.offset, self.knows_offset = self.unexplained, True
        self.doubt = max(0, self.doubt - is_feasible) if agrees else FULL_DOUBT
        return is_taken

    def objective_beyond_tables(self) -> Int:
        if self.walk.objective_slot < 0:
            return 0
        rest = self.walk.objective() - self.fares
        for node in range(self.size):
            rest -= self.objective_costs[node * self.size + self.successors[node]]
        return rest
