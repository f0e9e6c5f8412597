"""Floats as integers times a unit, and the linear arithmetic on them."""

from collections.abc import Sequence
from fractions import Fraction
from math import ceil, floor, inf
from typing import NamedTuple

from fzncc.ir.domain import Domain
from fzncc.ir.module import Module
from fzncc.ir.ops.float_functions import FLOAT_TIMES, Rounded
from fzncc.ir.statement import Role
from fzncc.ir.terms import Interval, Sum, Term, Type, bounds_of
from fzncc.passes.editing import Rewrite
from fzncc.passes.floats.units import common_unit, decimal_unit

# How many steps of its unit a value may have, in magnitude.
EXACT_STEPS = 2**46  # if that makes it exact; sums and weights on top of it still fit 64 bits
ROUNDED_STEPS = 2**37  # otherwise; the search grades a violation up to 2^40
LEAST_STEPS = 2**17  # of a rounded sum, for which the unit of one of its terms is still fine enough
FINE = 2**12  # a term with more steps would magnify the rounding of its coefficient, so its product is rounded instead
ASSUMED_STEPS = 2**21  # of an integer without bounds, which `guard-domains` will give about so many


class Scaled(NamedTuple):
    """A float is `term * unit`, give or take `error`."""

    term: Term
    unit: Fraction
    error: float = 0.0
    is_free: bool = False  # it depends on a free float, so the integers are only a guide to it

    @property
    def steps(self) -> int:
        most = max(map(abs, bounds_of(self.term)))
        return ASSUMED_STEPS if most > 2**60 else most

    @property
    def magnitude(self) -> float:
        return self.steps * float(self.unit)

    @property
    def interval(self) -> Interval:
        low, high = (max(-self.steps, min(end, self.steps)) for end in bounds_of(self.term))
        return low * float(self.unit), high * float(self.unit)


class ScaledSum(NamedTuple):
    form: Sum
    unit: Fraction
    error: float
    is_free: bool


Weighted = Sequence[tuple[Fraction, Scaled]]


class ScaledBuilder(Rewrite):
    def __init__(self, module: Module) -> None:
        super().__init__(module, Role.SOFT)

    def total(self, terms: Weighted, constant: Fraction) -> ScaledSum:
        """A weighted sum. It is exact if a unit that is not too fine makes it so."""
        error = sum(float(abs(weight)) * x.error for weight, x in terms if x.error)
        is_free = any(x.is_free for _, x in terms)
        constant += sum(weight * x.unit * x.term for weight, x in terms if isinstance(x.term, int))
        steps = [(weight * x.unit, x) for weight, x in terms if weight and not isinstance(x.term, int)]
        unit = _unit_for(steps, constant)
        parts = [self.multiple(step, x, unit) for step, x in steps]
        whole = round(constant / unit)
        error += sum(part_error for _, _, part_error in parts) + float(abs(constant - whole * unit))
        return ScaledSum(Sum.of([(c, term) for c, term, _ in parts], whole), unit, error, is_free)

    def multiple(self, step: Fraction, x: Scaled, unit: Fraction) -> tuple[int, Term, float]:
        """`step * x.term` in the unit, as a coefficient and a term, and the error that this adds."""
        ratio = step / unit
        if ratio.denominator == 1:
            return ratio.numerator, x.term, 0.0
        if x.steps <= FINE:
            return round(ratio), x.term, float(abs(ratio - round(ratio)) * unit) * x.steps
        factor = Scaled(1, Fraction(1))
        reach = abs(float(step)) * x.steps
        rounded = self.rounded(FLOAT_TIMES.rounded, x._replace(unit=step), factor, unit, (-reach, reach))
        return 1, rounded, float(unit)

    def in_unit(self, x: Scaled, unit: Fraction) -> Scaled:
        coefficient, term, error = self.multiple(x.unit, x, unit)
        return Scaled(self.term(Sum.of([(coefficient, term)])), unit, x.error + error, x.is_free)

    def aligned(self, xs: Sequence[Scaled]) -> list[Scaled]:
        """In one unit."""
        steps = [(x.unit, x) for x in xs if x.term != 0]
        unit = _unit_for(steps, Fraction(0), max((x.magnitude for x in xs), default=0.0))
        return [self.in_unit(x, unit) for x in xs]

    def rounded(self, op: Rounded, x: Scaled, y: Scaled, unit: Fraction, reach: Interval) -> Term:
        """No solution has a result that is undefined or out of reach."""
        low, high = floor(reach[0] / unit) - 1, ceil(reach[1] / unit) + 1
        result = self.module.fresh(op.name, Type.INT, Domain.between(low, high))
        self.state(result, op, x.term, y.term, float(x.unit), float(y.unit), float(unit), low, high + 1)
        return result


def _unit_for(steps: Weighted, constant: Fraction, magnitude: float | None = None) -> Fraction:
    """`steps` has, for each term, what one step of it adds."""
    if magnitude is None:
        magnitude = sum(float(abs(step)) * x.steps for step, x in steps) + float(abs(constant))
    if magnitude == inf:
        raise OverflowError
    finest = magnitude / EXACT_STEPS
    grid = common_unit([step for step, x in steps if x.steps > FINE], finest)
    is_fine = grid is not None and any(x.steps > FINE for _, x in steps) and grid <= magnitude / LEAST_STEPS
    if grid is not None and is_fine and any(x.is_free or x.error for _, x in steps):
        return grid  # nothing is exact here anyway, and this keeps coefficients of 1
    exact = common_unit([constant, *(step for step, _ in steps)], finest)
    return exact or decimal_unit(magnitude, ROUNDED_STEPS)
