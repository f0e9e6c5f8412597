"""Describes Booleans that the objective wants and that exclude each other to the strategy for such subsets.

That is an independent set, a clique, a vertex cover or a set packing, whichever way round the Booleans are read.
"""

from heapq import nsmallest

from fzncc.ir.module import Module
from fzncc.ir.ops.linear import LE
from fzncc.ir.ops.logic import CLAUSE
from fzncc.ir.ops.subsets import EXCLUSIONS
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Var
from fzncc.passes.analysis.graph import constraints, definers
from fzncc.passes.analysis.sources import objective_sum
from fzncc.passes.subsets.groups import FEWEST_ITEMS, are_most_constraints, sizes_and_members


def run(module: Module) -> None:
    objective = objective_sum(module)
    items = objective.variables
    if len(items) < FEWEST_ITEMS or any(var.domain.ranges != ((0, 1),) or var in definers(module) for var in items):
        return
    chosen = {var: int(weight < 0) for weight, var in objective.items()}
    found = [each for each in constraints(module, CLAUSE, LE) if _allows_one(each, chosen)]
    groups = [each.inputs for each in found]
    if are_most_constraints(module, groups):
        weights = tuple(map(abs, objective.coefficients))
        args = EXCLUSIONS.Operands(items, tuple(chosen.values()), weights, *sizes_and_members(items, groups))
        module.statements.append(Statement(EXCLUSIONS, args, role=Role.STRUCTURE, line=found[0].line))


def _allows_one(constraint: Statement, chosen: dict[Var, int]) -> bool:
    """Does it say that at most one of its variables has its chosen value?"""
    if constraint.op is CLAUSE:
        literals = constraint.args.literals
        if len(constraint.inputs) != 2:
            return False
        return all([chosen.get(var) == 0 for var in literals.positive] + [chosen.get(var) for var in literals.negative])
    form = constraint.args.form
    if len(form.variables) < 2 or any(chosen.get(var) != (weight > 0) for weight, var in form.items()):
        return False
    loads, room = list(map(abs, form.coefficients)), -form.bounds()[0]
    return bool(max(loads) <= room < sum(nsmallest(2, loads)))
