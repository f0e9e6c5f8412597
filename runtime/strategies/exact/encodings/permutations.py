"""Arrays whose values are positions, as matrices of literals with one true in each row and each column."""

from fzncc.runtime.strategies.exact.building.builder import negate
from fzncc.runtime.strategies.exact.building.encoder import Encoder
from fzncc.runtime.strategies.exact.encodings.access import positions
from fzncc.runtime.strategies.exact.encodings.kinds import (
    Views,
    left_to_the_engine,
    predicate,
)
from fzncc.runtime.strategies.exact.propagators.subtours import NoSubtours

WORDS_OF_A_VALUE = 80  # of memory, for a literal `x = value` with its clauses


def check_room_for_matrix(encoder: Encoder, xs: Views) -> None:
    encoder.check_room(2 * len(xs) ** 2 + WORDS_OF_A_VALUE * sum(min(encoder.count(x), len(xs)) for x in xs))


def permutation(encoder: Encoder, xs: Views, first: int) -> list[list[int]]:
    """Returns the matrix: its cell `[i][j]` says that `xs[i]` is `first + j`."""
    matrix = [positions(encoder, x, first, len(xs)) for x in xs]
    for column in zip(*matrix, strict=True):
        encoder.at_most_one(list(column))
        encoder.clause(list(column))
    return matrix


def subcircuit(encoder: Encoder, successors: Views, first: int) -> None:
    check_room_for_matrix(encoder, successors)
    NoSubtours(encoder.network, list(successors), first, permutation(encoder, successors, first))


def circuit(encoder: Encoder, successors: Views, first: int) -> None:
    check_room_for_matrix(encoder, successors)
    for node, successor in enumerate(successors, first):
        encoder.clause([negate(encoder.equals(successor, node))])
    subcircuit(encoder, successors, first)


def inverse(encoder: Encoder, xs: Views, ys: Views, first_x: int, first_y: int) -> None:
    if len(xs) != len(ys):
        encoder.clause([])
        return
    check_room_for_matrix(encoder, xs)
    for y in ys:
        encoder.restrict(y, [(first_x, first_x + len(xs) - 1)])
    for position, x in enumerate(xs, first_x):
        for value, y in enumerate(ys, first_y):
            encoder.equals(y, position, encoder.equals(x, value))
    permutation(encoder, xs, first_y)


def invert(encoder: Encoder, results: Views, xs: Views, first: int, first_value: int) -> None:
    inverse(encoder, xs, results, first, first_value)


KINDS = {
    "along": left_to_the_engine,  # the model's own constraints, from which it was derived, are encoded
    "circuit": predicate(require=circuit),
    "subcircuit": predicate(require=subcircuit),
    "inverse": predicate(require=inverse),
    "invert": invert,
}
