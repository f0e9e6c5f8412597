"""Constraints on how often values occur, over the literals `x = value`."""

from collections.abc import Sequence
from itertools import combinations, pairwise
from operator import mul

from fzncc.runtime.strategies.exact.building import limits
from fzncc.runtime.strategies.exact.building.builder import FALSE, TRUE, negate
from fzncc.runtime.strategies.exact.building.encoder import Encoder
from fzncc.runtime.strategies.exact.building.rows import add_nonzero, add_zero
from fzncc.runtime.strategies.exact.encodings.formulas import (
    add_total,
    all_of,
    any_of,
    indicator,
    is_equal,
    is_within,
)
from fzncc.runtime.strategies.exact.encodings.kinds import (
    Ranges,
    Views,
    function,
    predicate,
)
from fzncc.runtime.strategies.exact.encodings.packing import add_energy
from fzncc.runtime.strategies.exact.propagators.timetable import Task, Timetable


def literals_by_value(encoder: Encoder, xs: Views, kind: str) -> dict[int, list[int]] | None:
    """For each value, the literals `x = value`. None if the domains are too wide for that."""
    total = sum(map(encoder.count, xs))
    affordable = max(limits.ALWAYS_AFFORDABLE_VALUES * len(xs), encoder.allowance(limits.COUNTED_VALUES, kind))
    if total > min(affordable, limits.SPARSEST_VALUES * len(xs) ** 2):
        return None
    literals: dict[int, list[int]] = {}
    for x in xs:
        for value, literal in encoder.value_literals(x).items():
            literals.setdefault(value, []).append(literal)
    return literals


def all_different(encoder: Encoder, xs: Views, exempt: Ranges = ()) -> None:
    one = encoder.constant(1)  # each variable is also the start of a task that takes one unit of time
    if not exempt:
        add_energy(encoder, [Task(x, one, one) for x in xs], one)
    by_value = literals_by_value(encoder, xs, "all_different")
    if by_value is not None:
        for value, literals in by_value.items():
            if not any(low <= value <= high for low, high in exempt):
                encoder.at_most_one(literals)
        if not exempt and len(by_value) <= 2 * len(xs):  # once few values are left, each must be taken
            taken = [any_of(encoder, literals) for literals in by_value.values()]
            add_total(encoder, encoder.constant(len(xs)), [(1, literal) for literal in taken])
        return
    counted = [negate(is_within(encoder, x, exempt)) if exempt else TRUE for x in xs]
    if len(xs) ** 2 <= 2 * encoder.allowance(limits.DIFFERENT_PAIRS, "all_different"):
        for (x, counts), (y, _) in combinations(zip(xs, counted, strict=True), 2):
            add_nonzero(encoder, counts, [1, -1], [x, y], 0)
    else:
        tasks = [Task(x, one, indicator(encoder, counts)) for x, counts in zip(xs, counted, strict=True)]
        Timetable(encoder.network, tasks, one)


def are_different(encoder: Encoder, xs: Views, exempt: Ranges) -> int:
    clashes = [
        all_of(encoder, [is_equal(encoder, x, y), negate(is_within(encoder, x, exempt))])
        for x, y in combinations(xs, 2)
    ]
    return negate(any_of(encoder, clashes))


def are_equal(encoder: Encoder, xs: Views) -> int:
    return all_of(encoder, [is_equal(encoder, x, y) for x, y in pairwise(xs)])


def is_member(encoder: Encoder, xs: Views, y: int) -> int:
    return any_of(encoder, [is_equal(encoder, x, y) for x in xs])


def nvalue(encoder: Encoder, result: int, xs: Views) -> None:
    by_value = literals_by_value(encoder, xs, "nvalue")
    if by_value is None:
        counted = [negate(is_member(encoder, xs[:position], x)) for position, x in enumerate(xs)]
    else:
        counted = [any_of(encoder, literals) for literals in by_value.values()]
    add_total(encoder, result, [(1, literal) for literal in counted])


def count(encoder: Encoder, result: int, xs: Views, y: int) -> None:
    add_total(encoder, result, [(1, is_equal(encoder, x, y)) for x in xs])


def among(encoder: Encoder, result: int, xs: Views, values: Ranges) -> None:
    add_total(encoder, result, [(1, is_within(encoder, x, values)) for x in xs])


def loads(encoder: Encoder, results: Views, xs: Views, weights: Sequence[int], bins: Sequence[int]) -> None:
    items: dict[int, list[tuple[int, int]]] = {value: [] for value in bins}
    all_placed = True
    for x, weight in zip(xs, weights, strict=True):
        values = encoder.values(x) if encoder.count(x) <= len(bins) else None
        all_placed &= values is not None and all(value in items for value in values)
        for value in values or bins:
            if value in items and (literal := encoder.equals(x, value)) != FALSE:
                items[value].append((weight, literal))
    for result, value in zip(results, bins, strict=True):
        add_total(encoder, result, items[value])
    if all_placed:  # the loads add up, which the separate sums would find out only late
        add_zero(encoder, TRUE, [-1] * len(results), list(results), sum(weights))
        add_sum_of_values(encoder, results, xs, weights, bins)


def add_sum_of_values(encoder: Encoder, loads: Views, xs: Views, weights: Sequence[int], bins: Sequence[int]) -> None:
    """The values add up to each bin times its load. That prunes where some loads are among the values themselves."""
    sources, offsets = zip(*map(encoder.resolve, [*loads, *xs]), strict=True) if xs else ((), ())
    if len({source // 2 for source in sources[: len(loads)]} & {source // 2 for source in sources[len(loads) :]}) > 1:
        factors = [*bins, *[-weight for weight in weights]]
        add_zero(encoder, TRUE, factors, list(sources), sum(map(mul, factors, offsets)))


KINDS = {
    "all_different": predicate(require=all_different, reify=are_different),
    "all_equal": predicate(reify=are_equal),
    "member": predicate(reify=is_member),
    "nvalue": function(nvalue),
    "count": function(count),
    "among": function(among),
    "loads": loads,
}
