"""The final check: from the decisions to every variable's value, held against the input in exact arithmetic."""

from collections.abc import Iterator, Sequence
from typing import Any

from fzncc.compiler import Compiled
from fzncc.ir.evaluate import compute, holds
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Type, Var


class Checker:
    """Keeps the last solution, so that the next one costs only the statements whose variables differ.

    After a check that found a fault or was cut short, `values` is no solution and the checker is of no more use.
    """

    def __init__(self, compiled: Compiled) -> None:
        self.values: dict[Var, Any] = {}
        self._original = compiled.original
        self._decisions = compiled.decisions
        definitions = [statement for statement in compiled.module.statements if statement.role is Role.DEF]
        self._computations = definitions + compiled.module.recovers[::-1]
        self._is_first = True

    def fault(self, decisions: Sequence[int]) -> str | None:
        """Why these values of the decisions are no solution, or None if they are one."""
        values = self.values
        news = {var: value for var, value in zip(self._decisions, decisions, strict=True) if values.get(var) != value}
        values.update(news)
        changed = set(news)
        fault = self._compute(changed) or self._check_domains(changed) or self._check_statements(changed)
        self._is_first = False
        return fault

    def _compute(self, changed: set[Var]) -> str | None:
        values, everything, unaffected = self.values, self._is_first, changed.isdisjoint
        for statement in self._computations:
            if not everything and unaffected(statement.inputs):
                continue
            results = compute(statement, values)
            if results is None:
                return f"`{statement.op.name}` on line {statement.line} is undefined"
            for var, value in zip(statement.results, results, strict=True):
                if isinstance(var, Var) and values.get(var) != value:
                    values[var] = value
                    changed.add(var)
        return None

    def _check_domains(self, changed: set[Var]) -> str | None:
        domains = self._original.domains
        for var in domains if self._is_first else filter(changed.__contains__, domains):
            value = self.values.get(var)
            if value is None:
                return f"{var.name} has no value"
            if not (value <= domains[var] if var.type is Type.SET else value in domains[var]):
                return f"{var.name} = {value} is outside {domains[var]}"
        return None

    def _check_statements(self, changed: set[Var]) -> str | None:
        for statement in self._affected_statements(changed):
            if not holds(statement, self.values):
                return f"`{statement.op.name}` on line {statement.line} does not hold"
        return None

    def _affected_statements(self, changed: set[Var]) -> Iterator[Statement]:
        statements, unaffected = self._original.statements, changed.isdisjoint
        if self._is_first:
            return iter(statements)
        return (each for each in statements if not (unaffected(each.inputs) and unaffected(each.results)))
