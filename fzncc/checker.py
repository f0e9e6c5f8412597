"""The final check: from the decisions to every variable's value, held against the input as it was read."""

from collections.abc import Iterator, Sequence
from typing import Any

from fzncc.ir.evaluate import compute, holds
from fzncc.ir.reals import is_within
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Type, Var
from fzncc.original import Original


class Evaluator:
    """Keeps the last values, so that the next ones cost only the statements whose variables differ."""

    def __init__(self, decisions: Sequence[Var], computations: Sequence[Statement]) -> None:
        self.values: dict[Var, Any] = {}
        self.changed: set[Var] | None = None  # by the last update; None if that computed everything
        self._decisions, self._computations = decisions, computations
        self._is_complete = False

    def forget(self) -> None:
        self._is_complete = False

    def update(self, decisions: Sequence[float]) -> str | None:
        """Why some variable has no value for these decisions, or None if all have one."""
        values, everything, self._is_complete = self.values, not self._is_complete, False
        news = {var: value for var, value in zip(self._decisions, decisions, strict=True) if values.get(var) != value}
        values.update(news)
        changed = set(news)
        for statement in self._computations:
            if not everything and changed.isdisjoint(statement.inputs):
                continue
            results = compute(statement, values)
            if results is None:
                return f"`{statement.op.name}` on line {statement.line} is undefined"
            for var, value in zip(statement.results, results, strict=True):
                if isinstance(var, Var) and values.get(var) != value:
                    values[var] = value
                    changed.add(var)
        self.changed, self._is_complete = None if everything else changed, True
        return None


class Checker(Evaluator):
    """Integers are checked exactly, and floats within the tolerance."""

    def __init__(self, original: Original, decisions: Sequence[Var], computations: Sequence[Statement]) -> None:
        super().__init__(decisions, computations)
        self._original = original

    def fault(self, decisions: Sequence[float]) -> str | None:
        """Why these values of the decisions are no solution, or None if they are one."""
        fault = self.update(decisions) or self._check_domains() or self._check_statements()
        if fault:
            self.forget()
        return fault

    def _check_domains(self) -> str | None:
        domains = self._original.domains
        for var in domains if self.changed is None else filter(self.changed.__contains__, domains):
            value = self.values.get(var)
            if value is None:
                return f"{var.name} has no value"
            if var.type is Type.FLOAT:
                if not is_within(value, var.interval):
                    return f"{var.name} = {value} is outside {var.interval[0]}..{var.interval[1]}"
            elif not (value <= domains[var] if var.type is Type.SET else value in domains[var]):
                return f"{var.name} = {value} is outside {domains[var]}"
        return None

    def _check_statements(self) -> str | None:
        for statement in self._affected_statements():
            if not holds(statement, self.values):
                return f"`{statement.op.name}` on line {statement.line} does not hold"
        return None

    def _affected_statements(self) -> Iterator[Statement]:
        if self.changed is None:
            return iter(self._original.statements)
        return (statement for statement in self._original.statements if statement.touches(self.changed))
