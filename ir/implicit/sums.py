"""Witnesses for sums that must equal a constant, and when transfers between their terms can keep them so."""

from collections.abc import Iterator
from math import gcd
from typing import NamedTuple

from fzncc.ir.domain import Domain
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Sum, Var

LARGEST_TOTAL = 2**60  # so that the runtime's differences of totals fit 64 bits
BASE_EFFORT = 10_000


class Tail(NamedTuple):
    """What the terms from some position on can add up to."""

    low: int
    high: int


def sum_witness(statement: Statement) -> dict[Var, int] | None:
    """Depth first, from the largest coefficient to the smallest."""
    form: Sum = statement.args.form
    terms = sorted(form.items(), key=lambda term: -abs(term[0]))
    if not terms or sum(abs(c) * max(-var.domain.low, var.domain.high) for c, var in terms) > LARGEST_TOTAL:
        return None
    tails = [Tail(0, 0)]
    for c, var in reversed(terms):
        ends = c * var.domain.low, c * var.domain.high
        tails.append(Tail(tails[-1].low + min(ends), tails[-1].high + max(ends)))
    tails.reverse()

    values: list[int] = []
    rest = -form.constant
    choices = [_fitting(*terms[0], rest, tails[1])]
    for _ in range(BASE_EFFORT + 4 * len(terms)):
        value = next(choices[-1], None)
        if value is not None:
            rest -= terms[len(values)][0] * value
            values.append(value)
            if len(values) == len(terms):
                return {var: value for (_, var), value in zip(terms, values, strict=True)}
            choices.append(_fitting(*terms[len(values)], rest, tails[len(values) + 1]))
        elif values:
            choices.pop()
            rest += terms[len(values) - 1][0] * values.pop()
        else:
            break
    return None


def _fitting(coefficient: int, var: Var, rest: int, tail: Tail) -> Iterator[int]:
    """The values that leave the later terms a total within their bounds."""
    least, most = rest - tail.high, rest - tail.low
    if coefficient < 0:
        least, most = most, least
    return iter(var.domain & Domain.between(-(-least // coefficient), most // coefficient))


def sum_objection(statement: Statement) -> str | None:
    """A transfer needs partners that can make up any difference. Otherwise each move is a subset sum problem."""
    form: Sum = statement.args.form
    unit = gcd(*form.coefficients)
    terms = sorted((abs(c) // unit, var.domain.size - 1) for c, var in form.items())
    if any(var.domain.has_holes for var in form.variables):
        same = len({var.domain for var in form.variables}) == 1 and len(set(form.coefficients)) == 1
        return None if same and form.variables[0].domain.size == 2 else "a domain has holes"
    if all(span >= terms[-1][0] for _, span in terms):
        return None
    reach = 0
    for size, span in terms:
        if size > reach + 1 or size > 1 + 4 * terms[0][1]:
            return "its coefficients are too uneven for transfers"
        reach += size * span
    return None
