"""The folded problem as a function of its free variables."""

from math import inf
from typing import Any

from fzncc.folded import Folded, Point
from fzncc.ir.evaluate import compute, holds
from fzncc.ir.module import Goal
from fzncc.ir.reals import is_float, is_within, round_off
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Var
from fzncc.passes.analysis.network import network_of

Values = dict[Var, Any]


class Model:
    """The objective is minimised: a maximised one counts as its negative."""

    def __init__(self, folded: Folded) -> None:
        folded.restore_domains()
        self.folded = folded
        statements = [statement for statement in folded.statements if statement.role is not Role.STRUCTURE]
        network = network_of(statements, folded.variables, folded.objective)
        self.free, self.constraints = network.free, network.constraints
        self.definitions = [definition.function for definition in network.definitions]
        self.sign = {Goal.MINIMIZE: 1, Goal.MAXIMIZE: -1, Goal.SATISFY: 0}[folded.goal]
        self.size = sum(3 + len(statement.inputs) for statement in statements)

    def cost(self, values: Values) -> float:
        objective = self.folded.objective
        return self.sign * (values[objective] if isinstance(objective, Var) else objective)

    def solution_from(self, free_values: Values) -> Values | None:
        """With everything that is computed from them, unless that is no solution."""
        values = {var: free_values[var] for var in self.free}
        if not evaluate(self.definitions, values):
            return None
        for var, value in values.items():
            if not (is_within(value, var.interval) if is_float(var) else value in var.domain):
                return None
        return values if all(holds(constraint, values) for constraint in self.constraints) else None

    def point(self, values: Values) -> Point:
        return [values[var] for var in self.folded.variables]


def evaluate(definitions: list[Statement], values: Values) -> bool:
    """Add what the definitions compute to the values. False if one is undefined."""
    for definition in definitions:
        results = compute(definition, values)
        if results is None:
            return False
        for var, value in zip(definition.outputs, results, strict=True):
            values[var] = tidied(value, var) if is_float(var) else value
    return True


def tidied(value: float, var: Var) -> float:
    """A float that round-off has taken just past its bound is put back, so that no stock prints as -1e-13."""
    low, high = var.interval
    nearest = min(max(value, low), high)
    return float(nearest if abs(nearest - value) <= round_off(value) < inf else value) + 0.0
