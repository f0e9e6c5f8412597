"""`table` and `regular`: a literal for each row or transition, and clauses that give each value a support.

Where those would be too many, one propagator works on the constraint's layered graph.
"""

from collections.abc import Iterable, Sequence
from math import prod
from typing import Any, NamedTuple

import numpy as np

from fzncc.runtime.strategies.exact.building import limits
from fzncc.runtime.strategies.exact.building.builder import FALSE, TRUE, negate
from fzncc.runtime.strategies.exact.building.encoder import Encoder
from fzncc.runtime.strategies.exact.building.graphs import add_paths, joined, ranges_of, trie_of, unrolling_of
from fzncc.runtime.strategies.exact.encodings.formulas import (
    all_of,
    any_of,
)
from fzncc.runtime.strategies.exact.encodings.kinds import (
    Ranges,
    Views,
    predicate,
)

Row = Sequence[int]

WORDS_OF_A_STEP = 4  # of memory, while an automaton is unrolled


class Automaton(NamedTuple):
    """The constant operands of `regular`. States and symbols count from 1, and state 0 rejects."""

    states: int
    symbols: int
    transitions: Sequence[int]
    start: int
    accepting: Ranges

    def step(self, state: int, symbol: int) -> "Step":
        return Step(state, symbol, self.transitions[(state - 1) * self.symbols + symbol - 1])

    def symbols_of(self, encoder: Encoder, x: int) -> list[int]:
        return [s for low, high in encoder.ranges(x) for s in range(max(low, 1), min(high, self.symbols) + 1)]

    def accepts(self, state: int) -> bool:
        return any(low <= state <= high for low, high in self.accepting)


class Step(NamedTuple):
    source: int
    symbol: int
    target: int


def add_supports(encoder: Encoder, x: int, cases: Iterable[tuple[int, int]]) -> None:
    """Each case is a value, and a literal under which `x` has it. The caller sees that one of the literals holds."""
    supports: dict[int, list[int]] = {}
    for value, literal in cases:
        if literal != FALSE:
            supports.setdefault(value, []).append(literal)
    encoder.restrict(x, ranges_of(supports))
    for value, literals in supports.items():
        if len(literals) == 1:
            encoder.equals(x, value, literals[0])
            continue
        taken = encoder.equals(x, value)
        encoder.clause([negate(taken), *literals])
        for literal in literals:
            encoder.clause([negate(literal), taken])


def add_table(encoder: Encoder, xs: Views, rows: Sequence[Row]) -> None:
    """The views have the values of one of the rows."""
    for column, x in enumerate(xs):
        values = {row[column] for row in rows}
        encoder.restrict(x, ranges_of(values))
        if encoder.count(x) < len(values):
            left = set(encoder.values(x))
            rows = [row for row in rows if row[column] in left]
    columns = [column for column, x in enumerate(xs) if encoder.count(x) > 1]
    if len(columns) == 2 or not rows:
        add_pairs(encoder, xs, columns, rows)
    elif limits.DENSE_TABLE * len(rows) >= prod(map(encoder.count, xs)) > limits.MOST_SUPPORTED_ROWS:
        forbid_others(encoder, [encoder.value_literals(x) for x in xs], rows, [])
    else:
        chosen = [encoder.boolean() for _ in rows]
        encoder.clause(chosen)
        for column, x in enumerate(xs):
            add_supports(encoder, x, [(row[column], literal) for row, literal in zip(rows, chosen, strict=True)])


def forbid_others(encoder: Encoder, columns: Sequence[dict[int, int]], rows: Sequence[Row], denied: list[int]) -> None:
    """Add a clause against each shortest prefix that no row has.

    `columns` has the literal of each value of each column. The rows share a prefix, and `denied` negates its literals.
    """
    position = len(denied)
    groups: dict[int, list[Row]] = {}
    for row in rows:
        groups.setdefault(row[position], []).append(row)
    for value, literal in columns[position].items():
        if value not in groups:
            encoder.clause([*denied, negate(literal)])
        elif position + 1 < len(columns):
            forbid_others(encoder, columns, groups[value], [*denied, negate(literal)])


def add_pairs(encoder: Encoder, xs: Views, columns: Sequence[int], rows: Sequence[Row]) -> None:
    """Where only two columns are not fixed, each value of one needs one of its partners in the other."""
    rows = [row for row in rows if all(encoder.low(x) <= v <= encoder.high(x) for x, v in zip(xs, row, strict=True))]
    if not rows:
        encoder.clause([])
        return
    for mine, other in (columns, columns[::-1]):
        supports: dict[int, list[int]] = {value: [] for value in encoder.values(xs[mine])}
        for row in rows:
            supports.get(row[mine], []).append(encoder.equals(xs[other], row[other]))
        for value, literals in supports.items():
            encoder.clause([negate(encoder.equals(xs[mine], value)), *literals])


def distinct_rows(cells: Sequence[int], width: int) -> list[Row]:
    return list(dict.fromkeys(zip(*[iter(cells)] * width, strict=True)))


def table(encoder: Encoder, xs: Views, rows: Sequence[int]) -> None:
    if len(xs) <= 2 or is_worth_listing(encoder, len(rows)):
        add_table(encoder, xs, distinct_rows(rows, len(xs)))
        return
    key = ("trie", id(rows), len(xs))  # many constraints share one table
    if key not in encoder.shared:
        encoder.reserve(3 * len(rows))
        encoder.shared[key] = joined(trie_of(np.array(rows, np.int64).reshape(-1, len(xs))))
    add_paths(encoder, xs, encoder.shared[key])


def is_worth_listing(encoder: Encoder, size: int) -> bool:
    """Of a table with so many cells, or an automaton with so many steps."""
    return size <= max(limits.ALWAYS_LISTED_STEPS, encoder.allowance(limits.LISTED_STEPS, "table", "regular"))


def is_in_table(encoder: Encoder, xs: Views, rows: Sequence[int]) -> int:
    return any_of(encoder, [all_of(encoder, map(encoder.equals, xs, row)) for row in distinct_rows(rows, len(xs))])


def unroll(encoder: Encoder, xs: Views, automaton: Automaton) -> list[list[Step]]:
    """The layered graph: for each position, the steps that lie on a path from the start to acceptance."""
    layers: list[list[Step]] = []
    reached = {automaton.start}
    for x in xs:
        symbols = automaton.symbols_of(encoder, x)
        steps = [automaton.step(state, symbol) for state in sorted(reached) for symbol in symbols]
        layers.append([step for step in steps if step.target])
        encoder.reserve(WORDS_OF_A_STEP * len(steps))
        reached = {step.target for step in layers[-1]}
    useful = set(filter(automaton.accepts, reached))
    for layer in reversed(layers):
        layer[:] = [step for step in layer if step.target in useful]
        useful = {step.source for step in layer}
    return layers


def regular(encoder: Encoder, xs: Views, **operands: Any) -> None:
    """A variable for the state after each position, and a table of the steps between two states."""
    automaton = Automaton(**operands)
    if not xs and not automaton.accepts(automaton.start):
        encoder.clause([])
    if not is_worth_listing(encoder, len(xs) * automaton.states * automaton.symbols):
        layers = unrolling_of(encoder, xs, automaton)
        if not is_worth_listing(encoder, sum(len(symbols) for _, symbols, _ in layers)):
            add_paths(encoder, xs, joined(layers))
            return
    state = encoder.constant(automaton.start)
    for x, steps in zip(xs, unroll(encoder, xs, automaton), strict=True):
        following = encoder.variable(1, automaton.states)
        add_table(encoder, [state, x, following], steps)
        state = following


def is_accepted(encoder: Encoder, xs: Views, **operands: Any) -> int:
    automaton = Automaton(**operands)
    is_reached = {automaton.start: TRUE}
    for x, steps in zip(xs, unroll(encoder, xs, automaton), strict=True):
        ways: dict[int, list[int]] = {}
        for step in steps:
            is_taken = all_of(encoder, [is_reached[step.source], encoder.equals(x, step.symbol)])
            ways.setdefault(step.target, []).append(is_taken)
        is_reached = {state: any_of(encoder, literals) for state, literals in ways.items()}
    return any_of(encoder, [literal for state, literal in is_reached.items() if automaton.accepts(state)])


KINDS = {"table": predicate(require=table, reify=is_in_table), "regular": predicate(require=regular, reify=is_accepted)}
