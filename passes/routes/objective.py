"""Takes the objective apart, to see which arcs it charges for. The result only guides a search, and may be rough."""

from collections.abc import Callable

from fzncc.ir.module import Goal, Module
from fzncc.ir.ops.access import ELEMENT
from fzncc.ir.ops.extremes import MAX, MIN
from fzncc.ir.ops.linear import EQ, LE, LINEAR
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Sum, Term, Var

SIGNS = {Goal.MINIMIZE: 1, Goal.MAXIMIZE: -1, Goal.SATISFY: 0}


def objective_terms(module: Module, is_known: Callable[[Var], bool]) -> Sum:
    """The known variables that the minimised objective grows with. A greatest value counts as the sum of all."""
    opened: set[Statement] = set()
    known: list[tuple[int, Var]] = []
    level = Sum.of([(SIGNS[module.goal], module.objective)])
    while level.variables:  # no statement is opened twice
        below: list[tuple[int, Term]] = []
        for weight, var in level.items():
            if is_known(var):
                known.append((weight, var))
            else:
                parts = _parts(module, var, weight, opened)
                below += [(weight * coefficient, inner) for part in parts for coefficient, inner in part.items()]
        level = Sum.of(below)
    return Sum.of(known)


def peak_terms(module: Module) -> list[Var]:
    """The variables whose greatest is minimised, as `max(ends)` or as a variable that is at least each of them."""
    objective = module.objective
    if module.goal is not Goal.MINIMIZE or not isinstance(objective, Var):
        return []
    statements = module.uses(objective)
    for statement in statements:
        if statement.op is MAX and statement.results[0] is objective:
            return list(statement.inputs)
    peaks = []
    for statement in statements:
        if statement.op is not LE or not statement.must_hold or statement.args.form.coefficient_of(objective) != -1:
            return []
        bound = statement.args.form.without(objective)
        if bound.coefficients != (1,) or bound.constant:
            return []
        peaks += bound.variables
    return peaks


def _parts(module: Module, var: Var, weight: int, opened: set[Statement]) -> list[Sum]:
    """The forms that a variable is computed from, or that the objective presses it against."""
    statements = [statement for statement in module.uses(var) if statement not in opened]
    if function := next((s for s in statements if s.results[0] is var), None):
        opened.add(function)
        if function.op is LINEAR:
            return [function.args.form]
        options = (
            function.args.cells if function.op is ELEMENT else function.args.xs if function.op in (MAX, MIN) else ()
        )
        return [Sum.of((1, term) for term in dict.fromkeys(options))]
    holding = [s for s in statements if s.must_hold and s.op in (EQ, LE) and abs(s.args.form.coefficient_of(var)) == 1]
    equations = [s for s in holding if s.op is EQ and s.hint in (var, None)][:1]
    chosen = equations or [s for s in holding if s.op is LE and s.args.form.coefficient_of(var) * weight < 0]
    opened.update(chosen)
    return [s.args.form.without(var).scaled(-s.args.form.coefficient_of(var)) for s in chosen]
