"""Which columns a sub-MIP may change. The others keep their values in the best solution, or in the relaxation."""

from collections.abc import Iterator
from random import Random

import numpy as np

from fzncc.linear.columns import Columns
from fzncc.linear.linear_program import Indices, LinearProgram, Mask, Reals
from fzncc.linear.model import Model

WHOLE = 1e-6  # a value that is nearer to an integer is one
LONG_ROW_FACTOR = 20  # a row with so many times the usual entries, such as the objective's, joins nothing in particular


class Neighbourhoods:
    """Only *choices* are ever fixed: the 0/1 columns that are decided. Quantities, whole or not, stay open.

    A model with no such columns has its integers as choices. Each method gives the open ones, about `size` of them.
    """

    def __init__(self, model: Model, columns: Columns, program: LinearProgram, random: Random) -> None:
        self.program, self.random = program, random
        decided = [[*(columns.indicators.get(var) or {0: columns.of(var)}).values()] for var in model.free]
        self.groups = [np.array(sorted({c for form in forms for c in form.weights}), np.int64) for forms in decided]
        is_decided = np.zeros(len(program.costs), bool)
        is_decided[np.concatenate([np.zeros(0, np.int64), *self.groups])] = True
        is_binary = program.is_integer & (program.high - program.low == 1)
        self.is_choice = is_decided & is_binary
        if 4 * self.is_choice.sum() < (is_decided & program.is_integer).sum() or not self.is_choice.any():
            self.is_choice[columns.switches] = True
        if not self.is_choice.any():
            self.is_choice = is_decided & program.is_integer
        self.choices = np.flatnonzero(self.is_choice)
        self._group_of = {column: group for group in self.groups if len(group) > 1 for column in group.tolist()}
        self._row_starts = np.searchsorted(program.entry_rows, np.arange(len(program.row_low) + 1))
        by_column = np.argsort(program.entry_columns, kind="stable")
        self._rows_by_column = program.entry_rows[by_column]
        self._column_starts = np.searchsorted(program.entry_columns[by_column], np.arange(len(program.costs) + 1))
        lengths = np.diff(self._row_starts)
        self._longest_row = LONG_ROW_FACTOR * max(5.0, float(lengths.mean())) if len(lengths) else 0.0

    def _noise(self, count: int) -> Reals:
        return np.array([self.random.random() for _ in range(count)])

    def _mask(self, columns: Indices | list[int]) -> Mask:
        is_open = np.zeros(len(self.is_choice), bool)
        is_open[columns] = True
        return is_open

    def _with_taken(self, is_open: Mask, centre: Reals) -> Mask:
        """A variable can go to an open value only if it may leave its own."""
        for column in np.flatnonzero(is_open).tolist():
            if (group := self._group_of.get(column)) is not None:
                is_open[group[centre[group] > 0.5]] = True
        return is_open

    def cheapest(self, size: int, centre: Reals, relaxed: Reals, reduced_costs: Reals) -> Mask:
        """Those whose change costs the relaxation least, with some noise: a core problem."""
        costs = np.abs(reduced_costs[self.choices])
        keys = (costs + 1e-9) * (0.4 + self._noise(len(costs)))
        keys[np.abs(relaxed - centre)[self.choices] > WHOLE] *= 1e-3
        return self._with_taken(self._mask(self.choices[np.argsort(keys, kind="stable")[:size]]), centre)

    def disputed(self, size: int, centre: Reals, relaxed: Reals, reduced_costs: Reals) -> Mask:
        """Those on which the relaxation and the best solution differ (RINS), filled up at random."""
        keys = self._noise(len(self.choices)) - (np.abs(relaxed - centre)[self.choices] > WHOLE) * 0.7
        return self._with_taken(self._mask(self.choices[np.argsort(keys, kind="stable")[:size]]), centre)

    def connected(self, size: int, centre: Reals, relaxed: Reals, reduced_costs: Reals) -> Mask:
        """Those that rows join to a random one, such as the same machine in the weeks around."""
        found: dict[int, None] = {}
        for column in self._walk():
            if self.is_choice[column]:
                found[column] = None
                if len(found) >= size:
                    break
        return self._with_taken(self._mask(list(found)), centre)

    def _walk(self) -> Iterator[int]:
        """Every column that a choice leads to, whole rows at a time, in a random order that stays near the start."""
        seen_rows: set[int] = set()
        seen: set[int] = set()
        for start in self.random.sample(self.choices.tolist(), len(self.choices)):
            waiting = [] if start in seen else [start]
            seen.add(start)
            yield start
            while waiting:
                place = self.random.randrange(len(waiting))
                column = waiting[place]
                rows = self._rows_by_column[self._column_starts[column] : self._column_starts[column + 1]].tolist()
                if not (rows := [row for row in rows if row not in seen_rows]):
                    waiting[place] = waiting[-1]
                    waiting.pop()
                    continue
                seen_rows.add(row := self.random.choice(rows))
                members = self.program.entry_columns[self._row_starts[row] : self._row_starts[row + 1]].tolist()
                for member in members if len(members) <= self._longest_row else ():
                    if member not in seen:
                        seen.add(member)
                        waiting.append(member)
                        yield member
