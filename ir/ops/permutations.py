"""Global constraints on arrays whose values are positions. `first` is the number of an array's first position."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from fzncc.ir.domain import EMPTY, Domain, Range
from fzncc.ir.operation import Narrowing, Operation, Predicate, declare
from fzncc.ir.ops.counting import ALL_DIFFERENT, without_constants
from fzncc.ir.ops.logic import membership
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Term, Terms, domain_of


def is_permutation(xs: Sequence[int], first: int) -> bool:
    return sorted(xs) == list(range(first, first + len(xs)))


def cycle_length(successors: Sequence[int], first: int, start: int) -> int:
    length, node = 1, successors[start] - first
    while node != start:
        length, node = length + 1, successors[node] - first
    return length


def positions(xs: Sequence[Term], first: int) -> Domain:
    return Domain.between(first, first + len(xs) - 1)


def _as_permutation(xs: Sequence[Term], first: int) -> list[Narrowing]:
    values = positions(xs, first)
    return [*[(x, values) for x in xs], *without_constants(xs, EMPTY)]


def _places(xs: Sequence[Term], first: int, first_value: int) -> dict[int, Domain]:
    """Where each value of a permutation can stand, for those that cannot stand everywhere."""
    barred: dict[int, list[int]] = {}
    values, places = positions(xs, first_value), positions(xs, first)
    for place, x in enumerate(xs, first):
        for value in values - domain_of(x):
            barred.setdefault(value, []).append(place)
    return {value: places - Domain.of(holes) for value, holes in barred.items()}


def _mirrored(xs: Sequence[Term], ys: Sequence[Term], first_x: int, first_y: int) -> Iterable[Narrowing]:
    return [(ys[value - first_y], places) for value, places in _places(xs, first_x, first_y).items()]


class OverPositions(Operation):
    def extent(self, args: Any) -> int:
        length = next(len(array) for array in args if isinstance(array, tuple))
        return 2 * length + max(abs(first) for first in args if isinstance(first, int))


class Tour(OverPositions, Predicate):
    permutes = True

    class Operands(NamedTuple):
        successors: Terms
        first: int

    def narrow(self, statement: Statement) -> Iterable[Narrowing]:
        return _as_permutation(*statement.args) if statement.must_hold else ()


class Circuit(Tour):
    """One cycle through all nodes. As in MiniZinc, no node is its own successor, not even a lone one."""

    name = "circuit"

    def evaluate(self, successors: Sequence[int], first: int) -> bool:
        if len(successors) < 2:
            return not successors
        return is_permutation(successors, first) and cycle_length(successors, first, 0) == len(successors)


class Subcircuit(Tour):
    """One cycle through the nodes that are not their own successor, if there are any."""

    name = "subcircuit"

    def evaluate(self, successors: Sequence[int], first: int) -> bool:
        if not is_permutation(successors, first):
            return False
        visited = [node for node, successor in enumerate(successors) if successor - first != node]
        return not visited or cycle_length(successors, first, visited[0]) == len(visited)


class Invert(OverPositions):
    """For each value from `first_value` on, its position in `xs`. Defined only where `xs` is a permutation of them."""

    name = "invert"
    many_results = True

    class Operands(NamedTuple):
        xs: Terms
        first: int
        first_value: int

    def evaluate(self, xs: Sequence[int], first: int, first_value: int) -> list[int] | None:
        if not is_permutation(xs, first_value):
            return None
        return [first + position for position in sorted(range(len(xs)), key=xs.__getitem__)]

    def bounds(self, xs: Sequence[Term], first: int, first_value: int) -> list[Range]:
        return [(first, first + len(xs) - 1)] * len(xs)

    def image(self, args: Operands) -> Sequence[Domain]:
        xs, first, first_value = args
        narrowed = _places(xs, first, first_value)
        return [narrowed.get(value, positions(xs, first)) for value in positions(xs, first_value)]

    def preconditions(self, statement: Statement) -> Sequence[Statement]:
        xs = statement.args.xs
        values = positions(xs, statement.args.first_value)
        return [Statement(ALL_DIFFERENT, (xs, EMPTY)), *[inside for x in xs for inside in membership(x, values)]]


class Inverse(OverPositions, Predicate):
    name = "inverse"

    class Operands(NamedTuple):
        xs: Terms
        ys: Terms
        first_x: int
        first_y: int

    def evaluate(self, xs: Sequence[int], ys: Sequence[int], first_x: int, first_y: int) -> bool:
        return INVERT.evaluate(xs, first_x, first_y) == list(ys)

    def narrow(self, statement: Statement) -> Iterable[Narrowing]:
        xs, ys, first_x, first_y = statement.args
        if statement.must_hold:
            yield from _as_permutation(xs, first_y) + _as_permutation(ys, first_x)
            yield from _mirrored(xs, ys, first_x, first_y)
            yield from _mirrored(ys, xs, first_y, first_x)


CIRCUIT = declare(Circuit)
SUBCIRCUIT = declare(Subcircuit)
INVERT = declare(Invert)
INVERSE = declare(Inverse)
