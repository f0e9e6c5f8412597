"""`table` and `regular`: a literal for each row or transition, and clauses that give each value a support."""

from collections.abc import Iterable, Sequence
from math import prod

from fzncc.runtime.strategies.exact.builder import FALSE, TRUE, no
from fzncc.runtime.strategies.exact.encodings.logic import Ranges, Terms, all_of, any_of, predicate
from fzncc.runtime.strategies.exact.model import Model

Row = Sequence[int]

DENSE = 3  # a table that has one in so many of all possible rows seldom prunes early
MOST_SUPPORTED = 40  # possible rows; with more, a dense table only forbids those that it lacks


def ranges_of(values: Iterable[int]) -> list[tuple[int, int]]:
    ranges: list[tuple[int, int]] = []
    for value in sorted(values):
        low = ranges.pop()[0] if ranges and ranges[-1][1] + 1 == value else value
        ranges.append((low, value))
    return ranges


def add_supports(model: Model, x: int, cases: Iterable[tuple[int, int]]) -> None:
    """Each case is a value, and a literal under which `x` has it. The caller sees that one of the literals holds."""
    supports: dict[int, list[int]] = {}
    for value, literal in cases:
        if literal != FALSE:
            supports.setdefault(value, []).append(literal)
    model.restrict(x, ranges_of(supports))
    for value, literals in supports.items():
        if len(literals) == 1:
            model.equals(x, value, literals[0])
            continue
        taken = model.equals(x, value)
        model.clause([no(taken), *literals])
        for literal in literals:
            model.clause([no(literal), taken])


def add_rows(model: Model, xs: Terms, rows: Sequence[Row]) -> None:
    for column, x in enumerate(xs):
        values = {row[column] for row in rows}
        model.restrict(x, ranges_of(values))
        if model.count(x) < len(values):
            left = set(model.values(x))
            rows = [row for row in rows if row[column] in left]
    columns = [column for column, x in enumerate(xs) if model.count(x) > 1]
    if len(columns) == 2 or not rows:
        add_pairs(model, xs, columns, rows)
    elif DENSE * len(rows) >= prod(map(model.count, xs)) > MOST_SUPPORTED:
        forbid_others(model, [model.encoding(x) for x in xs], rows, [])
    else:
        chosen = [model.boolean() for _ in rows]
        model.clause(chosen)
        for column, x in enumerate(xs):
            add_supports(model, x, [(row[column], literal) for row, literal in zip(rows, chosen, strict=True)])


def forbid_others(model: Model, columns: Sequence[dict[int, int]], rows: Sequence[Row], denied: list[int]) -> None:
    """A clause against each shortest beginning that no row has. `denied` negates the one that these rows share."""
    position = len(denied)
    groups: dict[int, list[Row]] = {}
    for row in rows:
        groups.setdefault(row[position], []).append(row)
    for value, literal in columns[position].items():
        if value not in groups:
            model.clause([*denied, no(literal)])
        elif position + 1 < len(columns):
            forbid_others(model, columns, groups[value], [*denied, no(literal)])


def add_pairs(model: Model, xs: Terms, columns: Sequence[int], rows: Sequence[Row]) -> None:
    """Of two open columns, the values support each other directly."""
    rows = [row for row in rows if all(model.low(x) <= v <= model.high(x) for x, v in zip(xs, row, strict=True))]
    if not rows:
        model.clause([])
        return
    for mine, other in (columns, columns[::-1]):
        supports: dict[int, list[int]] = {value: [] for value in model.values(xs[mine])}
        for row in rows:
            supports.get(row[mine], []).append(model.equals(xs[other], row[other]))
        for value, literals in supports.items():
            model.clause([no(model.equals(xs[mine], value)), *literals])


def split(cells: Sequence[int], width: int) -> list[Row]:
    return list(dict.fromkeys(zip(*[iter(cells)] * width, strict=True)))


def table(model: Model, xs: Terms, cells: Sequence[int]) -> None:
    add_rows(model, xs, split(cells, len(xs)))


def in_table(model: Model, xs: Terms, cells: Sequence[int]) -> int:
    return any_of(model, [all_of(model, map(model.equals, xs, row)) for row in split(cells, len(xs))])


def unroll(
    model: Model, xs: Terms, states: int, symbols: int, transitions: Sequence[int], start: int, accepting: Ranges
) -> list[list[Row]]:
    """For each position, the steps of state, symbol and next state that lie on a path to acceptance."""
    layers: list[list[Row]] = []
    reached = {start}
    for x in xs:
        read = [s for low, high in model.ranges(x) for s in range(max(low, 1), min(high, symbols) + 1)]
        steps = [(state, s, transitions[(state - 1) * symbols + s - 1]) for state in sorted(reached) for s in read]
        layers.append([step for step in steps if step[2]])
        model.reserve(4 * len(steps))
        reached = {step[2] for step in layers[-1]}
    useful = {state for state in reached if is_accepting(state, accepting)}
    for layer in reversed(layers):
        layer[:] = [step for step in layer if step[2] in useful]
        useful = {step[0] for step in layer}
    return layers


def is_accepting(state: int, accepting: Ranges) -> bool:
    return any(low <= state <= high for low, high in accepting)


def regular(
    model: Model, xs: Terms, states: int, symbols: int, transitions: Sequence[int], start: int, accepting: Ranges
) -> None:
    if not xs and not is_accepting(start, accepting):
        model.clause([])
    state = model.constant(start)
    for x, steps in zip(xs, unroll(model, xs, states, symbols, transitions, start, accepting), strict=True):
        following = model.variable(1, states)
        add_rows(model, [state, x, following], steps)
        state = following


def is_accepted(
    model: Model, xs: Terms, states: int, symbols: int, transitions: Sequence[int], start: int, accepting: Ranges
) -> int:
    reached = {start: TRUE}
    for x, steps in zip(xs, unroll(model, xs, states, symbols, transitions, start, accepting), strict=True):
        ways: dict[int, list[int]] = {}
        for state, symbol, following in steps:
            ways.setdefault(following, []).append(all_of(model, [reached[state], model.equals(x, symbol)]))
        reached = {state: any_of(model, literals) for state, literals in ways.items()}
    return any_of(model, [literal for state, literal in reached.items() if is_accepting(state, accepting)])


KINDS = {"table": predicate(table, in_table), "regular": predicate(regular, is_accepted)}
