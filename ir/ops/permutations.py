"""Global constraints on arrays whose values are positions. `first` is the number of an array's first position."""

from collections.abc import Sequence

from fzncc.ir.domain import Range
from fzncc.ir.operation import Kind, Operation, Predicate, declare
from fzncc.ir.terms import Term


def is_permutation(xs: Sequence[int], first: int) -> bool:
    return sorted(xs) == list(range(first, first + len(xs)))


def cycle_length(successors: Sequence[int], first: int, start: int) -> int:
    length, node = 1, successors[start] - first
    while node != start:
        length, node = length + 1, successors[node] - first
    return length


class Circuit(Predicate):
    """One cycle through all nodes. As in MiniZinc, no node is its own successor, not even a lone one."""

    name = "circuit"
    signature = {"successors": Kind.TERMS, "first": Kind.INT}

    def evaluate(self, successors: Sequence[int], first: int) -> bool:
        if len(successors) < 2:
            return not successors
        return is_permutation(successors, first) and cycle_length(successors, first, 0) == len(successors)


class Subcircuit(Predicate):
    """One cycle through the nodes that are not their own successor, if there are any."""

    name = "subcircuit"
    signature = Circuit.signature

    def evaluate(self, successors: Sequence[int], first: int) -> bool:
        if not is_permutation(successors, first):
            return False
        visited = [node for node, successor in enumerate(successors) if successor - first != node]
        return not visited or cycle_length(successors, first, visited[0]) == len(visited)


class Invert(Operation):
    """For each value from `first_value` on, its position in `xs`. Defined only where `xs` is a permutation of them."""

    name = "invert"
    signature = {"xs": Kind.TERMS, "first": Kind.INT, "first_value": Kind.INT}
    many_results = True

    def evaluate(self, xs: Sequence[int], first: int, first_value: int) -> list[int] | None:
        if not is_permutation(xs, first_value):
            return None
        return [first + position for position in sorted(range(len(xs)), key=xs.__getitem__)]

    def bounds(self, xs: Sequence[Term], first: int, first_value: int) -> list[Range]:
        return [(first, first + len(xs) - 1)] * len(xs)


class Inverse(Predicate):
    name = "inverse"
    signature = {"xs": Kind.TERMS, "ys": Kind.TERMS, "first_x": Kind.INT, "first_y": Kind.INT}

    def evaluate(self, xs: Sequence[int], ys: Sequence[int], first_x: int, first_y: int) -> bool:
        return INVERT.evaluate(xs, first_x, first_y) == list(ys)


CIRCUIT = declare(Circuit)
SUBCIRCUIT = declare(Subcircuit)
INVERT = declare(Invert)
INVERSE = declare(Inverse)
