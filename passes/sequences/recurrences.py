"""The limits of a `sequence` that are carried from position to position: times with windows, loads that start afresh.

Such a value is a function of its predecessor and of the two visits, however the model writes that. So it is read by
trying it: from a very high value it rises by the step, and from a very low one it shows the opening time.
"""

from collections.abc import Iterator

import numpy as np

from fzncc.ir.ops.linear import LE
from fzncc.ir.ops.routes import UNSET
from fzncc.ir.terms import Sum, Var
from fzncc.passes.analysis.forms import form_of
from fzncc.passes.analysis.graph import constraints, definers, ordered_definitions
from fzncc.passes.analysis.tabulation import LARGEST, Table, Tabulation
from fzncc.passes.routes.limits import Limit
from fzncc.passes.sequences.nodes import Nodes
from fzncc.passes.sequences.positions import Legs

HIGH = 2**40  # above any time or load of a model, and far below the largest entry of a table
PLACE = 2  # of the position that stands for all: the first whose value is no mere function of two visits
MOST_CARRIED = 4  # values; a recurrence with more, as in a flow shop, is no route


class Recurrences:
    def __init__(self, nodes: Nodes) -> None:
        self.nodes, self.rows, self.run = nodes, nodes.rows, nodes.rows.runs[0]
        self.definers = definers(self.rows.module)
        self.last_read = {position: place for place, position in enumerate(self.run)}  # the last position read
        for definition in ordered_definitions(self.rows.module):
            if definition.inputs and all(var in self.last_read for var in definition.inputs):
                self.last_read[definition.outputs[0]] = max(self.last_read[var] for var in definition.inputs)

    def limits(self) -> Iterator[Limit]:
        if self.rows.is_ring or len(self.run) <= PLACE + 2:
            return
        carried = self._carried(PLACE)
        for value in carried if len(carried) <= MOST_CARRIED else ():
            for following in self._carried(PLACE + 1):
                steps = self._rise(value, form_of(following))
                if steps is not None and (limit := self._limit(value, following, steps)):
                    yield limit

    def _carried(self, place: int) -> list[Var]:
        """What is computed up to this position, and read at the next."""
        readers = [
            self.definers[var] for var, last in self.last_read.items() if last == place + 1 and var in self.definers
        ]
        read = dict.fromkeys([var for reader in readers for var in reader.inputs if self.last_read[var] == place])
        return [var for var in read if var not in self.rows.functions.roots_of]

    def _tried(self, value: Var, at: int, form: Sum) -> Table | None:
        """The form by this visit and the next, if the value is `at` here."""
        values = self.rows.values
        given = {value: np.asarray(at), self.run[PLACE]: values[:, None], self.run[PLACE + 1]: values}
        table = Tabulation(self.definers, given).of(form)
        return None if table is None else np.zeros((len(values),) * 2, np.int64) + table

    def _rise(self, value: Var, form: Sum) -> Table | None:
        """By how much the form is above the value, and `UNSET` where it does not follow the value."""
        at_high, just_above = self._tried(value, HIGH, form), self._tried(value, HIGH + 1, form)
        if at_high is None or just_above is None or not (follows := just_above - at_high == 1).any():
            return None
        return np.where(follows, at_high - HIGH, UNSET)

    def _limit(self, value: Var, following: Var, steps: Table) -> Limit | None:
        floors = self._tried(value, -HIGH, form_of(following))
        if floors is None:
            return None
        lows = np.maximum(floors.min(axis=0), max(following.domain.low, -LARGEST))
        highs = self._highs(value, steps)
        is_plain_total = (steps != UNSET).all() and np.ptp(lows) == np.ptp(highs) == 0
        entering = None if is_plain_total else self._first_values(value, steps, lows)
        if entering is None:
            return None
        is_padded = self.rows.ends_in_padding and self.rows.listing.padding is not None
        leaving = steps[:, -1] if is_padded else np.full(len(steps), UNSET)
        arcs = self.nodes.arcs([Legs(entering, steps, leaving, 0)] * self.nodes.outer)
        at_ends = max(0, int(highs[-1])) if is_padded else 0
        lows, highs = self.nodes.spread(np.minimum(lows, highs), 0), self.nodes.spread(highs, at_ends)
        return Limit(np.where(arcs < UNSET // 2, UNSET, arcs), lows, highs)

    def _highs(self, value: Var, steps: Table) -> Table:
        """From the constraints and the domains on the way to the next position."""
        near = {
            var: None for var, last in self.last_read.items() if last in (PLACE, PLACE + 1) and var in self.definers
        }
        forms = [form_of(var).shifted(-var.domain.high) for var in near if var.domain.high < HIGH // 2]
        forms += [
            each.args.form for each in constraints(self.rows.module, LE) if not near.keys().isdisjoint(each.inputs)
        ]
        highs = np.full(len(steps), LARGEST)
        for form in forms:
            if (rise := self._rise(value, form)) is None:
                continue
            bounds = np.where(rise == UNSET, LARGEST, -rise)
            if (bounds == bounds[:, :1]).all():  # it bounds the value at this visit, whichever comes next
                highs = np.minimum(highs, bounds[:, 0])
            else:
                highs = np.minimum(highs, np.where(steps == UNSET, LARGEST, bounds + steps).max(axis=0))
        return highs

    def _first_values(self, value: Var, steps: Table, lows: Table) -> Table | None:
        """At the first position, for each visit. They are worked back from two more visits that need no wait."""
        usable = np.where(steps == UNSET, UNSET, steps - lows)
        first = np.arange(len(steps))
        second = usable.argmax(axis=1)
        third = second[second]
        visits = {position: self.rows.values[nodes] for position, nodes in zip(self.run, (first, second, third))}  # noqa: B905
        reached = Tabulation(self.definers, visits).of(form_of(value))
        if reached is None or (usable.max(axis=1) == UNSET).any():
            return None
        return np.asarray(reached - steps[first, second] - steps[second, third])
