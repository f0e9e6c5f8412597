"""All solutions of a small module, at any stage, by trying every value."""

from fzncc.ir.evaluate import compute
from fzncc.ir.operation import SATURATED
from fzncc.ir.ops.linear import EQ
from fzncc.ir.statement import Role
from fzncc.ir.terms import Var
from fzncc.passes.analysis.graph import ordered_definitions

WIDEST = 1000


class TooWide(Exception):
    """The variables that nothing computes have too many values to try."""


def solutions(module, variables, most_tries=10**9):
    """The values of these variables in each solution. `implied` statements are not checked: they must follow."""
    if module.contradiction is not None:
        return set()
    found = set()
    for values in _extensions(_steps(module), {}, "guard-domains" in module.passes, iter(range(most_tries))):
        for recover in reversed(module.recovers):
            values.update(zip(recover.results, compute(recover, values), strict=True))
        found.add(tuple(values[var] for var in variables))
    return found


def _steps(module):
    """Variables to try and statements to compute or check, each statement as early as it can be."""
    definitions = ordered_definitions(module)
    defined = {var for definition in definitions for var in definition.outputs}
    waiting = definitions + [s for s in module.statements if s.role in (Role.SOFT, Role.GUARD, Role.IMPLICIT)]
    steps, known = [], set()
    decisions = [var for var in module.variables if var not in defined]
    for var in [None, *sorted(decisions, key=lambda var: var.domain.size > WIDEST)]:
        if var is not None and var not in known:
            if var.domain.size > WIDEST:
                raise TooWide(var)
            steps.append(var)
            known.add(var)
        while ready := next((s for s in waiting if _is_ready(s, known, defined)), None):
            waiting.remove(ready)
            steps.append(ready)
            known.update(ready.variables)
    assert not waiting
    return steps


def _is_ready(statement, known, defined):
    if statement.op is EQ and statement.must_hold:  # it gives the value of its last decision
        unknown = set(statement.inputs) - known
        return len(unknown) <= 1 and unknown.isdisjoint(defined)
    needed = statement.inputs if statement.role is Role.DEF else (*statement.inputs, *defined & {*statement.outputs})
    return known.issuperset(needed)


def _extensions(steps, values, is_guarded, tries, at=0):
    if next(tries, None) is None:
        raise TooWide
    while at < len(steps) and hasattr(steps[at], "op"):
        if not apply_statement(steps[at], values, is_guarded):
            return
        at += 1
    if at == len(steps):
        yield values
        return
    for value in steps[at].domain:
        yield from _extensions(steps, {**values, steps[at]: value}, is_guarded, tries, at + 1)


def apply_statement(statement, values, is_guarded):
    if statement.op is EQ and statement.must_hold:
        return _solve(statement, values)
    computed = compute(statement, values)
    if is_guarded and statement.role is Role.DEF:  # as in the search, only a guard can object now
        for var, value in zip(statement.results, computed or [v.domain.low for v in statement.results], strict=True):
            value = max(-SATURATED, min(value, SATURATED)) if statement.op.saturates else value
            assert value in var.domain, f"{var} leaves its type"
            values[var] = value
        return True
    if computed is None:
        return False
    for result, value in zip(statement.results, computed, strict=True):
        if not isinstance(result, Var):
            if result != value:
                return False
        elif values.setdefault(result, value) != value or value not in result.domain:
            return False
    return True


def _solve(equation, values):
    form = equation.args[0]
    total, unknown = form.constant, None
    for coefficient, var in form.items():
        if var in values:
            total += coefficient * values[var]
        else:
            unknown, factor = var, coefficient
    if unknown is None:
        return total == 0
    values[unknown] = -total // factor
    return total % factor == 0 and values[unknown] in unknown.domain
