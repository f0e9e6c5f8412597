"""Turns an equation into an inequality, where one of its variables only takes up the slack.

`used = sum(…)` with `used` in `0..capacity`, or `sum(…) + spare = capacity`, is `sum(…) <= capacity` if nothing else
reads that variable. It is then computed when a solution is printed.
"""

from fzncc.ir.domain import Domain
from fzncc.ir.module import Module
from fzncc.ir.ops.linear import EQ, LE, LINEAR
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Sum, Type, Var
from fzncc.passes.analysis.graph import constraints, occurrence_counts
from fzncc.passes.analysis.meanings import solved
from fzncc.passes.editing import Rewrite
from fzncc.passes.simplify.tidying import apply_and_tidy, take_out


def run(module: Module) -> None:
    equations: list[Statement] = [each for each in constraints(module, EQ) if len(each.inputs) > 2]
    if not equations:
        return
    counts, kept = occurrence_counts(module), {module.objective, *module.searched}
    rewrite, slacks = Rewrite(module, Role.SOFT), set[Var]()
    integer = Type.INT
    for equation in equations:
        lone = [var for var in equation.inputs if counts[var] == 1 and var.type is integer and var not in kept]
        if len(lone) == 1 and equation.role is Role.SOFT and (bound := _one_bound(equation.args.form, lone[0])):
            total = solved(equation.args.form, lone[0])
            module.recovers.append(Statement(LINEAR, (total,), (lone[0],), Role.RECOVER, equation.line))
            rewrite.replace(equation, Statement(LE, (bound,), line=equation.line))
            slacks.add(lone[0])
    if slacks:
        take_out(module, slacks)
        apply_and_tidy(rewrite)


def _one_bound(form: Sum, slack: Var) -> Sum | None:
    """The form that must not be positive, if the slack's domain binds on one side and not on the other."""
    domain: Domain = slack.domain
    if abs(form.coefficient_of(slack)) != 1 or domain.has_holes or domain.is_unbounded:
        return None
    total = solved(form, slack)
    low, high = total.bounds()
    if (low < domain.low) == (high > domain.high):
        return None
    return total.shifted(-domain.high) if high > domain.high else total.scaled(-1).shifted(domain.low)
