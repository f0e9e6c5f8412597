"""Sorts the terms of a sum by what they test: `3 * (x = 1) + 5 * (x = 2) + 4 * (y <= 7) + z`."""

from typing import NamedTuple

from fzncc.ir.domain import Domain
from fzncc.ir.terms import Sum, Var
from fzncc.passes.analysis.conditions import Conditions, Subject


class Test(NamedTuple):
    """The term `weight * flag`, whose flag is true where the subject has one of the values."""

    weight: int
    flag: Var
    values: Domain


class TestedSum(NamedTuple):
    tests: dict[Subject, list[Test]]
    rest: Sum


def tested_sum(form: Sum, conditions: Conditions) -> TestedSum:
    """Looks through multiples and negations of the Booleans."""
    tests: dict[Subject, list[Test]] = {}
    rest: list[tuple[int, Var]] = []
    constant = form.constant
    meanings, affine = conditions.meanings, conditions.affine
    for position in range(len(form.variables)):
        weight, var = form.coefficients[position], form.variables[position]
        flag, factor, offset = var, 1, 0
        if var not in meanings and var in affine.stated:
            inner: Sum = affine.of(var)
            if len(inner.variables) == 1:
                flag, factor, offset = inner.variables[0], inner.coefficients[0], inner.constant
        subject, values = conditions.of((flag, True)) if flag in meanings else ((), flag.domain)
        if subject and subject[0] is not flag:
            tests.setdefault(subject, []).append(Test(weight * factor, flag, values))
            constant += weight * offset
        else:
            rest.append((weight, var))
    return TestedSum(tests, Sum.of(rest, constant))
