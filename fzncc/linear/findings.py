"""What the linear search has found and proven, and its link to the worker that runs it."""

from collections.abc import Callable
from math import ceil, inf

from fzncc.ir.reals import is_float, tolerance
from fzncc.linear.model import Model, Values

LEAST_GAIN = 1e-9  # relative; a solution that is better by less is the same one with other round-off


class Findings:
    """Costs are objectives as minimised. Without an objective, every solution costs 0."""

    def __init__(self, model: Model, on_solution: Callable[[Values], None]) -> None:
        self.model = model
        self.best: Values | None = None  # also the local search's, once that has been handed over
        self.cost = inf
        self.bound = -inf  # no solution costs less; infinite if there is none
        self.is_unbounded = False
        self._on_solution = on_solution

    def is_better(self, cost: float) -> bool:
        return self.best is None or cost < self.cost - LEAST_GAIN * abs(self.cost)

    def offer(self, solution: Values | None, is_new: bool = True) -> bool:
        """Returns whether it is the best so far. One that is not new has been reported already."""
        if solution is None or not self.is_better(self.model.cost(solution)):
            return False
        self.best, self.cost = solution, self.model.cost(solution)
        if is_new:
            self._on_solution(solution)
        return True

    def prove(self, bound: float) -> None:
        """HiGHS's bounds carry its own tolerances, so an integer one is rounded up only from a safe distance."""
        if abs(bound) < inf and self.model.sign and not is_float(self.model.folded.objective):
            bound = ceil(bound - max(0.01, 1e-8 * abs(bound)))
        if self.model.folded.is_faithful and (self.best is None or bound <= self.cost + tolerance(self.cost)):
            self.bound = max(self.bound, min(bound, self.cost))

    @property
    def is_settled(self) -> bool:
        if self.best is None:
            return self.bound == inf
        return self.is_unbounded or not self.model.sign or meets(self.cost, self.bound)


def meets(cost: float, bound: float) -> bool:
    """Is a solution of this cost optimal? A float one may miss the bound by the tolerance."""
    return cost <= bound + (0 if isinstance(cost, int) else tolerance(cost))
