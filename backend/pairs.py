"""Faster forms for tables over two variables: a sum of many lookups, and a constraint that lists its pairs."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from fzncc.backend.program_tables import ProgramTables, integers
from fzncc.ir.domain import INT_MAX
from fzncc.ir.ops.access import LOOKUP2D
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Var, bounds_of
from fzncc.runtime.program import Ints, named_operands

LOOKUPS_PER_VARIABLE = 3  # with fewer, nothing is gained
FARTHEST_ORIGIN = 2**20  # of a table's first row or column, so that a place in it is far from overflow
MOST_PAIRS = 4096  # cells in the lookup that stands for a `table`

WeightedLookup = tuple[int, Statement]


class LookupSum(NamedTuple):
    """Many lookups into one table by few variables, as in a quadratic assignment. One invariant can keep their sum."""

    terms: list[WeightedLookup]
    indices: list[Var]

    def lower(self, tables: ProgramTables, slots: list[int], cells: Ints) -> int | None:
        """The slot of the sum, given those of the indices. None if the invariant cannot take it."""
        weights, table = [weight for weight, _ in self.terms], self.terms[0][1].args
        factors = sum(max(0, weight) for weight in weights), sum(min(0, weight) for weight in weights)
        ends = [(factor * int(cells.min()), factor * int(cells.max())) for factor in factors]
        largest = max(factors[0] - factors[1], *(abs(end) for pair in ends for end in pair))
        slot_bounds = [(tables.low[slot], tables.high[slot]) for slot in slots]
        if largest > INT_MAX // 32 or slot_bounds != list(map(bounds_of, self.indices)):
            return None
        numbers = {var: number for number, var in enumerate(self.indices)}
        operands = {
            "xs": integers(slots),
            "rows": integers([numbers[lookup.args.row] for _, lookup in self.terms]),
            "columns": integers([numbers[lookup.args.column] for _, lookup in self.terms]),
            "coefficients": integers(weights),
            "top": table.top,
            "left": table.left,
            "width": table.width,
            "cells": cells,
        }
        args, reach = named_operands(tuple(operands), operands.values()), (sum(map(min, ends)), sum(map(max, ends)))
        return tables.call("lookup_sum", args, tables.level_above(slots), [reach])[0]


def lookup_sums(terms: Iterable[WeightedLookup]) -> list[LookupSum]:
    """The groups among a sum's two-dimensional lookups that are worth an invariant."""
    by_table: dict[tuple[int, ...], list[WeightedLookup]] = {}
    for weight, lookup in terms:
        args = lookup.args
        if _stays_inside(args):
            by_table.setdefault((args.top, args.left, args.width, id(args.cells)), []).append((weight, lookup))
    groups = [
        LookupSum(group, list(dict.fromkeys(var for _, lookup in group for var in lookup.inputs)))
        for group in by_table.values()
    ]
    return [group for group in groups if len(group.terms) >= LOOKUPS_PER_VARIABLE * len(group.indices)]


def _stays_inside(args: Any) -> bool:
    if not (isinstance(args.row, Var) and isinstance(args.column, Var)) or args.row is args.column:
        return False
    rows, columns = LOOKUP2D.index_sets(args)
    is_near = max(abs(args.top), abs(args.left)) < FARTHEST_ORIGIN
    return is_near and args.row.domain <= rows and args.column.domain <= columns


class PairTables:
    """A `table` on two variables with few values becomes a lookup of whether their pair is missing."""

    def __init__(self, tables: ProgramTables) -> None:
        self._tables = tables
        self._missing: dict[tuple[Any, ...], Ints] = {}

    def violation(self, slots: list[int], listed: tuple[int, ...]) -> int | None:
        """None if the two slots have too many values."""
        tables = self._tables
        (top, left), (bottom, right) = ([bounds[slot] for slot in slots] for bounds in (tables.low, tables.high))
        height, width = bottom - top + 1, right - left + 1
        if height * width > MOST_PAIRS:
            return None
        key = (listed, top, left, bottom, right)
        if key not in self._missing:
            missing = np.ones((height, width), np.int64)
            for row, column in zip(listed[::2], listed[1::2], strict=True):
                if top <= row <= bottom and left <= column <= right:
                    missing[row - top, column - left] = 0
            self._missing[key] = missing.reshape(-1)
        args = named_operands(LOOKUP2D.Operands._fields, (*slots, top, left, width, self._missing[key]))
        return tables.call("lookup2d", args, tables.level_above(slots), [(0, 1)])[0]
