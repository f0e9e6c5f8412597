"""Capacities, time windows and budgets as tables over the arcs, in the one form that a route strategy knows.

They only guide a search. What the tables cannot say is left out, and the engine judges it.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fzncc.ir.ops.access import ELEMENT
from fzncc.ir.ops.extremes import MAX
from fzncc.ir.ops.linear import LINEAR
from fzncc.ir.ops.routes import UNSET
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Term, Var, bounds_of
from fzncc.passes.routes.tabulate import LARGEST, Tabulator, Uses, as_array
from fzncc.passes.routes.tours import Links, Mask, Table, Tour


class Limit(NamedTuple):
    """From `i` to its successor `j`, a value grows by `steps[i, j]` or more, and stays within `lows` and `highs`."""

    steps: Table  # UNSET where the value starts afresh
    lows: Table
    highs: Table

    def negated(self, sign: int) -> Limit:
        """The same for the value's negative: with `sign` 1 it flows the other way, with -1 it must not fall short."""
        return Limit(np.where(self.steps == UNSET, UNSET, sign * self.steps), -self.highs, -self.lows)

    def is_count(self, is_depot: Mask) -> bool:
        """Does it only count the visits? Then on one route through all nodes their order makes no difference."""
        among = self.steps[np.ix_(~is_depot, ~is_depot)][~np.eye((~is_depot).sum(), dtype=bool)]
        parts = among, self.lows[~is_depot], self.highs[~is_depot], self.steps[np.ix_(is_depot, ~is_depot)].max(axis=0)
        return all((part == part[:1]).all() for part in parts)

    def can_bind(self, allowed: Mask) -> bool:
        """Is there an arc on which a value within its tail's bounds may pass its head's?"""
        beyond = self.highs[:, None] + self.steps > self.highs
        return bool((beyond & allowed & (self.steps != UNSET)).any())


class Carried:
    """An `along`, as tables with a row for each successor."""

    def __init__(self, along: Statement, tour: Tour, links: Links, estimator: Estimator) -> None:
        _, first, backward, waits, roots, bases, carries, steps, lifts, no_lift, _, delays = along.args
        size = len(links)

        def table(terms: tuple[Term, ...]) -> Table:
            rows = np.array([estimator.estimate(term, links, node) for node, term in enumerate(terms)])
            return rows.T if backward else rows  # from tail to head

        allowed = (links.allowed.T if backward else links.allowed) & ~np.eye(size, dtype=bool)
        lows, highs = np.clip(np.array([bounds_of(result) for result in along.results]).T, -LARGEST, LARGEST)
        step, lift, carried = table(steps), table(lifts), (table(carries) != 0) & allowed
        if delays:
            typical = np.median(as_array(delays).reshape(size, size, -1), axis=2).astype(np.int64)
            step = step + (typical.T if backward else typical)
        is_root = np.array([first + node in roots for node in range(size)])
        lifted = allowed & (lift > no_lift)
        from_root = lifted & ~carried & is_root[:, None]
        step = np.where(from_root, lift - np.array([bounds_of(base)[0] for base in bases])[:, None], step)
        lifted &= ~from_root
        carried |= from_root
        at_heads = _least(np.where(lifted, lift, UNSET).T, (allowed & ~from_root).T)
        at_tails = _least(np.where(lifted, lift - step, UNSET), carried)
        lows = np.minimum(np.maximum.reduce([lows, at_heads, at_tails]), highs)

        self.results, self.is_timed = along.results, bool(delays)
        self.is_exact = not waits and not (lifted & carried).any()
        self.restarts = ~carried.any(axis=0)
        self.limit = Limit(np.where(carried, step, UNSET), lows, highs)
        self.is_against = bool(backward) == (links is tour.successors)  # it flows from a successor to its node
        if self.is_against:
            self.limit = self.limit._replace(steps=self.limit.steps.T).negated(1)
        self.steps = np.where(self.limit.steps == UNSET, 0, self.limit.steps)

    @property
    def is_label(self) -> bool:
        """Does it keep one value over a whole route, as a vehicle's number does?"""
        return self.is_exact and not self.steps.any()

    def limits(self, allowed: Mask, is_depot: Mask) -> Iterator[Limit]:
        lows, highs = self.limit.lows, self.limit.highs
        if self.is_label and (is_depot | ((lows == lows.min()) & (highs == highs.max()))).all():
            return  # the order of the depots sees to it
        both = (self.limit, self.limit.negated(-1)) if self.is_exact else (self.limit,)
        yield from (limit for limit in both if limit.can_bind(allowed))


def _least(table: Table, where: Mask) -> Table:
    return np.where(where.any(axis=1), table.min(axis=1, where=where, initial=LARGEST), UNSET)


class Estimator:
    """Tabulates what it can, and takes the rest at its least."""

    def __init__(self, uses: Uses, tabulator: Tabulator) -> None:
        self.uses, self.tabulator = uses, tabulator

    def estimate(self, term: Term, links: Links, node: int, depth: int = 4) -> Table:
        if not isinstance(term, Var):
            return np.full(len(links), term)
        if (table := self.tabulator.table(term, links, node)) is not None:
            return table
        function = next((s for s in self.uses[term] if s.results[0] is term), None) if depth else None
        if function is None or function.op not in (LINEAR, MAX, ELEMENT) or len(function.inputs) > 16:
            return np.full(len(links), term.domain.low)
        if function.op is LINEAR:
            form = function.args[0]
            return np.asarray(
                form.constant + sum(c * self.estimate(var, links, node, depth - 1) for c, var in form.items())
            )
        options = np.array([self.estimate(option, links, node, depth - 1) for option in function.args[-1]])
        if function.op is MAX:
            return np.asarray(options.max(axis=0))
        index = self.estimate(function.args[0], links, node, depth - 1) - function.args[1]
        return np.asarray(options[np.clip(index, 0, len(options) - 1), np.arange(len(links))])
