"""Non-linear functions of floats, and their rounded twins, which compute them on scaled integers.

A function is undefined where it would give a NaN or an infinity, so the statement is false there.
"""

import math
import operator
from collections.abc import Callable, Sequence
from math import floor, inf, isfinite
from typing import Any, NamedTuple

from fzncc.ir.domain import Range
from fzncc.ir.operation import OPERATIONS, Operation, declare
from fzncc.ir.ops.floats import FloatOperation
from fzncc.ir.reals import ROUND_OFF
from fzncc.ir.terms import REALS, FloatTerm, FloatTerms, Interval, Term


def _defined(function: Callable[..., float], *values: float) -> float | None:
    try:
        result = function(*values)
    except (ValueError, ZeroDivisionError, OverflowError):
        return None
    return result if isfinite(result) else None


class Rounded(Operation):
    """`f(x * x_unit, y * y_unit) / unit`, rounded. Where that is undefined or outside `low..high`, it gives `high`.

    So `scale-floats` makes `high` a value that no solution has. A function of one argument ignores `y`.
    """

    class Operands(NamedTuple):
        x: Term
        y: Term
        x_unit: float
        y_unit: float
        unit: float
        low: int
        high: int

    def __init__(self, name: str, function: Callable[..., float], arity: int) -> None:
        super().__init__()
        self.name, self.function, self.arity = f"rounded_{name}", function, arity  # type: ignore[misc]
        OPERATIONS[self.name] = self

    def evaluate(self, x: int, y: int, x_unit: float, y_unit: float, unit: float, low: int, high: int) -> int:
        value = _defined(self.function, *(x * x_unit, y * y_unit)[: self.arity])
        steps = inf if value is None else value / unit + 0.5
        return floor(steps) if low <= steps < high else high

    def bounds(self, *args: Any) -> Range:
        operands = self.Operands(*args)
        return operands.low, operands.high

    def flaw(self, args: Operands) -> str | None:
        fits = args.unit > 0 and -(2**53) <= args.low <= args.high <= 2**53
        return None if fits else "it needs a positive unit, and `low <= high` within ±2^53"


class _One(NamedTuple):
    x: FloatTerm


class _Two(NamedTuple):
    x: FloatTerm
    y: FloatTerm


class FloatFunction(FloatOperation):
    """`reach` is where the first argument must lie. The function may be undefined at its ends."""

    def __init__(self, name: str, function: Callable[..., float], arity: int = 1, reach: Interval = REALS) -> None:
        self.name, self.Operands = f"float_{name}", _One if arity == 1 else _Two  # type: ignore[misc]
        super().__init__()
        self.function, self.reach, self.rounded = function, reach, Rounded(name, function, arity)
        OPERATIONS[self.name] = self

    def evaluate(self, x: float, *others: float) -> float | None:
        nearest = min(max(x, self.reach[0]), self.reach[1])  # the root of what round-off has left of 0 is 0
        return _defined(self.function, float(nearest if abs(nearest - x) <= ROUND_OFF else x), *map(float, others))


class FloatExtreme(FloatOperation):
    sign: int  # 1 for the greatest

    class Operands(NamedTuple):
        xs: FloatTerms

    def evaluate(self, xs: Sequence[float]) -> float:
        return float(max(xs) if self.sign > 0 else min(xs))

    def flaw(self, args: Operands) -> str | None:
        return None if args.xs else "the array is empty"


class FloatMaximum(FloatExtreme):
    name, sign = "float_max", 1


class FloatMinimum(FloatExtreme):
    name, sign = "float_min", -1


FLOAT_MAX = declare(FloatMaximum)
FLOAT_MIN = declare(FloatMinimum)
FLOAT_ABS = FloatFunction("abs", abs)
FLOAT_TIMES = FloatFunction("times", operator.mul, 2)
FLOAT_DIV = FloatFunction("div", operator.truediv, 2)
FLOAT_POW = FloatFunction("pow", math.pow, 2)

_REACHES = dict.fromkeys(("exp", "sin", "cos", "tan", "atan", "sinh", "cosh", "tanh", "asinh"), REALS)
_REACHES |= dict.fromkeys(("sqrt", "ln", "log2", "log10"), (0.0, inf))
_REACHES |= dict.fromkeys(("asin", "acos", "atanh"), (-1.0, 1.0)) | {"acosh": (1.0, inf)}
ELEMENTARY = {
    name: FloatFunction(name, getattr(math, "log" if name == "ln" else name), reach=reach)
    for name, reach in _REACHES.items()
}
