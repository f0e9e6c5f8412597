"""Floats: their bounds, and the two tolerances with which they are compared."""

from math import inf
from typing import TypeGuard

from fzncc.ir.domain import EMPTY, UNBOUNDED
from fzncc.ir.terms import FloatTerm, Interval, Type, Var

# Both are relative to the largest term of a comparison, or absolute where that is below 1.
TOLERANCE = 1e-6  # by which a printed solution may miss an equation or a bound; `docs/floats.md` promises it
ROUND_OFF = 1e-9  # a difference below this is noise from the arithmetic, so the two sides count as equal


def tolerance(*terms: float) -> float:
    return TOLERANCE * max(1.0, *map(abs, terms))


def round_off(*terms: float) -> float:
    return ROUND_OFF * max(1.0, *map(abs, terms))


def is_float(term: object) -> TypeGuard[Var]:
    """Is it a float variable?"""
    return isinstance(term, Var) and term.type is Type.FLOAT


def float_variable(name: str, interval: Interval, introduced: bool = False) -> Var:
    var = Var(name, Type.FLOAT, EMPTY, introduced)
    var.interval = interval
    return var


def interval_of(term: FloatTerm) -> Interval:
    """Of a float or an integer. An integer with no declared bound has an infinite one."""
    if not isinstance(term, Var):
        return term, term
    if term.type is Type.FLOAT:
        return term.interval
    low, high = term.domain.low, term.domain.high
    return -inf if low < -UNBOUNDED else low, inf if high > UNBOUNDED else high


def is_within(value: float, interval: Interval) -> bool:
    low, high = interval
    return abs(value) < inf and low - tolerance(value) <= value <= high + tolerance(value)
