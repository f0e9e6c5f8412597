"""Non-linear arithmetic. Where one of these is undefined the search computes 0."""

from fzncc.ir.domain import Range
from fzncc.ir.operation import Kind, Operation, declare
from fzncc.ir.terms import Term, bounds_of

BEYOND_64_BITS = 2**64


def magnitude(term: Term) -> int:
    low, high = bounds_of(term)
    return max(-low, high)


def truncated_quotient(x: int, y: int) -> int:
    quotient = abs(x) // abs(y)
    return quotient if (x < 0) == (y < 0) else -quotient


def capped_power(base: int, exponent: int) -> int:
    """Exact wherever the power fits 64 bits. Past that, any such value equals no variable, and is cheaper."""
    if abs(base) > 1 and exponent > 64:
        return -BEYOND_64_BITS if base < 0 and exponent % 2 else BEYOND_64_BITS
    return int(base**exponent)


class Binary(Operation):
    signature = {"x": Kind.TERM, "y": Kind.TERM}


class Times(Binary):
    name = "times"

    def evaluate(self, x: int, y: int) -> int:
        return x * y

    def bounds(self, x: Term, y: Term) -> Range:
        corners = [a * b for a in bounds_of(x) for b in bounds_of(y)]
        return max(0, min(corners)) if x is y else min(corners), max(corners)


class Quotient(Binary):
    name = "div"

    def evaluate(self, x: int, y: int) -> int | None:
        return truncated_quotient(x, y) if y else None

    def bounds(self, x: Term, y: Term) -> Range:
        low, high = bounds_of(y)
        divisors = [d for d in (low, -1, 1, high) if d and low <= d <= high]
        corners = [truncated_quotient(a, d) for a in bounds_of(x) for d in divisors] + [0] * (low <= 0 <= high)
        return min(corners), max(corners)


class Remainder(Binary):
    name = "mod"

    def evaluate(self, x: int, y: int) -> int | None:
        return x - y * truncated_quotient(x, y) if y else None

    def bounds(self, x: Term, y: Term) -> Range:
        low, high = bounds_of(x)
        most = max(0, magnitude(y) - 1)
        return max(min(low, 0), -most), min(max(high, 0), most)


class Power(Binary):
    """A negative exponent gives `1 div pow(x, -y)`."""

    name = "pow"

    def evaluate(self, x: int, y: int) -> int | None:
        if y >= 0:
            return capped_power(x, y)
        return truncated_quotient(1, capped_power(x, -y)) if x else None

    def bounds(self, x: Term, y: Term) -> Range:
        most = min(BEYOND_64_BITS, max(1, capped_power(magnitude(x), max(0, bounds_of(y)[1]))))
        return -most if bounds_of(x)[0] < 0 else 0, most


class Absolute(Operation):
    name = "abs"
    signature = {"x": Kind.TERM}

    def evaluate(self, x: int) -> int:
        return abs(x)

    def bounds(self, x: Term) -> Range:
        low, high = bounds_of(x)
        return max(low, -high, 0), max(-low, high)


TIMES = declare(Times)
DIV = declare(Quotient)
MOD = declare(Remainder)
POW = declare(Power)
ABS = declare(Absolute)
