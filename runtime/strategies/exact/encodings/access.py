"""Array access: by a literal for each cell that can be selected, or by a propagator where those are too many."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from fzncc.runtime.strategies.exact.builder import FALSE, TRUE, no
from fzncc.runtime.strategies.exact.encodings.extensional import add_rows, add_supports
from fzncc.runtime.strategies.exact.encodings.logic import Terms, all_of, once, order, share
from fzncc.runtime.strategies.exact.model import Model
from fzncc.runtime.strategies.exact.propagators.choice import Selected
from fzncc.runtime.strategies.exact.propagators.grid import Grid

# Budgets for the whole model.
SELECTED_CELLS = 250_000
SELECTED_PAIRS = 60_000  # of a row and a column
MATCHED_VALUES = 200_000  # of selected cells, tied to the result one by one


@once
def positions(model: Model, index: int, first: int, length: int) -> list[int]:
    """The literal that selects each."""
    model.restrict(index, [(first, first + length - 1)])
    return [model.equals(index, first + position) for position in range(length)]


def add_selection(model: Model, result: int, cases: Sequence[tuple[int, int]]) -> None:
    """Each case is a term, and a literal under which the result equals it. One of the literals holds."""
    if all(model.low(cell) == model.high(cell) for cell, _ in cases):
        add_supports(model, result, [(model.low(cell), literal) for cell, literal in cases])
        return
    literals, cells = [literal for _, literal in cases], [cell for cell, _ in cases]
    matched = is_worth_matching(model, result, cells)
    for flip in (0, 1):
        for cell, literal in cases:
            if not matched or model.high(cell ^ flip) > model.high(result ^ flip):
                order(model, literal, cell ^ flip, result ^ flip)
        Selected(model.network, literals, [cell ^ flip for cell in cells], result ^ flip)
    for value, taken in model.encoding(result).items() if matched else ():
        for cell, literal in cases:
            has = model.equals(cell, value)
            model.clause([no(literal), no(taken), has])
            model.clause([no(literal), taken, no(has)])


def is_worth_matching(model: Model, result: int, cells: Terms) -> bool:
    """Value by value, and not by bounds."""
    affordable = min(model.narrow, share(model, MATCHED_VALUES, "element", "element2d") // len(cells))
    varying = [x for x in (result, *cells) if model.count(x) > 1]
    return 2 < model.count(result) <= affordable and any(map(model.is_categorical, varying))


def add_access(model: Model, result: int, rows: list[int], columns: list[int], cells: Terms, constant: bool) -> None:
    open_rows, open_columns = ([i for i, literal in enumerate(line) if literal != FALSE] for line in (rows, columns))
    if min(len(open_rows), len(open_columns)) <= 1:
        allowed = share(model, SELECTED_CELLS, "lookup", "element", "lookup2d", "element2d")
    else:
        allowed = share(model, SELECTED_PAIRS, "lookup2d", "element2d")
    if len(open_rows) * len(open_columns) > max(4, allowed):
        add_grid(model, result, [rows, columns], cells, constant)
        return
    pairs = {(i, j): both(model, rows[i], columns[j]) for i in open_rows for j in open_columns}
    if min(len(open_rows), len(open_columns)) > 1:
        for i in open_rows:
            model.clause([no(rows[i]), *[pairs[i, j] for j in open_columns]])
        for j in open_columns:
            model.clause([no(columns[j]), *[pairs[i, j] for i in open_rows]])
    cases = [(cells[i * len(columns) + j], literal) for (i, j), literal in pairs.items()]
    (add_supports if constant else add_selection)(model, result, cases)


def both(model: Model, first: int, second: int) -> int:
    return second if first == TRUE else conjunction(model, first, second)


@once
def conjunction(model: Model, first: int, second: int) -> int:
    return all_of(model, [first, second])


def add_grid(model: Model, result: int, lines: list[list[int]], cells: Sequence[int], constant: bool) -> None:
    key = ("cells", id(cells), constant)  # hashing a long table at each use would be quadratic
    if key not in model.shared:
        model.shared[key] = np.array(list(map(model.constant, cells)) if constant else cells, np.int64)
    for flip in (0, 1):
        grid = Grid(model.network, lines, model.shared[key], result, flip)
        if not constant:
            grid.watch_cells()


def add_numbering(model: Model, result: int, weights: Sequence[int], terms: Terms, constant: int) -> None:
    """A sum such as `10 * row + column` numbers pairs, and its bounds say little. If its values matter, tabulate it."""
    (x, y), (a, b) = terms, weights
    count = model.count(x) * model.count(y)
    if 4 < count <= share(model, SELECTED_PAIRS, "linear") and model.is_categorical(result):
        rows = [(v, w, a * v + b * w + constant) for v in model.values(x) for w in model.values(y)]
        if len({row[2] for row in rows}) == count:
            add_rows(model, [x, y, result], rows)


def along_a_line(constant: bool, model: Model, results: Terms, index: int, first: int, cells: Terms) -> None:
    add_access(model, results[0], [TRUE], positions(model, index, first, len(cells)), cells, constant)


def in_a_grid(
    constant: bool, model: Model, results: Terms, row: int, column: int, top: int, left: int, width: int, cells: Terms
) -> None:
    rows = positions(model, row, top, len(cells) // width)
    add_access(model, results[0], rows, positions(model, column, left, width), cells, constant)


KINDS = {
    "lookup": partial(along_a_line, True),
    "element": partial(along_a_line, False),
    "lookup2d": partial(in_a_grid, True),
    "element2d": partial(in_a_grid, False),
}
