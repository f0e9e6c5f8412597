"""Encodes a whole problem. It goes in small steps, so that the caller can stop or take turns between them."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from fzncc.runtime.program import Ints
from fzncc.runtime.strategies.exact.building import limits
from fzncc.runtime.strategies.exact.building.builder import TRUE, flipped
from fzncc.runtime.strategies.exact.building.differences import link_differences
from fzncc.runtime.strategies.exact.building.encoder import Encoder
from fzncc.runtime.strategies.exact.building.parities import add_parities
from fzncc.runtime.strategies.exact.building.rows import add_row
from fzncc.runtime.strategies.exact.encodings import KINDS
from fzncc.runtime.strategies.exact.encodings.access import tabulate_numbering
from fzncc.runtime.strategies.exact.problem import LARGEST, ExactProblem, RowKind, Rows

BATCH = 256  # rows or variables in one step, which so takes about a millisecond

# `inverse` goes first, since it lets two variables share literals that other constraints would make separately.
# `element` goes last, since it chooses its encoding by which literals there are.
RANK_OF_KIND = {"inverse": -1, "invert": -1, "element": 1, "element2d": 1}


class Row(NamedTuple):
    kind: int
    result: int
    weights: list[int]
    views: list[int]
    constant: int


def new_encoder(problem: ExactProblem, charge: Callable[[int], None]) -> Encoder:
    """An empty encoder, whose budgets are divided among this problem's constraints."""
    binary_kinds = problem.rows.kinds[np.diff(problem.rows.starts) == 2]
    constraint_counts = Counter(call.kind for call in problem.calls)
    constraint_counts["linear"] = int(np.count_nonzero(binary_kinds == RowKind.LINEAR))
    encoder = Encoder(constraint_counts, charge)
    comparisons = np.count_nonzero(np.isin(binary_kinds, (RowKind.EQ, RowKind.NE)))
    affordable = limits.COMPARED_VALUES // (comparisons + 1)
    encoder.few_values = min(max(affordable, limits.FEW_VALUES_AT_LEAST), limits.FEW_VALUES_AT_MOST)
    return encoder


def translate(problem: ExactProblem, encoder: Encoder) -> Iterator[None]:
    """Yields after each step. A constraint that overflows is left out, which only admits more solutions."""
    rows, sizes = problem.rows, np.diff(problem.rows.starts)
    yield from add_variables(problem, encoder)
    yield from add_aliases(rows, sizes, encoder)
    # The model's own Booleans for `x = value` become the solver's literals, if they come before any other use.
    names_a_value = np.isin(rows.kinds, (RowKind.EQ, RowKind.NE)) & (sizes == 1)
    yield from add_rows(rows, names_a_value, encoder)
    for call in sorted(problem.calls, key=lambda call: RANK_OF_KIND.get(call.kind, 0)):
        with suppress(OverflowError):
            KINDS[call.kind](encoder, call.outputs, **call.args._asdict())
        yield
    for batch in batches(rows, (rows.kinds == RowKind.LINEAR) & (sizes == 2)):
        for row in batch:
            tabulate_numbering(encoder, row.result, row.weights, row.views, row.constant)
        yield
    yield from add_rows(rows, ~names_a_value, encoder)
    link_differences(problem, encoder)
    yield
    add_parities(problem, encoder)


def literals_for_first_fail(problem: ExactProblem, encoder: Encoder) -> dict[int, list[int]]:
    """The literals `x = value` of the annotated variables that have them all, by variable."""
    known = {view // 2: encoder.known_value_literals(view) for view in problem.annotated.tolist()}
    return {variable: literals for variable, literals in known.items() if literals}


def add_variables(problem: ExactProblem, encoder: Encoder) -> Iterator[None]:
    for first in range(1, len(problem.low), BATCH):
        lows, highs = problem.low[first : first + BATCH].tolist(), problem.high[first : first + BATCH].tolist()
        for low, high in zip(lows, highs, strict=True):
            encoder.variable(low, high)
        yield
    for view, ranges in problem.domains.items():
        encoder.restrict(view, ranges)
        yield


def batches(rows: Rows, is_chosen: Ints) -> Iterator[list[Row]]:
    numbers = np.flatnonzero(is_chosen)
    for first in range(0, len(numbers), BATCH):
        batch = numbers[first : first + BATCH]
        columns = (rows.kinds, rows.results, rows.starts, rows.starts[1:], rows.constants)
        yield [
            Row(kind, result, rows.coefficients[start:end].tolist(), rows.views[start:end].tolist(), constant)
            for kind, result, start, end, constant in zip(*[column[batch].tolist() for column in columns], strict=True)
        ]


def add_rows(rows: Rows, is_chosen: Ints, encoder: Encoder) -> Iterator[None]:
    for batch in batches(rows, is_chosen):
        for row in batch:
            try:  # noqa: SIM105 (`suppress` would take as long as a short row)
                add_row(encoder, *row)
            except OverflowError:
                pass
        yield


def add_aliases(rows: Rows, sizes: Ints, encoder: Encoder) -> Iterator[None]:
    """Tell the encoder of the variables that differ by a constant, or add up to one."""
    may_be_offset = ((rows.kinds == RowKind.LINEAR) & (sizes == 1)) | ((rows.kinds == RowKind.EQ) & (sizes == 2))
    for batch in batches(rows, may_be_offset & (np.abs(rows.constants) <= LARGEST)):
        for row in batch:
            if any(abs(weight) != 1 for weight in row.weights):
                continue
            terms = [view if weight > 0 else flipped(view) for weight, view in zip(row.weights, row.views, strict=True)]
            if row.kind == RowKind.LINEAR:
                encoder.alias(row.result, terms[0], row.constant)
            elif encoder.at_least(row.result, 1) == TRUE:
                encoder.alias(flipped(terms[0]), terms[1], row.constant)
        yield
