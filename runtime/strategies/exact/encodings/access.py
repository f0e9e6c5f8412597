"""Array access: by a literal for each cell that can be selected, or by a propagator where those are too many."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from fzncc.runtime.strategies.exact.building import limits
from fzncc.runtime.strategies.exact.building.builder import FALSE, TRUE, flipped, negate
from fzncc.runtime.strategies.exact.building.encoder import Encoder
from fzncc.runtime.strategies.exact.encodings.extensional import add_supports, add_table
from fzncc.runtime.strategies.exact.encodings.formulas import (
    add_order,
    all_of,
    once,
)
from fzncc.runtime.strategies.exact.encodings.kinds import (
    Views,
    function,
)
from fzncc.runtime.strategies.exact.propagators.choice import Selected
from fzncc.runtime.strategies.exact.propagators.grid import Grid


@once
def positions(encoder: Encoder, index: int, first: int, length: int) -> list[int]:
    """For each position of an array, the literal that says that the index selects it."""
    encoder.restrict(index, [(first, first + length - 1)])
    return [encoder.equals(index, first + position) for position in range(length)]


def add_selection(encoder: Encoder, result: int, cases: Sequence[tuple[int, int]]) -> None:
    """Each case is a view, and a literal under which the result equals it. One of the literals holds."""
    if all(encoder.low(cell) == encoder.high(cell) for cell, _ in cases):
        add_supports(encoder, result, [(encoder.low(cell), literal) for cell, literal in cases])
        return
    literals, cells = [literal for _, literal in cases], [cell for cell, _ in cases]
    matched = is_worth_matching(encoder, result, cells)
    # The result is at least the selected cell. Then the same is said of their negations.
    for bounded, bounds in ((result, cells), (flipped(result), [flipped(cell) for cell in cells])):
        for cell, literal in zip(bounds, literals, strict=True):
            if not matched or encoder.high(cell) > encoder.high(bounded):
                add_order(encoder, literal, cell, bounded)
        Selected(encoder.network, literals, bounds, bounded)
    for value, taken in encoder.value_literals(result).items() if matched else ():
        encoder.clause([negate(taken), *[encoder.equals(cell, value) for cell in cells]])
        for cell, literal in cases:
            has = encoder.equals(cell, value)
            encoder.clause([negate(literal), negate(taken), has])
            encoder.clause([negate(literal), taken, negate(has)])


def is_worth_matching(encoder: Encoder, result: int, cells: Views) -> bool:
    """Should the result and the selected cell be tied value by value, and not only by their bounds?"""
    affordable = min(encoder.few_values, encoder.allowance(limits.MATCHED_VALUES, "element", "element2d") // len(cells))
    varying = [x for x in (result, *cells) if encoder.count(x) > 1]
    return 2 < encoder.count(result) <= affordable and any(map(encoder.is_label, varying))


def add_access(
    encoder: Encoder, result: int, rows: list[int], columns: list[int], cells: Views, constant: bool
) -> None:
    """`rows` and `columns` are the literals that select each. The cells are values if `constant`, and else views."""
    open_rows, open_columns = ([i for i, literal in enumerate(line) if literal != FALSE] for line in (rows, columns))
    if min(len(open_rows), len(open_columns)) <= 1:
        allowed = encoder.allowance(limits.SELECTED_CELLS, "lookup", "element", "lookup2d", "element2d")
    else:
        allowed = encoder.allowance(limits.SELECTED_PAIRS, "lookup2d", "element2d")
    if len(open_rows) * len(open_columns) > max(limits.ALWAYS_AFFORDABLE_CELLS, allowed):
        add_grid(encoder, result, rows, columns, cells, constant)
        return
    pairs = {(i, j): both(encoder, rows[i], columns[j]) for i in open_rows for j in open_columns}
    if min(len(open_rows), len(open_columns)) > 1:
        for i in open_rows:
            encoder.clause([negate(rows[i]), *[pairs[i, j] for j in open_columns]])
        for j in open_columns:
            encoder.clause([negate(columns[j]), *[pairs[i, j] for i in open_rows]])
    cases = [(cells[i * len(columns) + j], literal) for (i, j), literal in pairs.items()]
    (add_supports if constant else add_selection)(encoder, result, cases)


def both(encoder: Encoder, first: int, second: int) -> int:
    return second if first == TRUE else conjunction(encoder, first, second)


@once
def conjunction(encoder: Encoder, first: int, second: int) -> int:
    return all_of(encoder, [first, second])


def add_grid(
    encoder: Encoder, result: int, rows: list[int], columns: list[int], cells: Sequence[int], constant: bool
) -> None:
    key = ("cells", id(cells), constant)  # hashing a long table at each use would be quadratic
    if key not in encoder.shared:
        encoder.shared[key] = np.array(list(map(encoder.constant, cells)) if constant else cells, np.int64)
    for negates in (False, True):
        grid = Grid(encoder.network, rows, columns, encoder.shared[key], result, negates)
        if not constant:
            grid.watch_cells()


def tabulate_numbering(encoder: Encoder, result: int, weights: Sequence[int], views: Views, constant: int) -> None:
    """A sum such as `10 * row + column` numbers pairs, and its bounds say little. If its values matter, tabulate it."""
    (x, y), (a, b) = views, weights
    count = encoder.count(x) * encoder.count(y)
    if limits.ALWAYS_AFFORDABLE_CELLS < count <= encoder.allowance(
        limits.SELECTED_PAIRS, "linear"
    ) and encoder.is_label(result):
        rows = [(v, w, a * v + b * w + constant) for v in encoder.values(x) for w in encoder.values(y)]
        if len({row[2] for row in rows}) == count:
            add_table(encoder, [x, y, result], rows)


def in_a_line(encoder: Encoder, result: int, index: int, first: int, cells: Views, *, constant: bool) -> None:
    add_access(encoder, result, [TRUE], positions(encoder, index, first, len(cells)), cells, constant)


def in_a_grid(
    encoder: Encoder,
    result: int,
    row: int,
    column: int,
    top: int,
    left: int,
    width: int,
    cells: Views,
    *,
    constant: bool,
) -> None:
    rows = positions(encoder, row, top, len(cells) // width)
    add_access(encoder, result, rows, positions(encoder, column, left, width), cells, constant)


KINDS = {
    "lookup": function(partial(in_a_line, constant=True)),
    "element": function(partial(in_a_line, constant=False)),
    "lookup2d": function(partial(in_a_grid, constant=True)),
    "element2d": function(partial(in_a_grid, constant=False)),
}
