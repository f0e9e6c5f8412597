"""Sorts the terms of a sum by what they test: `3 * (x = 1) + 5 * (x = 2) + 4 * (y <= 7) + z`."""

from typing import NamedTuple

from fzncc.ir.domain import Domain
from fzncc.ir.terms import Sum, Var, sum_of
from fzncc.passes.analysis.conditions import Conditions, Subject

Test = tuple[int, Var, Domain]
"""A weight, a Boolean, and the subject's values for which that is true. A named tuple would cost four times as much."""


class TestedSum(NamedTuple):
    tests: dict[Subject, list[Test]]
    rest: Sum


def tested_sum(form: Sum, conditions: Conditions) -> TestedSum:
    """Looks through multiples and negations of the Booleans."""
    tests: dict[Subject, list[Test]] = {}
    weights: list[int] = []
    others: list[Var] = []
    constant = form.constant
    own: list[Test] = []
    last_subject = None
    for position in range(len(form.variables)):
        weight, var = form.coefficients[position], form.variables[position]
        multiple = conditions.as_multiple(var)
        if multiple is None:
            weights.append(weight)
            others.append(var)
            continue
        subject, flag, values, factor, offset = multiple
        if not subject:  # the test is decided
            constant += weight * (factor * bool(values) + offset)
            continue
        if subject is not last_subject:
            own, last_subject = tests.setdefault(subject, []), subject
        own.append((weight * factor, flag, values))
        constant += weight * offset
    return TestedSum(tests, sum_of(weights, others, constant))
