"""Finds all that reads an order of tasks, to see whether the model can do without that order."""

from typing import NamedTuple

from fzncc.ir.module import Module
from fzncc.ir.ops.extremes import MAX
from fzncc.ir.ops.linear import EQ, LE
from fzncc.ir.ops.logic import CLAUSE
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Var
from fzncc.passes.analysis.graph import is_unconstrained
from fzncc.passes.routes.links import Permutation

MOST_DEPENDENTS = 8  # statements for each two tasks; a permutation with more has other uses


class Dependents(NamedTuple):
    """All that reads a permutation, directly or through definitions."""

    definitions: dict[Var, Statement]  # each after those that it reads, and solved for its variable
    sources: list[Statement]  # the same, as the module has them
    constraints: list[Statement]
    maxima: list[Statement]  # such as a makespan; what reads these is not followed


def dependents_of(module: Module, permutation: Permutation) -> Dependents | None:
    """None if the objective or a domain is among them, or anything but inequalities, clauses and maxima."""
    found = Dependents({}, [], [], [])
    reached, seen = list(permutation.statement.inputs), {permutation.statement}
    for var in reached:  # grows as it is walked
        if var is module.objective or len(seen) > MOST_DEPENDENTS * len(permutation.links) ** 2:
            return None
        for statement in [each for each in module.uses(var) if each not in seen]:
            seen.add(statement)
            defined = statement.outputs[0] if statement.outputs else statement.hint if statement.op is EQ else None
            if statement.must_hold and statement.op in (LE, CLAUSE):
                found.constraints.append(statement)
                continue
            if statement.op is MAX and statement.results[0] is not var:
                found.maxima.append(statement)
                continue
            if defined is None or defined in found.definitions or defined not in statement.op.definable(statement):
                return None
            definition = found.definitions[defined] = statement.op.solved_for(statement, defined)[0]
            if defined is var or len(definition.results) > 1 or not is_unconstrained(definition):
                return None
            found.sources.append(statement)
            reached.append(defined)
    places = {var: place for place, var in enumerate(found.definitions)}
    is_ordered = all(places.get(x, -1) < places[var] for var, each in found.definitions.items() for x in each.inputs)
    return found if is_ordered and len({each.op for each in found.constraints}) <= 1 else None
