"""Capacities, time windows and budgets as tables over the arcs, in the one form that a route strategy knows.

They only guide a search. What the tables cannot say is left out, and the engine judges it.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fzncc.ir.module import Module
from fzncc.ir.ops.access import ELEMENT
from fzncc.ir.ops.extremes import MAX
from fzncc.ir.ops.linear import LINEAR
from fzncc.ir.ops.routes import UNSET
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Term, Terms, Var, bounds_of
from fzncc.passes.analysis.tabulation import LARGEST, Mask, Table, as_array
from fzncc.passes.routes.links import Links, Tour
from fzncc.passes.routes.tabulate import Tabulator

# An estimate follows every input of every definition, so it is bounded.
MOST_LEVELS = 4  # of definitions
MOST_INPUTS = 16  # of one definition


class Limit(NamedTuple):
    """From `i` to its successor `j`, a value grows by `steps[i, j]` or more, and stays within `lows` and `highs`."""

    steps: Table  # UNSET where the value starts afresh
    lows: Table
    highs: Table

    def reversed(self) -> Limit:
        """For a value that flows from a successor to its node: its negative flows forward, with the same steps."""
        return Limit(self.steps.T, -self.highs, -self.lows)

    def negated(self) -> Limit:
        """For a value that changes by exactly its steps: that it does not fall short is a limit on its negative."""
        return Limit(np.where(self.steps == UNSET, UNSET, -self.steps), -self.highs, -self.lows)

    def is_count(self, is_depot: Mask) -> bool:
        """Does it only count the visits? Then on one route through all nodes their order makes no difference."""
        is_customer = ~is_depot
        between_customers = self.steps[np.ix_(is_customer, is_customer)][~np.eye(is_customer.sum(), dtype=bool)]
        from_depots = self.steps[np.ix_(is_depot, is_customer)].max(axis=0)
        parts = between_customers, from_depots, self.lows[is_customer], self.highs[is_customer]
        return all((part == part[:1]).all() for part in parts)

    def can_bind(self, allowed: Mask) -> bool:
        """Is there an arc on which a value within its tail's bounds may pass its head's?"""
        beyond = self.highs[:, None] + self.steps > self.highs
        return bool((beyond & allowed & (self.steps != UNSET)).any())


class QuantityTables:
    """An `along`, as a `Limit` over the arcs from each node to its successor."""

    def __init__(self, along: Statement, tour: Tour, links: Links, estimator: Estimator) -> None:
        args, size = along.args, len(links)

        def by_tail_and_head(table: Table) -> Table:
            return table.T if args.backward else table

        def estimated(terms: Terms) -> Table:
            return by_tail_and_head(np.array([estimator.table(term, links, node) for node, term in enumerate(terms)]))

        allowed = (links.allowed.T if args.backward else links.allowed) & ~np.eye(size, dtype=bool)
        steps, lifts, carries = estimated(args.steps), estimated(args.lifts), (estimated(args.carries) != 0) & allowed
        if args.delays:
            typical = np.median(as_array(args.delays).reshape(size, size, -1), axis=2).astype(np.int64)
            steps = steps + by_tail_and_head(typical)

        # A root's value is known, so a lift on an arc from a root is a step from that value.
        is_root = np.array([args.first + node in args.roots for node in range(size)])
        has_lift = allowed & (lifts > args.no_lift)
        from_root = has_lift & ~carries & is_root[:, None]
        bases = np.array([bounds_of(base)[0] for base in args.bases])
        steps = np.where(from_root, lifts - bases[:, None], steps)
        has_lift &= ~from_root
        carries |= from_root

        # Any other lift is a lower bound: on its head, or less the step on its tail, as in `max(t, opens) + d`.
        lows, highs = np.clip(np.array([bounds_of(result) for result in along.results]).T, -LARGEST, LARGEST)
        at_heads = _least_in_rows(np.where(has_lift, lifts, UNSET).T, (allowed & ~from_root).T)
        at_tails = _least_in_rows(np.where(has_lift, lifts - steps, UNSET), carries)
        lows = np.minimum(np.maximum.reduce([lows, at_heads, at_tails]), highs)

        self.cells = along.results
        self.has_delays = bool(args.delays)
        self.is_exact = not args.waits and not (has_lift & carries).any()
        self.restarts = ~carries.any(axis=0)  # for each node, whether no arc carries a value to it
        if not self.restarts.any():  # a route's end then holds its total, and passes nothing on to the next route
            self.restarts = ~carries.any(axis=1)
        self.flows_backward = bool(args.backward) == (links is tour.successors)  # from a successor to its node
        limit = Limit(np.where(carries, steps, UNSET), lows, highs)
        self.limit = limit.reversed() if self.flows_backward else limit
        self.steps = np.where(self.limit.steps == UNSET, 0, self.limit.steps)

    @property
    def is_label(self) -> bool:
        """Does it keep one value over a whole route, as a vehicle's number does?"""
        return self.is_exact and not self.steps.any()

    def limits(self, allowed: Mask, is_depot: Mask) -> Iterator[Limit]:
        lows, highs = self.limit.lows, self.limit.highs
        if self.is_label and (lows == highs)[is_depot].all():
            return  # the order of the depots sees to it, and the fares say who may serve a customer
        if self.is_label and (is_depot | ((lows == lows.min()) & (highs == highs.max()))).all():
            return
        both = (self.limit, self.limit.negated()) if self.is_exact else (self.limit,)
        yield from (limit for limit in both if limit.can_bind(allowed))


def _least_in_rows(table: Table, where: Mask) -> Table:
    return np.where(where.any(axis=1), table.min(axis=1, where=where, initial=LARGEST), UNSET)


class Estimator:
    """Tabulates a term over the nodes that a link may name. What reads other decisions is taken at its least."""

    def __init__(self, module: Module, tabulator: Tabulator) -> None:
        self.module, self.tabulator = module, tabulator

    def table(self, term: Term, links: Links, node: int, levels: int = MOST_LEVELS) -> Table:
        if not isinstance(term, Var):
            return np.full(len(links), term)
        if (exact := self.tabulator.table(term, links, node)) is not None:
            return exact
        function = next((s for s in self.module.uses(term) if s.results[0] is term), None) if levels else None
        if function is None or function.op not in (LINEAR, MAX, ELEMENT) or len(function.inputs) > MOST_INPUTS:
            return np.full(len(links), term.domain.low)

        def inner(term: Term) -> Table:
            return self.table(term, links, node, levels - 1)

        args = function.args
        if function.op is LINEAR:
            return np.asarray(args.form.constant + sum(c * inner(var) for c, var in args.form.items()))
        if function.op is MAX:
            return np.asarray(np.max([inner(x) for x in args.xs], axis=0))
        options = np.array([inner(cell) for cell in args.cells])
        chosen = np.clip(inner(args.index) - args.first, 0, len(options) - 1)
        return np.asarray(options[chosen, np.arange(len(links))])
