"""Arrays whose values are positions, as matrices of literals with one true in each row and each column."""

from fzncc.runtime.strategies.exact.builder import no
from fzncc.runtime.strategies.exact.encodings.access import positions
from fzncc.runtime.strategies.exact.encodings.logic import Terms, left_to_the_engine, predicate
from fzncc.runtime.strategies.exact.model import Model
from fzncc.runtime.strategies.exact.propagators.cycle import Cycle

WORDS_OF_A_VALUE = 80


def expect_matrix(model: Model, xs: Terms) -> None:
    model.expect(2 * len(xs) ** 2 + WORDS_OF_A_VALUE * sum(min(model.count(x), len(xs)) for x in xs))


def permutation(model: Model, xs: Terms, first: int) -> list[list[int]]:
    matrix = [positions(model, x, first, len(xs)) for x in xs]
    for column in zip(*matrix, strict=True):
        model.at_most_one(list(column))
        model.clause(list(column))
    return matrix


def subcircuit(model: Model, successors: Terms, first: int) -> None:
    expect_matrix(model, successors)
    Cycle(model.network, list(successors), first, permutation(model, successors, first))


def circuit(model: Model, successors: Terms, first: int) -> None:
    expect_matrix(model, successors)
    for node, successor in enumerate(successors, first):
        model.clause([no(model.equals(successor, node))])
    subcircuit(model, successors, first)


def inverse(model: Model, xs: Terms, ys: Terms, first_x: int, first_y: int) -> None:
    if len(xs) != len(ys):
        model.clause([])
        return
    expect_matrix(model, xs)
    for y in ys:
        model.restrict(y, [(first_x, first_x + len(xs) - 1)])
    for position, x in enumerate(xs, first_x):
        for value, y in enumerate(ys, first_y):
            model.equals(y, position, model.equals(x, value))
    permutation(model, xs, first_y)


def invert(model: Model, results: Terms, xs: Terms, first: int, first_value: int) -> None:
    inverse(model, xs, results, first, first_value)


KINDS = {
    "along": left_to_the_engine,  # the model's own constraints, from which it was derived, are encoded
    "circuit": predicate(circuit),
    "subcircuit": predicate(subcircuit),
    "inverse": predicate(inverse),
    "invert": invert,
}
