"""Finds the arrays of a module that link nodes into a tour, such as `next` in `circuit(next)`."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fzncc.ir.module import Module, Remark
from fzncc.ir.ops.access import ELEMENT, LOOKUP, LOOKUP2D
from fzncc.ir.ops.counting import ALL_DIFFERENT
from fzncc.ir.ops.permutations import CIRCUIT, INVERSE, SUBCIRCUIT
from fzncc.ir.ops.routes import FEWEST_NODES
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Term, Terms, Var, are_distinct_variables, domain_of, union_of
from fzncc.passes.analysis.graph import constraints
from fzncc.passes.analysis.tabulation import Mask

MOST_EXTRA_ARCS = 100_000_000  # in a table that the model does not have itself; each takes some tens of bytes
ARCS_PER_CELL = 4  # of the model's own tables, as the copies of a depot add some


class Selection(NamedTuple):
    """An array with a cell for each node, which the links index: `time` in `time[next[i]]`."""

    cells: Terms
    elements: dict[int, Statement]  # for node `i`, the statement that computes `time[next[i]]`


@dataclass
class Links:
    """For each node a term that names another: its successor or its predecessor.

    Nodes count from 0, and the value that names a node is `first` more than that. An order of visits has the same
    shape, with positions in place of the nodes.
    """

    terms: Terms
    first: int
    has_loops: bool = True  # may a node name itself? A circuit forbids that.

    def __len__(self) -> int:
        return len(self.terms)

    @cached_property
    def allowed(self) -> Mask:
        """Row by row, the nodes that each link can name."""
        allowed = np.zeros((len(self), len(self)), bool)
        for row, term in zip(allowed, self.terms, strict=True):
            for low, high in domain_of(term).ranges:
                row[max(low - self.first, 0) : max(high - self.first + 1, 0)] = True
        if not self.has_loops:
            np.fill_diagonal(allowed, False)
        return allowed

    @cached_property
    def free_nodes(self) -> list[int]:
        """The nodes whose link is a variable."""
        return [node for node, term in enumerate(self.terms) if isinstance(term, Var)]

    def selections(self, elements: dict[Term, list[Statement]]) -> list[Selection]:
        """The arrays that a third of the links or more index. `elements` comes from `elements_by_index`."""
        by_array: dict[Terms, dict[int, Statement]] = {}
        for node in self.free_nodes:
            for element in elements.get(self.terms[node], ()):
                if element.args.first == self.first and len(element.args.cells) == len(self):
                    by_array.setdefault(element.args.cells, {}).setdefault(node, element)
        found = [Selection(cells, selecting) for cells, selecting in by_array.items()]
        return [selection for selection in found if 3 * len(selection.elements) >= len(self.free_nodes)]


@dataclass
class Tour:
    """A `circuit` or a `subcircuit`, with any arrays that are the `inverse` of its successors."""

    statement: Statement
    successors: Links
    predecessors: list[Links]

    @property
    def directions(self) -> list[Links]:
        return [self.successors, *self.predecessors]

    def as_arcs(self, links: Links, table: NDArray[Any]) -> NDArray[Any]:
        """A table with a row for each of these links, as one with a row for each successor."""
        return table if links is self.successors else table.T


class Permutation(NamedTuple):
    """An array that takes each of as many consecutive values once. It may hold links, or an order of visits."""

    statement: Statement
    links: Links


def elements_by_index(module: Module) -> dict[Term, list[Statement]]:
    elements: dict[Term, list[Statement]] = {}
    for statement in module.with_op(ELEMENT):
        if statement.role is Role.SOFT:
            elements.setdefault(statement.args.index, []).append(statement)
    return elements


def find_permutations(module: Module) -> Iterator[Permutation]:
    for statement in constraints(module, ALL_DIFFERENT, INVERSE):
        if statement.op is ALL_DIFFERENT and statement.args.exempt:
            continue
        arrays = (statement.args.xs, statement.args.ys) if statement.op is INVERSE else (statement.args.xs,)
        for terms in arrays:
            if _may_be_links(terms, statement) and len(terms) ** 2 <= MOST_EXTRA_ARCS:
                values = union_of(terms)
                if values.high - values.low + 1 == len(terms):
                    yield Permutation(statement, Links(terms, values.low))


def find_tours(module: Module) -> list[Tour]:
    tours = []
    inverses = constraints(module, INVERSE)
    for statement in constraints(module, CIRCUIT, SUBCIRCUIT):
        size = len(statement.args.successors)
        if _may_be_links(statement.args.successors, statement) and fits_in_memory(module, size, statement.line):
            successors = Links(statement.args.successors, statement.args.first, statement.op is SUBCIRCUIT)
            tours.append(Tour(statement, successors, list(_inverses_of(successors, inverses))))
    return tours


def fits_in_memory(module: Module, nodes: int, line: int) -> bool:
    """Is there room for tables over all arcs? Where the model has a matrix of distances there is, whatever its size."""
    if nodes**2 <= MOST_EXTRA_ARCS:
        return True
    tables = {id(each.args.cells): len(each.args.cells) for each in module.with_op(LOOKUP, LOOKUP2D)}
    if nodes**2 <= ARCS_PER_CELL * sum(tables.values()):
        return True
    module.note(Remark(line, f"this route has only the general moves: tables over its {nodes:,} nodes are too large"))
    return False


def _may_be_links(terms: Terms, statement: Statement) -> bool:
    return len(terms) >= FEWEST_NODES and are_distinct_variables(statement.inputs)


def _inverses_of(links: Links, inverses: list[Statement]) -> Iterator[Links]:
    for inverse in inverses:
        xs, ys = inverse.args.xs, inverse.args.ys
        if links.terms in (xs, ys) and xs != ys and inverse.args.first_x == inverse.args.first_y == links.first:
            yield Links(ys if xs == links.terms else xs, links.first, links.has_loops)
