"""Takes the objective apart, to see which arcs it charges for. The result only guides a search, and may be rough."""

from collections.abc import Callable

from fzncc.ir.module import Goal, Module
from fzncc.ir.ops.access import ELEMENT
from fzncc.ir.ops.extremes import MAX, MIN
from fzncc.ir.ops.linear import EQ, LE, LINEAR
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Sum, Var
from fzncc.passes.routes.tabulate import Uses

DEEPEST = 8


def objective_terms(module: Module, uses: Uses, is_known: Callable[[Var], bool]) -> Sum:
    """The known variables that the minimised objective grows with. A greatest value counts as the sum of all."""
    sign = {Goal.MINIMIZE: 1, Goal.MAXIMIZE: -1, Goal.SATISFY: 0}[module.goal]
    opened: set[Statement] = set()
    known, level = [], list(Sum.of([(sign, module.objective)]).items())
    for _ in range(DEEPEST):
        known += [(weight, var) for weight, var in level if is_known(var)]
        parts = [(weight, _parts(var, weight, uses, opened)) for weight, var in level if not is_known(var)]
        level = list(
            Sum.of((weight * c, var) for weight, forms in parts for part in forms for c, var in part.items()).items()
        )
    return Sum.of(known)


def peak_terms(module: Module, uses: Uses) -> list[Var]:
    """The variables whose greatest is minimised."""
    objective = module.objective
    if module.goal is not Goal.MINIMIZE or not isinstance(objective, Var):
        return []
    statements = uses.get(objective, [])
    if greatest := next((s for s in statements if s.op is MAX and s.results[0] is objective), None):
        return list(greatest.inputs)
    bounds = [s.args[0] for s in statements if s.op is LE and s.must_hold and s.args[0].coefficient_of(objective) == -1]
    below = [form.without(objective) for form in bounds]
    is_plain = len(below) == len(statements) and all(form.coefficients == (1,) and not form.constant for form in below)
    return [form.variables[0] for form in below] if is_plain else []


def _parts(var: Var, weight: int, uses: Uses, opened: set[Statement]) -> list[Sum]:
    statements = [statement for statement in uses.get(var, ()) if statement not in opened]
    if function := next((s for s in statements if s.results[0] is var), None):
        opened.add(function)
        if function.op is LINEAR:
            return [function.args[0]]
        candidates = function.args[-1] if function.op in (MAX, MIN, ELEMENT) else ()
        return [Sum.of((1, term) for term in dict.fromkeys(candidates))]
    holding = [s for s in statements if s.must_hold and s.op in (EQ, LE) and abs(s.args[0].coefficient_of(var)) == 1]
    equations = [s for s in holding if s.op is EQ and s.hint in (var, None)][:1]
    chosen = equations or [s for s in holding if s.op is LE and s.args[0].coefficient_of(var) * weight < 0]
    opened.update(chosen)
    return [s.args[0].without(var).scaled(-s.args[0].coefficient_of(var)) for s in chosen]
