"""The greatest and least of an array, and where they first stand."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, ClassVar, NamedTuple

from fzncc.ir.domain import INT_MAX, Domain, Range
from fzncc.ir.operation import Narrowing, Operation, declare
from fzncc.ir.ops.linear import LE, equation
from fzncc.ir.statement import TRUE, Statement
from fzncc.ir.terms import Sum, Term, Terms, Var, bounds_of, union_of


class OverArray(Operation):
    pick: ClassVar[Callable[..., int]]

    def flaw(self, args: Any) -> str | None:
        return None if args.xs else "the array is empty"


class Extreme(OverArray):
    class Operands(NamedTuple):
        xs: Terms

    def evaluate(self, xs: Sequence[int]) -> int:
        return self.pick(xs)

    def bounds(self, xs: Sequence[Term]) -> Range:
        lows, highs = zip(*map(bounds_of, xs), strict=True)
        return self.pick(lows), self.pick(highs)

    def image(self, args: Operands) -> Sequence[Domain]:
        return (union_of(args.xs) & Domain.between(*self.bounds(*args)),)

    def slopes(self, args: Operands) -> Sequence[int]:
        return [1 for x in args.xs if isinstance(x, Var)]

    def simplify(self, statement: Statement) -> Sequence[Statement] | None:
        """Drops the terms that can never pass the one that is surely nearest to the extreme."""
        (xs,) = statement.args
        sure, reach = (0, 1) if self.pick is max else (1, 0)
        leader = self.pick(xs, key=lambda x: bounds_of(x)[sure])
        level = bounds_of(leader)[sure]
        rivals = tuple([x for x in dict.fromkeys(xs) if x == leader or self.pick(bounds_of(x)[reach], level) != level])
        if (
            len(statement.inputs) == 1 and not statement.outputs and statement.results[0] == leader
        ):  # as in `max(0, overlap) = 0`
            form = Sum.of([(1, statement.inputs[0]), (-1, leader)])
            return (statement.rewritten(LE, (form if self.pick is max else form.scaled(-1),), TRUE),)
        if len(rivals) == 1:
            return (equation(statement, Sum.of([(1, leader)])),)
        return (statement.rewritten(self, (rivals,)),) if len(rivals) < len(xs) else None

    def narrow(self, statement: Statement) -> Iterable[Narrowing]:
        low, high = bounds_of(statement.results[0])
        allowed = Domain.between(-INT_MAX, high) if self.pick is max else Domain.between(low, INT_MAX)
        return [(x, allowed) for x in statement.inputs]


class Maximum(Extreme):
    name = "max"
    pick = staticmethod(max)


class Minimum(Extreme):
    name = "min"
    pick = staticmethod(min)


class ExtremeIndex(OverArray):
    class Operands(NamedTuple):
        xs: Terms
        first: int

    def evaluate(self, xs: Sequence[int], first: int) -> int:
        return first + xs.index(self.pick(xs))

    def bounds(self, xs: Sequence[Term], first: int) -> Range:
        return first, first + len(xs) - 1


class ArgMax(ExtremeIndex):
    name = builtin_name = "arg_max"
    pick = staticmethod(max)


class ArgMin(ExtremeIndex):
    name = builtin_name = "arg_min"
    pick = staticmethod(min)


MAX = declare(Maximum)
MIN = declare(Minimum)
ARG_MAX = declare(ArgMax)
ARG_MIN = declare(ArgMin)
