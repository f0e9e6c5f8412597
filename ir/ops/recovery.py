"""Functions that only `recover` statements use, to work out an order that the search has left aside."""

from collections.abc import Sequence
from typing import NamedTuple

from fzncc.ir.domain import Range
from fzncc.ir.operation import Operation, declare
from fzncc.ir.terms import Ints, Term, Terms


class Ranks(Operation):
    """Each term's place in rising order, counted from `first`. Of equal terms the earlier comes first."""

    name = "ranks"
    many_results = True
    only_recovers = True

    class Operands(NamedTuple):
        xs: Terms
        first: int

    def evaluate(self, xs: Sequence[int], first: int) -> list[int]:
        ranks = [0] * len(xs)
        for rank, place in enumerate(sorted(range(len(xs)), key=xs.__getitem__), first):
            ranks[place] = rank
        return ranks

    def bounds(self, xs: Sequence[Term], first: int) -> list[Range]:
        return [(first, first + len(xs) - 1)] * len(xs)


class FirstPlaces(Operation):
    """Where each of the values first stands among the terms, counted from 0. It is their number if it is not there."""

    name = "first_places"
    many_results = True
    only_recovers = True

    class Operands(NamedTuple):
        xs: Terms
        values: Ints

    def evaluate(self, xs: Sequence[int], values: Sequence[int]) -> list[int]:
        places = {x: place for place, x in reversed(list(enumerate(xs)))}
        return [places.get(value, len(xs)) for value in values]

    def bounds(self, xs: Sequence[Term], values: Sequence[int]) -> list[Range]:
        return [(0, len(xs))] * len(values)


RANKS = declare(Ranks)
FIRST_PLACES = declare(FirstPlaces)
