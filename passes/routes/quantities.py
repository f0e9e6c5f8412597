"""Finds the arrays whose cells pass from node to node: loads, times, vehicle numbers and positions."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fzncc.ir.ops.access import LOOKUP2D
from fzncc.ir.ops.arithmetic import DIV
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Term, Var
from fzncc.passes.routes.tabulate import Tabulator, Uses, as_array
from fzncc.passes.routes.tours import Links, Mask, Selections, Table
from fzncc.passes.routes.transfers import Transfer, TransferReader

MOST_DELAYS = 4_000_000


@dataclass
class Quantity:
    reader: TransferReader
    elements: dict[int, Statement]  # by the node whose link selects
    transfers: dict[int, Transfer]

    @property
    def links(self) -> Links:
        return self.reader.links

    @property
    def cells(self) -> tuple[Term, ...]:
        return self.reader.cells

    @cached_property
    def waits(self) -> bool:
        return not all(transfer.is_exact for transfer in self.transfers.values())

    def arcs_where(self, carried: bool) -> Mask:
        """Row by row for each link, the arcs that carry the tail's value, or else that say anything of the head."""
        mask = np.zeros_like(self.links.allowed)
        for node, transfer in self.transfers.items():
            if transfer.step is not None or not carried:
                is_total = transfer.otherwise is not None and not carried
                mask[node] = True if is_total else self.reader.applies(node, transfer)
        np.fill_diagonal(mask, False)
        return mask & self.links.allowed

    def at_heads(self, arcs: Mask) -> Mask:
        """For each node, whether it is the head of any of these arcs."""
        return np.asarray(arcs.any(axis=int(self.reader.backward)))

    @cached_property
    def free(self) -> Mask:
        """The nodes whose cell the arc before them may leave open."""
        is_variable: Mask = np.array([isinstance(cell, Var) for cell in self.cells])
        return self.at_heads(self.links.allowed & ~self.arcs_where(carried=False)) & is_variable

    def has_origin(self) -> bool:
        """Is there a node on every tour at which the values start afresh?"""
        carried = self.arcs_where(carried=True)
        is_root = np.array([not isinstance(cell, Var) for cell in self.cells])
        return bool(((is_root | ~carried.any(axis=0) | ~carried.any(axis=1)) & ~self.links.allowed.diagonal()).any())

    def ignores_loop(self, node: int) -> bool:
        """Does the node's transfer hold by itself where the node is not visited?"""
        transfer, reader = self.transfers[node], self.reader
        if not self.links.allowed[node, node]:
            return True
        if not reader.applies(node, transfer)[node]:
            return transfer.otherwise is None
        steps = (
            None
            if transfer.step is None or transfer.lifts or transfer.between
            else reader.tabulator.total(transfer.step, self.links, node)
        )
        return steps is not None and bool(steps[node] == 0 or (steps[node] < 0 and not transfer.is_exact))

    def redundant(self) -> Iterator[Statement]:
        """The statements that hold wherever the cells are computed along the route."""
        for node, transfer in self.transfers.items():
            if transfer.statement and transfer.is_exact != self.waits and self.ignores_loop(node):
                yield transfer.statement

    def unaffected(self) -> set[Statement]:
        """Those that fix a head whatever the tail is. The least value of that head still meets them."""
        fixing = [(node, transfer) for node, transfer in self.transfers.items() if transfer.step is None]
        return {each.statement for node, each in fixing if each.statement and self.ignores_loop(node)}

    def split_off_delays(self) -> tuple[int, Table | None]:
        """Take out of the steps what they read from a table by the period that the tail's value is in.

        Returns the period's length, and the delays by link, by the node that it names and by period.
        """
        found = {node: delay for node in self.transfers if (delay := _delay(self, node))}
        shapes = {(period, table.shape[1]) for _, period, table in found.values()}
        size = len(self.links)
        if len(shapes) != 1 or size * size * min(shapes)[1] > MOST_DELAYS:
            return 1, None
        period, width = min(shapes)
        delays = np.zeros((size, size, width), np.int64)
        for node, (var, _, table) in found.items():
            delays[node], transfer = table, self.transfers[node]
            assert transfer.step is not None
            self.transfers[node] = replace(transfer, step=transfer.step.without(var))
        return period, delays


def find_quantities(uses: Uses, tabulator: Tabulator, links: Links, selections: Selections) -> Iterator[Quantity]:
    """Each array in the direction that leaves the fewest cells open, if half of the links or more carry it."""
    for cells, elements in selections.items():
        found = []
        for backward in (False, True):
            reader = TransferReader(uses, tabulator, links, cells, backward)
            transfers = {node: each for node in range(len(links)) if (each := reader.read(node, elements.get(node)))}
            carrying = [node for node in links.moving if node in transfers and transfers[node].step is not None]
            if (
                2 * len(carrying)
                >= len(links.moving) - sum(not isinstance(cells[node], Var) for node in links.moving)
                > 0
            ):
                found.append(Quantity(reader, elements, transfers))
        if found:
            yield min(found, key=lambda quantity: (not quantity.has_origin(), quantity.free.sum()))


def _delay(quantity: Quantity, node: int) -> tuple[Var, int, Table] | None:
    transfer, reader, element = quantity.transfers[node], quantity.reader, quantity.elements.get(node)
    if (
        transfer.step is None
        or transfer.lifts
        or transfer.between
        or element is None
        or quantity.links.allowed[node, node]
    ):
        return None
    tail = element.results[0] if reader.backward else quantity.cells[node]
    for var in [var for coefficient, var in transfer.step.items() if coefficient == 1]:
        for lookup in _computing(reader.uses, var, LOOKUP2D):
            row, column, top, left, width, cells = lookup.args
            rows = reader.tabulator.table(row, quantity.links, node)
            for division in _computing(reader.uses, column, DIV) if rows is not None and left == 0 else ():
                dividend, period = division.args
                if dividend is tail and isinstance(period, int) and period > 0 and rows is not None:
                    return var, period, as_array(cells).reshape(-1, width).take(rows - top, axis=0, mode="clip")
    return None


def _computing(uses: Uses, term: Term, op: object) -> list[Statement]:
    return [s for s in uses.get(term, ()) if s.op is op and s.results[0] is term] if isinstance(term, Var) else []
