"""The dynamic tenure and the two weights of the classic search, with the constants of Björdal's thesis."""

import cython
from cython.cimports.fzncc.runtime.support.native import Flag, Int, Real
from cython.cimports.libc.math import INFINITY, fabs

MIN_TENURE = cython.declare(Int, 2)
BASE_SEARCH_SIZE = cython.declare(Int, 100)
SEARCH_FACTOR = cython.declare(Int, 20)
SAMPLE_FRAME = cython.declare(Int, 2 * BASE_SEARCH_SIZE)
LARGEST_WEIGHTED = cython.declare(Real, 10_000_000)


class Tenure:
    def __init__(self, decision_count: int) -> None:
        self.value, self.maximum = MIN_TENURE, max(MIN_TENURE, decision_count * 6 // 10)
        self.increment = max(1, (self.maximum - MIN_TENURE) // 10)

    def lower(self, is_global: Flag) -> None:
        """After an iteration that found a new local minimum, which may be a new global one too."""
        self.stalled = 0
        if self.waiting:
            self.waiting -= 1
            return
        self.value = max(MIN_TENURE, self.value - 1)
        if is_global:
            self.value = max(MIN_TENURE, self.value // 2)

    def stall(self) -> Flag:
        """After any other iteration. Returns whether the tenure reached its maximum, and so began again."""
        if self.waiting:
            self.waiting -= 1
            return False
        self.stalled += 1
        if self.stalled <= BASE_SEARCH_SIZE + self.value + SEARCH_FACTOR * (self.value // self.increment):
            return False
        self.stalled, self.value = 0, min(self.maximum, self.value + self.increment)
        if self.value < self.maximum:
            return False
        self.value, self.waiting = MIN_TENURE, self.maximum
        return True


class Weighting:
    """Until it is activated, the objective is ignored."""

    def __init__(self) -> None:
        self.violation_weight, self.objective_weight = 1, 0
        self.least_violation = self.least_objective = self.least_objective_before = INFINITY

    def activate(self) -> None:
        self.objective_weight = 1

    def sample(self, violation: Real, objective: Real) -> Flag:
        """Returns whether a sample frame has ended, which may change a weight."""
        self.least_violation = min(self.least_violation, violation)
        self.least_objective = min(self.least_objective, objective)
        self.sampled += 1
        if self.sampled == SAMPLE_FRAME:
            self.end_frame()
        return self.sampled == 0

    def end_frame(self) -> None:
        step = max(10, fabs(self.least_objective) / 2)
        if self.least_violation > 0:
            if self.objective_weight > 1:
                self.objective_weight //= 2
            else:
                self.violation_weight = bounded(self.violation_weight + step, self.least_violation)
        elif self.least_objective >= self.least_objective_before:
            if self.violation_weight > 1:
                self.violation_weight //= 2
            else:
                self.objective_weight = bounded(self.objective_weight + step, fabs(self.least_objective))
        self.sampled, self.least_objective_before = 0, self.least_objective
        self.least_violation = self.least_objective = INFINITY


@cython.cfunc
def bounded(weight: Real, weighed: Real) -> Int:
    return max(1, cython.cast(Int, min(weight, LARGEST_WEIGHTED / max(1, weighed))))
