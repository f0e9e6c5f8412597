"""The model's own names, for messages."""

from collections.abc import Iterable

from fzncc.ir.module import Module
from fzncc.ir.terms import Var

MOST_VISITS = 1000  # variables that are looked at in search of a name


def name_of(module: Module, var: Var) -> str:
    return module.labels.get(var, var.name)


def nearest_name(module: Module, variables: Iterable[Var]) -> str | None:
    """Of one of the variables if the modeller declared it, or else of the nearest that shares a constraint with one."""
    reached = list(variables)
    seen = set(reached)
    for var in reached:  # grows as it is walked
        if var in module.labels or not var.introduced:
            return name_of(module, var)
        for statement in module.uses(var) if len(reached) < MOST_VISITS else ():
            others = sorted(set(statement.variables) - seen, key=lambda other: (-other.domain.size, other.name))
            reached += others
            seen.update(others)
    return None
