"""All the solutions of a small module, by the exact evaluator alone."""

from itertools import combinations

from fzncc.ir.domain import Domain
from fzncc.ir.evaluate import compute, holds
from fzncc.ir.ops.linear import EQ
from fzncc.ir.terms import Type, Var

WIDEST = 1000


def output_tuples(module):
    """A set with a flat tuple for each solution. A variable that no statement computes must have a narrow domain."""
    terms = [term for output in module.outputs for term in output.terms]
    order = [*dict.fromkeys([term for term in terms if term in module.variables] + module.variables)]
    order.sort(key=lambda var: var.domain.size > WIDEST)
    found = set()
    for values in _extensions(_plan(module.statements, order), {}):
        for recover in reversed(module.recovers):
            values.update(zip(recover.results, compute(recover, values), strict=True))
        found.add(tuple(values.get(term, term) for term in terms))
    return found


def _plan(statements, order):
    """Steps, each of which sets some variables or checks a statement."""
    known, steps, pending = set(), [], list(statements)
    while pending or not known.issuperset(order):
        ready = next((s for s in pending if known.issuperset(s.inputs) or _solvable(s, known)), None)
        if ready:
            pending.remove(ready)
            steps.append((ready, [var for var in dict.fromkeys(ready.variables) if var not in known]))
        else:
            steps.append((None, [next(var for var in order if var not in known)]))
        known.update(steps[-1][1])
    return steps


def _solvable(statement, known):
    return statement.op is EQ and statement.must_hold and len(set(statement.inputs) - known) == 1


def _extensions(steps, values):
    if not steps:
        yield dict(values)
        return
    statement, unknown = steps[0]
    for candidate in _candidates(statement, unknown, values):
        values.update(zip(unknown, candidate, strict=True))
        if all(_fits(var, values[var]) for var in unknown) and (statement is None or holds(statement, values)):
            yield from _extensions(steps[1:], values)


def _candidates(statement, unknown, values):
    if statement is None:
        return [[value] for value in _values_of(unknown[0])]
    if unknown and unknown[0] in statement.inputs:
        form = statement.args[0]
        rest = form.constant + sum(c * values[var] for c, var in form.items() if var is not unknown[0])
        return [[-rest // form.coefficients[form.variables.index(unknown[0])]]]
    results = compute(statement, values)
    return [] if results is None else [[results[statement.results.index(var)] for var in unknown]]


def _values_of(var: Var):
    assert var.domain.size <= WIDEST, f"{var} is free"
    members = list(var.domain)
    if var.type is not Type.SET:
        return members
    return [Domain.of(chosen) for size in range(len(members) + 1) for chosen in combinations(members, size)]


def _fits(var, value):
    return value <= var.domain if var.type is Type.SET else value in var.domain
