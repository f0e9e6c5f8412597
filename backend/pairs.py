"""Faster forms for tables over two variables: a sum of many lookups, and a constraint that lists its pairs."""

from typing import TYPE_CHECKING, Any

import numpy as np

from fzncc.backend.tables import Form, form_of, integers, total_of
from fzncc.ir.domain import INT_MAX
from fzncc.ir.ops.access import LOOKUP2D
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Sum, Var, bounds_of
from fzncc.runtime.program import named_operands

if TYPE_CHECKING:
    from fzncc.backend.values import Values

LOOKUPS_PER_VARIABLE = 3  # with fewer, nothing is gained
FARTHEST_ORIGIN = 2**20
MOST_PAIRS = 4096

Term = tuple[int, Statement]


def with_lookups_fused(linear: Sum, values: "Values") -> Form:
    """A sum in which the lookups into one table, as in a quadratic assignment, are one invariant."""
    groups: dict[tuple[Any, ...], list[Term]] = {}
    for coefficient, var in linear.items():
        lookup = values.definitions.get(var)
        if lookup and lookup.op is LOOKUP2D and var not in values.views and stays_inside(lookup):
            groups.setdefault((*lookup.args[2:5], id(lookup.args[5])), []).append((coefficient, lookup))
    sums: list[Form] = []
    fused: set[Var] = set()
    for terms in groups.values():
        if form := lookup_sum(terms, values):
            sums.append(form)
            fused.update(lookup.results[0] for _, lookup in terms)
    rest = Sum.of([(c, var) for c, var in linear.items() if var not in fused], linear.constant) if fused else linear
    return total_of([values.form(rest), *sums])


def stays_inside(lookup: Statement) -> bool:
    row, column, top, left, width, cells = lookup.args
    if not (isinstance(row, Var) and isinstance(column, Var)) or row is column:
        return False
    rows, columns = row.domain, column.domain
    has_rows = abs(top) < FARTHEST_ORIGIN and top <= rows.low and rows.high < top + len(cells) // width
    return bool(has_rows and abs(left) < FARTHEST_ORIGIN and left <= columns.low and columns.high < left + width)


def lookup_sum(terms: list[Term], values: "Values") -> Form | None:
    indices = list(dict.fromkeys(var for _, lookup in terms for var in lookup.inputs))
    if len(terms) < LOOKUPS_PER_VARIABLE * len(indices):
        return None
    tables, slots = values.tables, list(map(values.slot, indices))
    (_, _, top, left, width, cells), _ = values.arguments(terms[0][1])
    factors = sum(max(0, c) for c, _ in terms), sum(min(0, c) for c, _ in terms)
    ends = [(factor * int(cells.min()), factor * int(cells.max())) for factor in factors]
    low, high = sum(map(min, ends)), sum(map(max, ends))
    largest = max(factors[0] - factors[1], *(abs(end) for pair in ends for end in pair))
    if largest > INT_MAX // 32 or [(tables.low[s], tables.high[s]) for s in slots] != list(map(bounds_of, indices)):
        return None
    numbers = {var: number for number, var in enumerate(indices)}
    rows, columns = (integers([numbers[lookup.args[side]] for _, lookup in terms]) for side in (0, 1))
    names = "xs", "rows", "columns", "coefficients", "top", "left", "width", "cells"
    coefficients = integers([c for c, _ in terms])
    args = named_operands(names, (integers(slots), rows, columns, coefficients, top, left, width, cells))
    return form_of(tables.call("lookup_sum", args, tables.level_above(slots), [(low, high)])[0])


def pair_violation(table: Statement, values: "Values") -> int | None:
    """For a `table` on two variables with few values: a slot that looks up whether their pair is missing."""
    xs, listed = table.args
    if len(xs) != 2:
        return None
    tables, slots = values.tables, list(map(values.slot, xs))
    (top, left), (bottom, right) = ([bounds[slot] for slot in slots] for bounds in (tables.low, tables.high))
    if (bottom - top + 1) * (right - left + 1) > MOST_PAIRS:
        return None
    key = (listed, top, left, bottom, right)
    if key not in values.missing_pairs:
        missing = np.ones((bottom - top + 1, right - left + 1), np.int64)
        for row, column in zip(listed[::2], listed[1::2], strict=True):
            if top <= row <= bottom and left <= column <= right:
                missing[row - top, column - left] = 0
        values.missing_pairs[key] = missing.reshape(-1)
    args = named_operands(LOOKUP2D.Operands._fields, (*slots, top, left, right - left + 1, values.missing_pairs[key]))
    return tables.call("lookup2d", args, tables.level_above(slots), [(0, 1)])[0]
