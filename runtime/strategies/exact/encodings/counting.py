"""Constraints on how often values occur, over the literals `x = value`."""

from collections.abc import Sequence
from itertools import combinations, pairwise

from fzncc.runtime.strategies.exact.builder import FALSE, TRUE, no
from fzncc.runtime.strategies.exact.encodings.logic import (
    Ranges,
    Terms,
    add_total,
    all_of,
    any_of,
    indicator,
    predicate,
    same,
    share,
    within,
)
from fzncc.runtime.strategies.exact.model import Model
from fzncc.runtime.strategies.exact.propagators.timetable import Timetable
from fzncc.runtime.strategies.exact.rows import add_nonzero, add_zero

ENCODED_VALUES = 200_000  # of the variables of all constraints of one kind
VALUES_FOR_EACH = 40  # variable of a constraint; more say little, since most go unused
COMPARED_PAIRS = 20_000


def takers(model: Model, xs: Terms, kind: str) -> dict[int, list[int]] | None:
    """For each value, the literals that take it; None if the domains are too wide for that."""
    total = sum(map(model.count, xs))
    if total > min(max(8 * len(xs), share(model, ENCODED_VALUES, kind)), VALUES_FOR_EACH * len(xs) ** 2):
        return None
    literals: dict[int, list[int]] = {}
    for x in xs:
        for value, literal in model.encoding(x).items():
            literals.setdefault(value, []).append(literal)
    return literals


def all_different(model: Model, xs: Terms, exempt: Ranges = ()) -> None:
    by_value = takers(model, xs, "all_different")
    if by_value is not None:
        for value, literals in by_value.items():
            if not any(low <= value <= high for low, high in exempt):
                model.at_most_one(literals)
        if not exempt and len(by_value) <= 2 * len(xs):  # once few values are left, each must be taken
            taken = [any_of(model, literals) for literals in by_value.values()]
            add_total(model, model.constant(len(xs)), [(1, literal) for literal in taken])
        return
    counted = [no(within(model, x, exempt)) if exempt else TRUE for x in xs]
    if len(xs) ** 2 <= 2 * share(model, COMPARED_PAIRS, "all_different"):
        for (x, counts), (y, _) in combinations(zip(xs, counted, strict=True), 2):
            add_nonzero(model, counts, [1, -1], [x, y], 0)
    else:
        one = model.constant(1)
        Timetable(model.network, [(x, one, indicator(model, c)) for x, c in zip(xs, counted, strict=True)], one)


def are_different(model: Model, xs: Terms, exempt: Ranges) -> int:
    clashes = [all_of(model, [same(model, x, y), no(within(model, x, exempt))]) for x, y in combinations(xs, 2)]
    return no(any_of(model, clashes))


def are_equal(model: Model, xs: Terms) -> int:
    return all_of(model, [same(model, x, y) for x, y in pairwise(xs)])


def is_member(model: Model, xs: Terms, y: int) -> int:
    return any_of(model, [same(model, x, y) for x in xs])


def nvalue(model: Model, results: Terms, xs: Terms) -> None:
    by_value = takers(model, xs, "nvalue")
    if by_value is None:
        counted = [no(is_member(model, xs[:position], x)) for position, x in enumerate(xs)]
    else:
        counted = [any_of(model, literals) for literals in by_value.values()]
    add_total(model, results[0], [(1, literal) for literal in counted])


def count(model: Model, results: Terms, xs: Terms, y: int) -> None:
    add_total(model, results[0], [(1, same(model, x, y)) for x in xs])


def among(model: Model, results: Terms, xs: Terms, values: Ranges) -> None:
    add_total(model, results[0], [(1, within(model, x, values)) for x in xs])


def loads(model: Model, results: Terms, xs: Terms, weights: Sequence[int], bins: Sequence[int]) -> None:
    items: dict[int, list[tuple[int, int]]] = {value: [] for value in bins}
    all_placed = True
    for x, weight in zip(xs, weights, strict=True):
        values = model.values(x) if model.count(x) <= len(bins) else None
        all_placed &= values is not None and all(value in items for value in values)
        for value in values or bins:
            if value in items and (literal := model.equals(x, value)) != FALSE:
                items[value].append((weight, literal))
    for result, value in zip(results, bins, strict=True):
        add_total(model, result, items[value])
    if all_placed:
        add_zero(model, TRUE, [-1] * len(results), list(results), sum(weights))


KINDS = {
    "all_different": predicate(all_different, are_different),
    "all_equal": predicate(literal=are_equal),
    "member": predicate(literal=is_member),
    "nvalue": nvalue,
    "count": count,
    "among": among,
    "loads": loads,
}
