"""Finds the quantities of a route: arrays whose cells pass from node to node, such as loads, times and vehicles.

The literature calls them resources, and OR-Tools dimensions.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fzncc.ir.module import Module
from fzncc.ir.operation import Operation
from fzncc.ir.ops.access import LOOKUP2D
from fzncc.ir.ops.arithmetic import DIV
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Term, Terms, Var
from fzncc.passes.analysis.tabulation import Mask, Table, as_array
from fzncc.passes.routes.links import Links, Selection
from fzncc.passes.routes.tabulate import Tabulator
from fzncc.passes.routes.transfers import Transfer, TransferReader

SAMPLED_NODES = 4  # that are read first, since the search for a transfer is long where there is none
MOST_DELAYS = 4_000_000  # entries of a table of travel times by arc and period: 32 MB


class Delays(NamedTuple):
    """Time-dependent travel times: `table[i, next[i], time[i] div period]`."""

    period: int
    table: Table


@dataclass
class Quantity:
    reader: TransferReader
    elements: dict[int, Statement]  # by the node whose link selects
    transfers: dict[int, Transfer]  # by the node whose link makes the arc

    @property
    def links(self) -> Links:
        return self.reader.links

    @property
    def cells(self) -> Terms:
        return self.reader.cells

    @property
    def line(self) -> int:
        return next(iter(self.elements.values())).line

    @cached_property
    def waits(self) -> bool:
        """May a value be more than the arc asks for, as with `time[next[i]] >= time[i] + d`?"""
        return not all(transfer.is_exact for transfer in self.transfers.values())

    @cached_property
    def undetermined(self) -> Mask:
        """The nodes whose cell the arc before them may leave open."""
        is_variable: Mask = np.array([isinstance(cell, Var) for cell in self.cells])
        silent_arcs = self.links.allowed & ~self._arcs(only_carrying=False)
        return np.asarray(silent_arcs.any(axis=int(self.reader.backward))) & is_variable

    def _arcs(self, only_carrying: bool) -> Mask:
        """For each link, the arcs that say anything of the head, or only those that carry the tail's value."""
        mask = np.zeros_like(self.links.allowed)
        for node, transfer in self.transfers.items():
            if transfer.step is not None or not only_carrying:
                covers_all = transfer.otherwise is not None and not only_carrying
                mask[node] = True if covers_all else self.reader.applies(node, transfer)
        np.fill_diagonal(mask, False)
        return mask & self.links.allowed

    @cached_property
    def has_origin(self) -> bool:
        """Is there a node on every tour at which the values start afresh?"""
        carrying = self._arcs(only_carrying=True)
        is_fixed = np.array([not isinstance(cell, Var) for cell in self.cells])
        starts_afresh = is_fixed | ~carrying.any(axis=0) | ~carrying.any(axis=1)
        return bool((starts_afresh & ~self.links.allowed.diagonal()).any())

    def _holds_if_unvisited(self, node: int) -> bool:
        """Does the node's transfer hold by itself where the node is its own successor?"""
        transfer, reader = self.transfers[node], self.reader
        if not self.links.allowed[node, node]:
            return True
        if not reader.applies(node, transfer)[node]:
            return transfer.otherwise is None
        if transfer.step is None or transfer.lifts or transfer.between:
            return False
        steps = reader.tabulator.total(transfer.step, self.links, node)
        return steps is not None and bool(steps[node] == 0 or (steps[node] < 0 and not transfer.is_exact))

    def redundant(self) -> Iterator[Statement]:
        """The statements that hold wherever the cells are computed along the route."""
        for node, transfer in self.transfers.items():
            if transfer.statement and transfer.is_exact != self.waits and self._holds_if_unvisited(node):
                yield transfer.statement

    def resets(self) -> set[Statement]:
        """Those that fix a head whatever the tail is. The least value of that head still meets them."""
        fixing = [(node, transfer) for node, transfer in self.transfers.items() if transfer.step is None]
        return {each.statement for node, each in fixing if each.statement and self._holds_if_unvisited(node)}

    def split_off_delays(self) -> Delays | None:
        """Take out of the steps what they read from a table by the period that the tail's value is in."""
        found = {node: delay for node in self.transfers if (delay := _delay(self, node))}
        shapes = {(delay.period, delay.table.shape[1]) for delay in found.values()}
        if len(shapes) != 1:
            return None
        ((period, period_count),), size = shapes, len(self.links)
        if size * size * period_count > MOST_DELAYS:
            return None
        table = np.zeros((size, size, period_count), np.int64)
        for node, delay in found.items():
            table[node], transfer = delay.table, self.transfers[node]
            assert transfer.step is not None
            self.transfers[node] = replace(transfer, step=transfer.step.without(delay.var))
        return Delays(period, table)


def find_quantities(
    module: Module, tabulator: Tabulator, links: Links, selections: list[Selection]
) -> Iterator[Quantity]:
    """The arrays that half of the links or more carry, each in the direction that leaves the fewest cells open."""
    for cells, elements in selections:
        candidates = []
        variable_cells = sum(isinstance(cells[node], Var) for node in links.free_nodes)
        for backward in (False, True):
            reader = TransferReader(module, tabulator, links, cells, backward)
            sample = links.free_nodes[:: max(1, len(links.free_nodes) // SAMPLED_NODES)]
            if not any(reader.read(node, elements.get(node)) for node in sample):
                continue
            transfers = {node: each for node in range(len(links)) if (each := reader.read(node, elements.get(node)))}
            carrying = sum(node in transfers and transfers[node].step is not None for node in links.free_nodes)
            if 2 * carrying >= variable_cells > 0:
                candidates.append(Quantity(reader, elements, transfers))
        if candidates:
            yield min(candidates, key=lambda quantity: (not quantity.has_origin, quantity.undetermined.sum()))


class _Delay(NamedTuple):
    """A part of one node's step."""

    var: Var
    period: int
    table: Table  # by the node that the link names, and by period


def _delay(quantity: Quantity, node: int) -> _Delay | None:
    transfer, reader, element = quantity.transfers[node], quantity.reader, quantity.elements.get(node)
    if transfer.step is None or transfer.lifts or transfer.between:
        return None
    if element is None or quantity.links.allowed[node, node]:
        return None
    tail = element.results[0] if reader.backward else quantity.cells[node]
    for var in [var for coefficient, var in transfer.step.items() if coefficient == 1]:
        for lookup in _computing(reader.module, var, LOOKUP2D):
            rows = reader.tabulator.table(lookup.args.row, quantity.links, node)
            if rows is None or lookup.args.left != 0:
                continue
            for division in _computing(reader.module, lookup.args.column, DIV):
                dividend, period = division.args.x, division.args.y
                if dividend is tail and isinstance(period, int) and period > 0:
                    by_row = as_array(lookup.args.cells).reshape(-1, lookup.args.width)
                    return _Delay(var, period, by_row.take(rows - lookup.args.top, axis=0, mode="clip"))
    return None


def _computing(module: Module, term: Term, op: Operation) -> list[Statement]:
    return [s for s in module.uses(term) if s.op is op and s.results[0] is term] if isinstance(term, Var) else []
