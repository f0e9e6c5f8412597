"""The problem as it was read, kept aside before any pass changes it."""

from __future__ import annotations

from typing import NamedTuple

from fzncc.ir.domain import Domain
from fzncc.ir.module import Goal, Module, Output
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import FloatTerm, Var


class Original(NamedTuple):
    domains: dict[Var, Domain]
    statements: list[Statement]
    outputs: list[Output]
    goal: Goal
    objective: FloatTerm
    is_compiled: bool  # a dump from after a pass, whose work is taken on trust

    @staticmethod
    def of(module: Module) -> Original:
        structure = Role.STRUCTURE
        return Original(
            {var: var.domain for var in module.variables},
            [statement for statement in module.statements if statement.role is not structure],
            list(module.outputs),
            module.goal,
            module.float_objective.term if module.float_objective else module.objective,
            bool(module.passes),
        )
