"""The problem after its constants are folded and its aliases merged, with its floats still floats."""

from __future__ import annotations

from typing import NamedTuple

from fzncc.ir.domain import Domain
from fzncc.ir.module import Goal, Module, Preserves
from fzncc.ir.statement import Statement
from fzncc.ir.terms import FloatTerm, Var

LAST_PASS = "fold-constants"

Point = list[float]
"""A value for each of the variables, in their order. That of an integer is an `int`."""


class Folded(NamedTuple):
    """What HiGHS works on. Later passes rewrite a model in ways that suit a local search, and not a relaxation."""

    variables: list[Var]
    domains: list[Domain]  # of those; later passes change them in place
    statements: list[Statement]
    recovers: list[Statement]
    goal: Goal
    objective: FloatTerm
    start: dict[Var, float]
    is_faithful: bool  # it has an optimal solution of the input, if there is any

    @staticmethod
    def of(module: Module) -> Folded | None:
        """None if the passes have settled the problem, or if this is a dump that no longer has its floats."""
        if module.contradiction is not None or any(recover.op.on_floats for recover in module.recovers):
            return None
        return Folded(
            list(module.variables),
            [var.domain for var in module.variables],
            list(module.statements),
            list(module.recovers),
            module.goal,
            module.objective,
            dict(module.start),
            module.preserves >= Preserves.OPTIMUM,
        )

    @staticmethod
    def empty() -> Folded:
        return Folded([], [], [], [], Goal.SATISFY, 0, {}, is_faithful=False)

    def restore_domains(self) -> None:
        """Only for a worker, which has a copy of its own and no more use for the later IR's domains."""
        for var, domain in zip(self.variables, self.domains, strict=True):
            var.domain = domain
