"""Turns the tables into a network, a little at a time, so that the caller can stop or take turns."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress

import numpy as np

from fzncc.runtime.program import Ints
from fzncc.runtime.strategies.exact.builder import TRUE
from fzncc.runtime.strategies.exact.encodings import KINDS
from fzncc.runtime.strategies.exact.encodings.access import add_numbering
from fzncc.runtime.strategies.exact.model import Model
from fzncc.runtime.strategies.exact.rows import EQ, LINEAR, NE, add_row
from fzncc.runtime.strategies.exact.tables import LARGEST, ExactProblem, Rows

COMPARED_VALUES = 250_000  # in all equations of two variables
NARROWEST, WIDEST = 4, 100
BATCH = 256  # rows or variables in one step
# The first name literals that others would make anew. The last look at which literals there are.
TURNS = {"inverse": -1, "invert": -1, "element": 1, "element2d": 1}


def empty_model(tables: ExactProblem, pay: Callable[[int], None]) -> Model:
    of_two_terms = tables.rows.kinds[np.diff(tables.rows.starts) == 2]
    demands = Counter(call.kind for call in tables.calls)
    demands["linear"] = int(np.count_nonzero(of_two_terms == LINEAR))
    model = Model(demands, pay)
    pairs = np.count_nonzero(np.isin(of_two_terms, (EQ, NE)))
    model.narrow = min(max(COMPARED_VALUES // (pairs + 1), NARROWEST), WIDEST)
    return model


def expand(tables: ExactProblem, model: Model) -> Iterator[None]:
    """What overflows is left out, which only admits more solutions."""
    for first in range(1, len(tables.low), BATCH):
        list(
            map(model.variable, tables.low[first : first + BATCH].tolist(), tables.high[first : first + BATCH].tolist())
        )
        yield
    for term, ranges in tables.domains.items():
        model.restrict(term, ranges)
        yield
    sizes = np.diff(tables.rows.starts)
    yield from add_aliases(tables.rows, sizes, model)
    naming = np.isin(tables.rows.kinds, (EQ, NE)) & (sizes == 1)
    yield from add_rows(tables.rows, np.flatnonzero(naming), model)
    for call in sorted(tables.calls, key=lambda call: TURNS.get(call.kind, 0)):
        with suppress(OverflowError):
            if call.kind in KINDS:
                KINDS[call.kind](model, call.outputs, *call.args)
        yield
    for batch in batches(tables.rows, np.flatnonzero((tables.rows.kinds == LINEAR) & (sizes == 2))):
        for _, result, weights, terms, constant in batch:
            add_numbering(model, result, weights, terms, constant)
        yield
    yield from add_rows(tables.rows, np.flatnonzero(~naming), model)


def batches(rows: Rows, numbers: Ints) -> Iterator[list[tuple[int, int, list[int], list[int], int]]]:
    """Rows as their kind, result, coefficients, terms and constant."""
    for first in range(0, len(numbers), BATCH):
        chosen = numbers[first : first + BATCH]
        columns = (rows.kinds, rows.results, rows.starts, rows.starts[1:], rows.constants)
        yield [
            (kind, result, rows.coefficients[start:end].tolist(), rows.terms[start:end].tolist(), constant)
            for kind, result, start, end, constant in zip(*[column[chosen].tolist() for column in columns], strict=True)
        ]


def add_rows(rows: Rows, numbers: Ints, model: Model) -> Iterator[None]:
    for batch in batches(rows, numbers):
        for row in batch:
            try:  # noqa: SIM105
                add_row(model, *row)
            except OverflowError:
                pass
        yield


def add_aliases(rows: Rows, sizes: Ints, model: Model) -> Iterator[None]:
    offsets = ((rows.kinds == LINEAR) & (sizes == 1)) | ((rows.kinds == EQ) & (sizes == 2))
    for batch in batches(rows, np.flatnonzero(offsets & (np.abs(rows.constants) <= LARGEST))):
        for kind, result, weights, terms, constant in batch:
            signed = [term ^ (weight < 0) for weight, term in zip(weights, terms, strict=True) if abs(weight) == 1]
            if kind == LINEAR and signed:
                model.alias(result, signed[0], constant)
            elif len(signed) == 2 and model.at_least(result, 1) == TRUE:
                model.alias(signed[0] ^ 1, signed[1], constant)
        yield
