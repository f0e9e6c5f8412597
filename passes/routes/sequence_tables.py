"""Tabulates what a `sequence` structure says of an order of visits, from sums such as `d[visit[k], visit[k + 1]]`.

The model has a copy of its costs and limits for each two neighbouring positions. The two in the middle stand for all.
"""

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
from fzncc.passes.analysis.forms import form_of
from fzncc.passes.routes.limits import Limit
from fzncc.passes.routes.links import Links, Table
from fzncc.passes.routes.objective import objective_terms
from fzncc.passes.routes.tabulate import LARGEST, Tabulator, cells_at
from fzncc.passes.routes.tour_tables import clamped_weight

LONGEST_FORM = 7  # variables of a constraint between two times; a longer one is a total over the route


class SequenceTables:
    """Tables are over the values of the permutation, until `_over_nodes` cuts them to those that can move."""

    def __init__(self, module: Module, order: Links) -> None:
        self.module, self.order, self.free = module, order, order.free_nodes
        self.tabulator = Tabulator(module, [order])
        self.middle = self.free[(len(self.free) - 1) // 2]
        lookups = [s for s in module.with_op(LOOKUP2D) if len(self._positions(s)) == 2]
        self.pair_lookups = {result: lookup for lookup in lookups for result in lookup.outputs}
        self.objective = objective_terms(module, lambda var: var in self.pair_lookups or var in self.tabulator.link_of)
        charged = [self.pair_lookups[var] for var in self.objective.variables if var in self.pair_lookups]
        self.charged_pairs = set(map(self._positions, charged))
        self.is_ring = (0, len(order) - 1) in self.charged_pairs
        fixed_values = {term - order.first for term in order.terms if not isinstance(term, Var)}
        self.values = [value for value in range(len(order)) if value not in fixed_values]

    def _positions(self, lookup: Statement) -> tuple[int, ...]:
        """Those that a two-dimensional lookup reads, if it reads nothing else."""
        indices = lookup.args.row, lookup.args.column
        if any(index not in self.tabulator.link_of for index in indices):
            return ()
        return tuple(sorted({self.tabulator.place_of(index).node for index in indices}))

    @property
    def is_sequence(self) -> bool:
        """Are the free positions in one run, and does the objective charge either all neighbours or no pair?"""
        neighbours = {(position, position + 1) for position in self.free[:-1]}
        is_run = self.free[-1] - self.free[0] + 1 == len(self.free) == len(self.values)
        return is_run and self.charged_pairs - {(0, len(self.order) - 1)} in (neighbours, set())

    def _at(self, form: Sum, position: int) -> Table:
        """What the form reads from this position alone, for each value there."""
        terms = [(c, var) for c, var in form.items() if self.tabulator.is_function_of(var, self.order.terms[position])]
        table = self.tabulator.total(Sum.of(terms), self.order, position)
        return np.zeros(len(self.order), np.int64) if table is None else table

    def _between(self, form: Sum) -> Table:
        """What the form reads from the two middle positions together."""
        table = np.zeros((len(self.order),) * 2, np.int64)
        for coefficient, var in form.items():
            if var in self.pair_lookups and self._positions(self.pair_lookups[var]) == (self.middle, self.middle + 1):
                lookup = self.pair_lookups[var].args
                row_position, column_position = (self.tabulator.place_of(x).node for x in (lookup.row, lookup.column))
                rows = self._at(form_of(lookup.row), row_position) - lookup.top
                columns = self._at(form_of(lookup.column), column_position) - lookup.left
                part = np.clip(cells_at(lookup.cells, rows[:, None] * lookup.width + columns), -LARGEST, LARGEST)
                table += clamped_weight(coefficient) * (part if row_position == self.middle else part.T)
        return table

    def _over_nodes(self, table: Table, entering: Table | int, leaving: Table | int) -> Table:
        """Unless the positions make a ring, a first node stands for all that is before and after the free ones."""
        if self.is_ring:
            return table
        whole = np.zeros((len(table) + 1,) * 2, np.int64)
        whole[1:, 1:], whole[0, 1:], whole[1:, 0] = table, entering, leaving
        nodes = [0, *(value + 1 for value in self.values)]
        return whole[np.ix_(nodes, nodes)]

    def costs(self) -> Table:
        inside = self._at(self.objective, self.middle)  # what every position pays for its own value is a constant
        entering, leaving = (self._at(self.objective, end) - inside for end in (self.free[0], self.free[-1]))
        return self._over_nodes(self._between(self.objective), entering, leaving) * bool(self.charged_pairs)

    def limits(self) -> Iterator[Limit]:
        """From `t[k + 1] >= t[k] + d[x[k], x[k + 1]]`, and the bounds that `x[k]` puts on `t[k]`."""
        if self.is_ring:
            return
        middle = self.middle, self.middle + 1
        travel_times = [var for var, lookup in self.pair_lookups.items() if self._positions(lookup) == middle]
        for statement in self.module.uses_of_any(travel_times):
            if statement.op not in (LE, EQ) or not statement.must_hold:
                continue
            form = statement.args.form
            if statement.op is EQ and sum(c for c, var in form.items() if var in self.pair_lookups) < 0:
                form = form.scaled(-1)
            others = [(c, var) for c, var in form.items() if var not in self.pair_lookups]
            times = {c: var for c, var in others if var not in self.tabulator.link_of}
            if set(times) == {1, -1} and len(form.variables) <= LONGEST_FORM and abs(form.constant) < LARGEST:
                yield self._limit(form, earlier=times[1], later=times[-1])

    def _limit(self, form: Sum, earlier: Var, later: Var) -> Limit:
        steps = self._between(form) + form.constant
        steps += self._at(form, self.middle)[:, None] + self._at(form, self.middle + 1)
        lows, highs = np.zeros(len(steps), np.int64), np.full(len(steps), LARGEST)
        for time, position in ((earlier, self.middle), (later, self.middle + 1)):
            for bound in self._bounds(time, position):
                table = self._at(bound, position) + max(-LARGEST, min(bound.constant, LARGEST))
                if bound.coefficient_of(time) < 0:
                    lows = np.maximum(lows, table)
                else:
                    highs = np.minimum(highs, -table)
        entering: Table | int = UNSET
        if self.free[0] and isinstance(before := self.order.terms[self.free[0] - 1], int):
            entering = lows[before - self.order.first] + steps[before - self.order.first]
        lows, highs = np.minimum(lows, highs)[self.values], highs[self.values]
        return Limit(self._over_nodes(steps, entering, UNSET), np.append(0, lows), np.append(0, highs))

    def _bounds(self, time: Var, position: int) -> Iterator[Sum]:
        """Forms of the time and of what follows from the position, which are at most zero."""
        visit = self.order.terms[position]
        for statement in self.module.uses(time):
            forms = [statement.args.form] if statement.op is LE and statement.must_hold else []
            if statement.op is MAX:
                forms = [Sum.of([(1, term), (-1, time)]) for term in statement.args.xs if term is not time]
            for form in forms:
                rest = form.without(time).variables
                is_bound = rest and abs(form.coefficient_of(time)) == 1
                if is_bound and all(self.tabulator.is_function_of(var, visit) for var in rest):
                    yield form
