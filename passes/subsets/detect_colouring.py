"""Describes decisions that need only differ from their neighbours to the strategy for graph colouring.

The objective, if there is one, is the highest colour or the number of colours.
"""

from fzncc.ir.module import Goal, Module
from fzncc.ir.ops.counting import ALL_DIFFERENT, NVALUE
from fzncc.ir.ops.extremes import MAX
from fzncc.ir.ops.linear import NE
from fzncc.ir.ops.subsets import COLOURING
from fzncc.ir.statement import Role, Statement
from fzncc.passes.analysis.graph import constraints, definers
from fzncc.passes.analysis.sources import objective_sum
from fzncc.passes.subsets.groups import FEWEST_ITEMS, are_most_constraints, sizes_and_members


def run(module: Module) -> None:
    stated = constraints(module, NE, ALL_DIFFERENT)
    if len(stated) < FEWEST_ITEMS:
        return
    definer, objective = definers(module), objective_sum(module)
    measure = definer.get(objective.variables[0]) if objective.coefficients == (1,) else None
    if module.goal is not Goal.SATISFY and (measure is None or measure.op not in (MAX, NVALUE)):
        return
    found = [each for each in stated if _says_all_differ(each) and definer.keys().isdisjoint(each.inputs)]
    groups = [each.inputs for each in found]
    vertices = tuple(dict.fromkeys([var for group in groups for var in group]))
    is_measured = measure is None or 2 * len(set(measure.inputs).intersection(vertices)) > len(vertices)
    if len(vertices) >= FEWEST_ITEMS and is_measured and are_most_constraints(module, groups):
        counts_colours = int(measure is not None and measure.op is NVALUE)
        args = COLOURING.Operands(vertices, *sizes_and_members(vertices, groups), counts_colours)
        module.statements.append(Statement(COLOURING, args, role=Role.STRUCTURE, line=found[0].line))


def _says_all_differ(constraint: Statement) -> bool:
    if constraint.op is ALL_DIFFERENT:
        return not constraint.args.exempt
    form = constraint.args.form
    return form.coefficients in ((1, -1), (-1, 1)) and not form.constant
