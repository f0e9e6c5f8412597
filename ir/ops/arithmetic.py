"""Non-linear arithmetic. Where one of these is undefined the search computes 0."""

from collections.abc import Iterable, Sequence
from math import isqrt
from typing import NamedTuple

from fzncc.ir.domain import BOOLEANS, Domain, Range
from fzncc.ir.operation import Narrowing, Operation, declare
from fzncc.ir.ops.linear import EQ, LE, NE, equation
from fzncc.ir.ops.logic import CLAUSE
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Literals, Sum, Term, Type, Var, bounds_of, domain_of

BEYOND_64_BITS = 2**64


def magnitude(term: Term) -> int:
    low, high = bounds_of(term)
    return max(-low, high)


def sign_of(term: Term) -> int:
    """1 if it is never negative, -1 if it is never positive, else 0."""
    low, high = bounds_of(term)
    return 1 if low >= 0 else -1 if high <= 0 else 0


def _within(most: int) -> Domain:
    return Domain.between(-most, most)


def truncated_quotient(x: int, y: int) -> int:
    quotient = abs(x) // abs(y)
    return quotient if (x < 0) == (y < 0) else -quotient


def capped_power(base: int, exponent: int) -> int:
    """Exact wherever the power fits 64 bits. Past that, any such value equals no variable, and is cheaper."""
    if abs(base) > 1 and exponent > 64:
        return -BEYOND_64_BITS if base < 0 and exponent % 2 else BEYOND_64_BITS
    return int(base**exponent)


class Binary(Operation):
    class Operands(NamedTuple):
        x: Term
        y: Term


class Times(Binary):
    name = "times"
    saturates = True

    def evaluate(self, x: int, y: int) -> int:
        return x * y

    def bounds(self, x: Term, y: Term) -> Range:
        corners = [a * b for a in bounds_of(x) for b in bounds_of(y)]
        return max(0, min(corners)) if x is y else min(corners), max(corners)

    def slopes(self, args: Binary.Operands) -> Sequence[int]:
        return [sign_of(other) for factor, other in ((args.x, args.y), (args.y, args.x)) if isinstance(factor, Var)]

    def simplify(self, statement: Statement) -> Sequence[Statement] | None:
        x, y = statement.args
        for factor, other in ((x, y), (y, x)):
            if not isinstance(factor, Var):
                return (equation(statement, Sum.of([(factor, other)])),)
        return None

    def narrow(self, statement: Statement) -> Iterable[Narrowing]:
        (x, y), (product,) = statement.args, statement.results
        most = magnitude(product)
        if x is y:
            yield x, _within(isqrt(most))
        for factor, other in ((x, y), (y, x)):
            low, high = bounds_of(other)
            if 0 not in domain_of(other) or 0 not in domain_of(product):
                yield factor, _within(most // max(1, low, -high))


class Division(Binary):
    def preconditions(self, statement: Statement) -> Sequence[Statement]:
        divisor = statement.args.y
        return [Statement(NE, (Sum.of([(1, divisor)]),))] if 0 in domain_of(divisor) else ()

    def narrow(self, statement: Statement) -> Iterable[Narrowing]:
        divisor = statement.args.y
        yield divisor, domain_of(divisor) - domain_of(0)


class Quotient(Division):
    name = "div"

    def evaluate(self, x: int, y: int) -> int | None:
        return truncated_quotient(x, y) if y else None

    def bounds(self, x: Term, y: Term) -> Range:
        low, high = bounds_of(y)
        divisors = [d for d in (low, -1, 1, high) if d and low <= d <= high]
        corners = [truncated_quotient(a, d) for a in bounds_of(x) for d in divisors] + [0] * (low <= 0 <= high)
        return min(corners), max(corners)

    def slopes(self, args: Binary.Operands) -> Sequence[int] | None:
        return None if isinstance(args.y, Var) else [sign_of(args.y)] * isinstance(args.x, Var)

    def narrow(self, statement: Statement) -> Iterable[Narrowing]:
        yield from super().narrow(statement)
        x, y = statement.args
        yield x, _within((magnitude(statement.results[0]) + 1) * magnitude(y))


class Remainder(Division):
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
    saturates = True

    def evaluate(self, x: int, y: int) -> int | None:
        if y >= 0:
            return capped_power(x, y)
        return truncated_quotient(1, capped_power(x, -y)) if x else None

    def bounds(self, x: Term, y: Term) -> Range:
        most = min(BEYOND_64_BITS, max(1, capped_power(magnitude(x), max(0, bounds_of(y)[1]))))
        return -most if bounds_of(x)[0] < 0 else 0, most

    def slopes(self, args: Binary.Operands) -> Sequence[int] | None:
        x, y = args
        return (1,) if isinstance(x, Var) and not isinstance(y, Var) and sign_of(x) == sign_of(y) == 1 else None

    def preconditions(self, statement: Statement) -> Sequence[Statement]:
        x, y = statement.args
        if 0 not in domain_of(x) or sign_of(y) > 0:
            return ()
        zero, negative = Var("zero", Type.BOOL, BOOLEANS), Var("negative", Type.BOOL, BOOLEANS)
        return (
            Statement(EQ, (Sum.of([(1, x)]),), (zero,), Role.DEF),
            Statement(LE, (Sum.of([(1, y)], 1),), (negative,), Role.DEF),
            Statement(CLAUSE, (Literals((), (zero, negative)),)),
        )


class Absolute(Operation):
    name = "abs"

    class Operands(NamedTuple):
        x: Term

    def evaluate(self, x: int) -> int:
        return abs(x)

    def bounds(self, x: Term) -> Range:
        low, high = bounds_of(x)
        return max(low, -high, 0), max(-low, high)

    def image(self, args: Operands) -> Sequence[Domain]:
        values, span = domain_of(args.x), Domain.between(*self.bounds(*args))
        return ((values | values.negated()) & span if values.has_holes else span,)

    def slopes(self, args: Operands) -> Sequence[int]:
        return [sign_of(x) for x in args if isinstance(x, Var)]

    def simplify(self, statement: Statement) -> Sequence[Statement] | None:
        (x,) = statement.args
        return (equation(statement, Sum.of([(sign_of(x), x)])),) if sign_of(x) else None

    def narrow(self, statement: Statement) -> Iterable[Narrowing]:
        magnitudes = domain_of(statement.results[0])
        yield statement.args.x, magnitudes | magnitudes.negated()


TIMES = declare(Times)
DIV = declare(Quotient)
MOD = declare(Remainder)
POW = declare(Power)
ABS = declare(Absolute)
