"""A mixed-integer linear program: how one is put together, and its arrays."""

from __future__ import annotations

from collections.abc import Iterable
from math import inf
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Reals = NDArray[np.float64]
Indices = NDArray[np.int64]
Mask = NDArray[np.bool_]

# A column's locks say which changes of its value may break a row or worsen the objective.
FALL, RISE = 1, 2
BOTH = FALL | RISE


class LinearProgram(NamedTuple):
    """Minimise `costs @ x + offset`. The matrix is a list of entries, sorted by row."""

    costs: Reals
    offset: float
    low: Reals
    high: Reals
    is_integer: Mask
    row_low: Reals
    row_high: Reals
    entry_rows: Indices
    entry_columns: Indices
    entry_values: Reals

    def with_fixed(self, is_fixed: Mask, values: Reals) -> LinearProgram:
        """Without those columns. A row that has no other stays only if it is violated."""
        is_kept = ~is_fixed[self.entry_columns]
        given = np.where(is_fixed, values, 0.0)
        activities = np.bincount(self.entry_rows, self.entry_values * given[self.entry_columns], len(self.row_low))
        row_low, row_high = self.row_low - activities, self.row_high - activities
        noise = 1e-7 * np.maximum(1.0, np.abs(activities))
        stays = (row_low > noise) | (row_high < -noise)
        stays[self.entry_rows[is_kept]] = True
        return LinearProgram(
            self.costs[~is_fixed],
            self.offset + float(self.costs @ given),
            self.low[~is_fixed],
            self.high[~is_fixed],
            self.is_integer[~is_fixed],
            row_low[stays],
            row_high[stays],
            (np.cumsum(stays) - 1)[self.entry_rows[is_kept]],
            (np.cumsum(~is_fixed) - 1)[self.entry_columns[is_kept]],
            self.entry_values[is_kept],
        )


class Affine(NamedTuple):
    """`sum(weight * column) + constant`."""

    weights: dict[int, float]
    constant: float = 0.0

    def scaled(self, factor: float, offset: float = 0.0) -> Affine:
        return Affine({column: factor * w for column, w in self.weights.items()}, factor * self.constant + offset)

    def negation(self) -> Affine:
        """Of a truth."""
        return self.scaled(-1, 1)


def combined(parts: Iterable[tuple[float, Affine]], constant: float = 0.0) -> Affine:
    weights: dict[int, float] = {}
    for factor, part in parts:
        constant += factor * part.constant
        for column, weight in part.weights.items():
            weights[column] = weights.get(column, 0.0) + factor * weight
    return Affine({column: weight for column, weight in weights.items() if weight}, constant)


def minus(one: Affine, other: Affine) -> Affine:
    return combined([(1, one), (-1, other)])


class ProgramBuilder:
    def __init__(self) -> None:
        self.low: list[float] = []
        self.high: list[float] = []
        self.is_integer: list[bool] = []
        self.locks: list[int] = []
        self.objective = Affine({})
        self._rows: list[tuple[float, float, int]] = []  # the bounds and the number of entries of each
        self._columns: list[int] = []
        self._values: list[float] = []

    def column(self, low: float, high: float, is_integer: bool = False) -> Affine:
        self.low.append(low)
        self.high.append(high)
        self.is_integer.append(is_integer)
        self.locks.append(0)
        return Affine({len(self.low) - 1: 1.0})

    def bounds(self, form: Affine) -> tuple[float, float]:
        low = high = form.constant
        for column, weight in form.weights.items():
            low += weight * (self.low[column] if weight > 0 else self.high[column])
            high += weight * (self.high[column] if weight > 0 else self.low[column])
        return low, high

    def lock(self, form: Affine, directions: int) -> None:
        """It may do harm if the form changes in these directions."""
        mirrored = FALL * bool(directions & RISE) | RISE * bool(directions & FALL)
        for column, weight in form.weights.items():
            self.locks[column] |= directions if weight > 0 else mirrored

    def locks_of(self, form: Affine) -> int:
        """Of a form that is one column."""
        return max((self.locks[column] for column in form.weights), default=BOTH)

    def at_most_zero(self, form: Affine) -> None:
        self.row(form, -inf, 0.0)
        self.lock(form, RISE)

    def zero(self, form: Affine, directions: int = BOTH) -> None:
        self.row(form, 0.0, 0.0)
        self.lock(form, directions)

    def row(self, form: Affine, low: float, high: float) -> None:
        self._rows.append((low - form.constant, high - form.constant, len(form.weights)))
        self._columns += form.weights
        self._values += form.weights.values()

    def minimise(self, form: Affine) -> None:
        self.objective = form
        self.lock(form, RISE)

    def program(self) -> LinearProgram:
        costs = np.zeros(len(self.low))
        costs[list(self.objective.weights)] = list(self.objective.weights.values())
        row_low, row_high, lengths = np.array(self._rows, float).reshape(-1, 3).T
        return LinearProgram(
            costs,
            self.objective.constant,
            np.array(self.low, float),
            np.array(self.high, float),
            np.array(self.is_integer, bool),
            row_low,
            row_high,
            np.repeat(np.arange(len(lengths)), lengths.astype(np.int64)),
            np.array(self._columns, np.int64),
            np.array(self._values, float),
        )
