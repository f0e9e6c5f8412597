"""Describes a permutation that pays for, or takes time between, neighbouring positions as a `sequence`."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from fzncc.ir.module import Module
from fzncc.ir.ops.access import LOOKUP2D
from fzncc.ir.ops.extremes import MAX
from fzncc.ir.ops.linear import EQ, LE
from fzncc.ir.ops.routes import UNSET
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Sum, Var
from fzncc.passes.routes.limits import Limit
from fzncc.passes.routes.objective import objective_terms
from fzncc.passes.routes.tabulate import LARGEST, Tabulator, Uses, cells_at
from fzncc.passes.routes.tours import Links, Table


class OrderTables:
    """One pair of positions in the middle stands for all. Tables are over the values, until `over_nodes` cuts them."""

    def __init__(self, module: Module, uses: Uses, order: Links) -> None:
        self.uses, self.order, self.free = uses, order, order.moving
        self.tabulator = Tabulator(uses, [order])
        self.middle = self.free[(len(self.free) - 1) // 2]
        readers = [s for var in self.tabulator.sources for s in uses[var] if len(self._positions(s)) == 2]
        self.pairs = {result: s for s in readers for result in s.outputs}
        self.terms = objective_terms(module, uses, lambda var: var in self.pairs or var in self.tabulator.sources)
        self.charged = {self._positions(self.pairs[var]) for var in self.terms.variables if var in self.pairs}
        self.is_ring = (0, len(order) - 1) in self.charged
        taken = {term - order.first for term in order.terms if not isinstance(term, Var)}
        self.values = [value for value in range(len(order)) if value not in taken]

    def _positions(self, statement: Statement) -> tuple[int, ...]:
        """Those that a two-dimensional lookup reads, if it reads nothing else."""
        if statement.op is not LOOKUP2D or any(index not in self.tabulator.sources for index in statement.args[:2]):
            return ()
        return tuple(sorted({self.tabulator.places[self.tabulator.sources[index]][1] for index in statement.args[:2]}))

    @property
    def is_sequence(self) -> bool:
        """Are the free positions in one run, and does the objective charge either all neighbours or no pair?"""
        neighbours = {(position, position + 1) for position in self.free[:-1]}
        is_run = self.free[-1] - self.free[0] + 1 == len(self.free) == len(self.values)
        return is_run and self.charged - {(0, len(self.order) - 1)} in (neighbours, set())

    def _single(self, form: Sum, position: int) -> Table:
        """What the form reads from this position alone."""
        terms = [(c, var) for c, var in form.items() if self.tabulator.follows(var, self.order.terms[position])]
        table = self.tabulator.total(Sum.of(terms), self.order, position)
        return np.zeros(len(self.order), np.int64) if table is None else table

    def _between(self, form: Sum) -> Table:
        """What the form reads from the two middle positions together."""
        table = np.zeros((len(self.order),) * 2, np.int64)
        for coefficient, var in form.items():
            if var in self.pairs and self._positions(self.pairs[var]) == (self.middle, self.middle + 1):
                row, column, top, left, width, cells = self.pairs[var].args
                rows, columns = (self._single(Sum((1,), (index,)), self._place(index)) for index in (row, column))
                part = cells_at(cells, (rows[:, None] - top) * width + columns - left)
                table += max(-(2**16), min(coefficient, 2**16)) * np.clip(
                    part if self._place(row) == self.middle else part.T, -LARGEST, LARGEST
                )
        return table

    def _place(self, var: Var) -> int:
        return self.tabulator.places[self.tabulator.sources[var]][1]

    def over_nodes(self, table: Table, entering: Table | int, leaving: Table | int) -> Table:
        """Unless the positions make a ring, a first node stands for all that is before and after the free ones."""
        if self.is_ring:
            return table
        whole = np.zeros((len(table) + 1,) * 2, np.int64)
        whole[1:, 1:], whole[0, 1:], whole[1:, 0] = table, entering, leaving
        nodes = [0, *(value + 1 for value in self.values)]
        return whole[np.ix_(nodes, nodes)]

    def costs(self) -> Table:
        inside = self._single(self.terms, self.middle)  # what every position pays for its own value is a constant
        entering, leaving = (self._single(self.terms, end) - inside for end in (self.free[0], self.free[-1]))
        return self.over_nodes(self._between(self.terms), entering, leaving)

    def limits(self) -> Iterator[Limit]:
        """From `t[k + 1] >= t[k] + d[x[k], x[k + 1]]`, and the bounds that `x[k]` puts on `t[k]`."""
        middle = (self.middle, self.middle + 1)
        reading = [s for var, pair in self.pairs.items() if self._positions(pair) == middle for s in self.uses[var]]
        for statement in dict.fromkeys(s for s in reading if s.op in (LE, EQ) and s.must_hold and not self.is_ring):
            form = statement.args[0]
            if statement.op is EQ and sum(c for c, var in form.items() if var in self.pairs) < 0:
                form = form.scaled(-1)
            times = {c: var for c, var in form.items() if var not in self.pairs and var not in self.tabulator.sources}
            if set(times) == {1, -1} and len(form.variables) < 8 and abs(form.constant) < LARGEST:
                yield self._limit(form, times[1], times[-1])

    def _limit(self, form: Sum, earlier: Var, later: Var) -> Limit:
        steps = (
            self._between(form)
            + self._single(form, self.middle)[:, None]
            + self._single(form, self.middle + 1)
            + form.constant
        )
        lows, highs = np.zeros(len(steps), np.int64), np.full(len(steps), LARGEST)
        for time, position in ((earlier, self.middle), (later, self.middle + 1)):
            for bound in self._bounds(time, position):
                table = self._single(bound, position) + max(-LARGEST, min(bound.constant, LARGEST))
                lows, highs = (
                    (np.maximum(lows, table), highs)
                    if bound.coefficient_of(time) < 0
                    else (lows, np.minimum(highs, -table))
                )
        before = self.order.terms[self.free[0] - 1] if self.free[0] else None
        entering = (
            lows[before - self.order.first] + steps[before - self.order.first] if isinstance(before, int) else UNSET
        )
        lows, highs = np.minimum(lows, highs)[self.values], highs[self.values]
        return Limit(self.over_nodes(steps, entering, UNSET), np.append(0, lows), np.append(0, highs))

    def _bounds(self, time: Var, position: int) -> Iterator[Sum]:
        """Forms of the time and of what follows from the position, which are at most zero."""
        for statement in self.uses[time]:
            forms = [statement.args[0]] if statement.op is LE and statement.must_hold else []
            if statement.op is MAX:
                forms = [Sum.of([(1, term), (-1, time)]) for term in statement.args[0] if term is not time]
            for form in forms:
                rest = form.without(time).variables
                if (
                    rest
                    and abs(form.coefficient_of(time)) == 1
                    and all(self.tabulator.follows(var, self.order.terms[position]) for var in rest)
                ):
                    yield form
