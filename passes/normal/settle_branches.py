"""Puts a constant in place of a term that counts only while its variable has one value.

`if x = 3 then cost[x] else 0 endif` and `(x = 3) * cost[x]` are both `(x = 3) * cost[3]`.
"""

from fzncc.ir.evaluate import compute
from fzncc.ir.module import Module
from fzncc.ir.ops.access import ELEMENT, LOOKUP
from fzncc.ir.ops.arithmetic import TIMES
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Term, Var
from fzncc.passes.analysis.conditions import conditions_of
from fzncc.passes.editing import Rewrite
from fzncc.passes.simplify.tidying import apply_and_tidy


def run(module: Module) -> None:
    lookups = {lookup.results[0]: lookup for lookup in module.with_op(LOOKUP) if lookup.outputs}
    if not lookups:
        return
    rewrite = Rewrite(module, Role.SOFT)
    for statement in module.with_op(ELEMENT, TIMES):
        args = statement.args
        if statement.op is TIMES:
            for flag, factor in (args, args[::-1]):
                if factor in lookups and (value := _value_while(module, flag, True, lookups[factor])) is not None:
                    rewrite.replace(statement, statement.rewritten(TIMES, (flag, value)))
        elif len(args.cells) == 2 and args.first == 0:
            branches = list(args.cells)
            for place, branch in enumerate(args.cells):
                value = _value_while(module, args.index, bool(place), lookups[branch]) if branch in lookups else None
                branches[place] = branch if value is None else value
            if tuple(branches) != args.cells:
                rewrite.replace(statement, statement.rewritten(ELEMENT, args._replace(cells=tuple(branches))))
    apply_and_tidy(rewrite)


def _value_while(module: Module, flag: Term, truth: bool, lookup: Statement) -> int | None:
    """Of the lookup, if the Boolean having that truth leaves its index only one value."""
    conditions, index = conditions_of(module), lookup.args.index
    if not isinstance(flag, Var) or flag not in conditions.meanings or not isinstance(index, Var):
        return None
    subject, values = conditions.of((flag, truth))
    position = conditions.affine.of(index)
    if len(subject) != 1 or position.variables != subject or not (values := values & subject[0].domain).is_fixed:
        return None
    results = compute(lookup, {index: position.coefficients[0] * values.low + position.constant})
    return results[0] if results else None
