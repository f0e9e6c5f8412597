"""The greatest and least of an array, and where they first stand."""

from collections.abc import Callable, Sequence
from typing import Any, ClassVar

from fzncc.ir.domain import Range
from fzncc.ir.operation import Kind, Operation, declare
from fzncc.ir.terms import Term, bounds_of


class OverArray(Operation):
    pick: ClassVar[Callable[..., int]]

    def flaw(self, args: tuple[Any, ...]) -> str | None:
        return None if args[0] else "the array is empty"


class Extreme(OverArray):
    signature = {"xs": Kind.TERMS}

    def evaluate(self, xs: Sequence[int]) -> int:
        return self.pick(xs)

    def bounds(self, xs: Sequence[Term]) -> Range:
        lows, highs = zip(*map(bounds_of, xs), strict=True)
        return self.pick(lows), self.pick(highs)


class Maximum(Extreme):
    name = "max"
    pick = max


class Minimum(Extreme):
    name = "min"
    pick = min


class ExtremeIndex(OverArray):
    signature = {"xs": Kind.TERMS, "first": Kind.INT}

    def evaluate(self, xs: Sequence[int], first: int) -> int:
        return first + xs.index(self.pick(xs))

    def bounds(self, xs: Sequence[Term], first: int) -> Range:
        return first, first + len(xs) - 1


class ArgMax(ExtremeIndex):
    name = "arg_max"
    pick = max


class ArgMin(ExtremeIndex):
    name = "arg_min"
    pick = min


MAX = declare(Maximum)
MIN = declare(Minimum)
ARG_MAX = declare(ArgMax)
ARG_MIN = declare(ArgMin)
