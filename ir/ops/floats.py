"""Linear forms over floats, their comparisons, and access to arrays of floats.

`evaluate` takes two sides for equal if they differ by round-off. `admits` is the final check, which is more lenient
with equations and with `<=`, and with `<` and `!=` asks for more than the last bits.
"""

from collections.abc import Sequence
from math import floor, fsum, inf, isfinite, ulp
from typing import Any, ClassVar, NamedTuple

from fzncc.ir.operation import Operation, declare, unequal_lengths
from fzncc.ir.ops.access import ELEMENT, ELEMENT2D, LOOKUP, LOOKUP2D, Access
from fzncc.ir.reals import round_off, tolerance
from fzncc.ir.terms import Floats, FloatTerm, FloatTerms, Term, Type


class FloatOperation(Operation):
    on_floats = True
    result_type = Type.FLOAT

    def admits(self, operands: Sequence[Any], result: float) -> bool:
        """May a solution have this result on these values?"""
        computed = self.evaluate(*operands)
        return computed is not None and abs(computed - result) <= tolerance(computed)


def _total(terms: Sequence[float]) -> float | None:
    """None if it overflows."""
    try:
        total = fsum(terms)
    except (OverflowError, ValueError):
        return None
    return total if isfinite(total) else None


def products(xs: Sequence[float], weights: Floats) -> list[float]:
    return [weight * x for weight, x in zip(weights, xs, strict=True)]


class FloatLinear(FloatOperation):
    name = "float_linear"

    class Operands(NamedTuple):
        xs: FloatTerms
        weights: Floats
        constant: float

    def evaluate(self, xs: Sequence[float], weights: Floats, constant: float) -> float | None:
        return _total([*products(xs, weights), constant])

    def flaw(self, args: Operands) -> str | None:
        return unequal_lengths(weights=args.weights, variables=args.xs)


class FloatComparison(FloatOperation):
    """Compares a weighted sum with a bound."""

    result_type = Type.BOOL
    is_predicate = True
    true_signs: ClassVar[tuple[int, ...]]  # of the sum less the bound

    class Operands(NamedTuple):
        xs: FloatTerms
        weights: Floats
        bound: float

    def evaluate(self, xs: Sequence[float], weights: Floats, bound: float) -> bool | None:
        terms = [*products(xs, weights), -bound]
        excess = _total(terms)
        if excess is None:
            return None
        return (0 if abs(excess) <= round_off(*terms) else 1 if excess > 0 else -1) in self.true_signs

    def admits(self, operands: Sequence[Any], result: float) -> bool:
        xs, weights, bound = operands
        terms = [*products(xs, weights), -bound]
        excess = _total(terms)
        if excess is None:
            return False
        noise = 2 * ulp(max(map(abs, terms)))  # so that 1.5 * 0.2 is not above 0.3
        possible = {-1: excess < -noise, 0: abs(excess) <= tolerance(*terms), 1: excess > noise}
        return any(possible[sign] for sign in self.signs_for(bool(result)))

    def signs_for(self, truth: bool) -> tuple[int, ...]:
        return tuple(sign for sign in (-1, 0, 1) if (sign in self.true_signs) == truth)

    def bounds(self, *args: Any) -> tuple[int, int]:
        return 0, 1

    def flaw(self, args: Operands) -> str | None:
        return unequal_lengths(weights=args.weights, variables=args.xs)


class FloatAtMost(FloatComparison):
    name, true_signs = "float_le", (-1, 0)


class FloatBelow(FloatComparison):
    name, true_signs = "float_lt", (-1,)


class FloatEqual(FloatComparison):
    name, true_signs = "float_eq", (0,)


class FloatUnequal(FloatComparison):
    name, true_signs = "float_ne", (-1, 1)


class Floor(FloatOperation):
    name = "float_floor"
    result_type = Type.INT

    class Operands(NamedTuple):
        x: FloatTerm

    def evaluate(self, x: float) -> int | None:
        return floor(x + min(round_off(x), 0.25)) if abs(x) < inf else None

    def admits(self, operands: Sequence[Any], result: float) -> bool:
        (x,) = operands
        return bool(result - tolerance(x) <= x < result + 1)


class FloatAccess(FloatOperation):
    """Has the operands and the meaning of its twin, with floats in the cells."""

    twin: ClassVar[Access]

    def evaluate(self, *operands: Any) -> float | None:
        cell: float | None = self.twin.evaluate(*operands)
        return cell

    def flaw(self, args: Any) -> str | None:
        return self.twin.flaw(args)


class FloatLookup(FloatAccess):
    name, twin = "float_lookup", LOOKUP

    class Operands(NamedTuple):
        index: Term  # type: ignore[assignment]
        first: int
        cells: Floats


class FloatElement(FloatAccess):
    name, twin = "float_element", ELEMENT

    class Operands(NamedTuple):
        index: Term  # type: ignore[assignment]
        first: int
        cells: FloatTerms


class FloatLookup2d(FloatAccess):
    name, twin = "float_lookup2d", LOOKUP2D

    class Operands(NamedTuple):
        row: Term
        column: Term
        top: int
        left: int
        width: int
        cells: Floats


class FloatElement2d(FloatAccess):
    name, twin = "float_element2d", ELEMENT2D

    class Operands(NamedTuple):
        row: Term
        column: Term
        top: int
        left: int
        width: int
        cells: FloatTerms


FLOAT_LINEAR = declare(FloatLinear)
FLOAT_LE = declare(FloatAtMost)
FLOAT_LT = declare(FloatBelow)
FLOAT_EQ = declare(FloatEqual)
FLOAT_NE = declare(FloatUnequal)
FLOAT_FLOOR = declare(Floor)
FLOAT_LOOKUP = declare(FloatLookup)
FLOAT_ELEMENT = declare(FloatElement)
FLOAT_LOOKUP2D = declare(FloatLookup2d)
FLOAT_ELEMENT2D = declare(FloatElement2d)
