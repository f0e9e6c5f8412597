"""The best proven bound on the objective, from the local search's exact repair and from HiGHS."""

from math import inf

from fzncc.compiler import Compiled
from fzncc.ir.module import Goal, Preserves
from fzncc.ir.reals import tolerance


class Bounds:
    """A *cost* is an objective as minimised: a maximised one counts as its negative."""

    def __init__(self, compiled: Compiled) -> None:
        self.sign = -1 if compiled.module.goal is Goal.MAXIMIZE else 1
        self.least_cost: float = -inf  # infinite if there is no solution
        self.is_unbounded = False
        self._module = compiled.module

    def cost_of(self, scaled: int) -> float:
        """Of an objective as the local search counts it."""
        unscaled = self._module.float_objective
        return scaled * unscaled.unit if unscaled else scaled

    def add(self, least_cost: float) -> None:
        self.least_cost = max(self.least_cost, least_cost)

    def add_scaled(self, bound: int) -> None:
        """From the local search, which proves only as much about the input as the passes preserved of it."""
        if self._module.preserves >= Preserves.OPTIMUM and abs(bound) < 2**61:
            unscaled = self._module.float_objective
            self.add(self.cost_of(bound) - (unscaled.error if unscaled else 0))

    def proves_optimal(self, objective: float) -> bool:
        """A float objective may miss the bound by the tolerance."""
        return self.sign * objective <= self.least_cost + (0 if isinstance(objective, int) else tolerance(objective))

    def on_objective(self, objective: float | None) -> float | None:
        """With the model's sign, and never beyond the best solution. None while no bound is known."""
        if abs(self.least_cost) == inf:
            return None
        return self.sign * min(self.least_cost, inf if objective is None else self.sign * objective)


def relative_gap(objective: float | None, bound: float | None) -> float | None:
    """How far a solution may be from the best, as a share of the larger of the two in magnitude."""
    if objective is None or bound is None:
        return None
    return abs(objective - bound) / max(abs(objective), abs(bound)) if objective != bound else 0.0
