"""The arrays of a module that link nodes into a tour."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fzncc.ir.module import Module
from fzncc.ir.ops.access import ELEMENT
from fzncc.ir.ops.counting import ALL_DIFFERENT
from fzncc.ir.ops.permutations import CIRCUIT, INVERSE, SUBCIRCUIT
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Term, Var, domain_of, union_of

MOST_NODES = 4000  # tables over the arcs grow with its square

Table = NDArray[np.int64]
Mask = NDArray[np.bool_]
Selections = dict[tuple[Term, ...], dict[int, Statement]]


@dataclass
class Links:
    """For each node another one. Nodes count from 0, and a link's value is `first` more than its node."""

    terms: tuple[Term, ...]
    first: int
    has_loops: bool = True  # unless a circuit forbids them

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
    def moving(self) -> list[int]:
        """The nodes whose link is not fixed."""
        return [node for node, term in enumerate(self.terms) if isinstance(term, Var)]

    def selections(self, elements: dict[Term, list[Statement]]) -> Selections:
        """The arrays over the nodes that a third of the links or more select from, with each node's statement."""
        found: Selections = {}
        for node in self.moving:
            for element in elements.get(self.terms[node], ()):
                if element.args[1] == self.first and len(element.args[2]) == len(self):
                    found.setdefault(element.args[2], {}).setdefault(node, element)
        return {cells: selecting for cells, selecting in found.items() if 3 * len(selecting) >= len(self.moving)}


@dataclass
class Tour:
    statement: Statement
    successors: Links
    predecessors: list[Links]

    @property
    def views(self) -> list[Links]:
        return [self.successors, *self.predecessors]

    def as_arcs(self, links: Links, table: NDArray[Any]) -> NDArray[Any]:
        """A table with a row for each of these links, as one with a row for each successor."""
        return table if links is self.successors else table.T


def must_hold(module: Module, *ops: object) -> list[Statement]:
    return [statement for statement in module.statements if statement.op in ops and statement.must_hold]


def elements_by_index(module: Module) -> dict[Term, list[Statement]]:
    elements: dict[Term, list[Statement]] = {}
    for statement in module.statements:
        if statement.op is ELEMENT and statement.role is Role.SOFT:
            elements.setdefault(statement.args[0], []).append(statement)
    return elements


def are_distinct(statement: Statement) -> bool:
    return len(set(statement.inputs)) == len(statement.inputs)


def find_permutations(module: Module) -> Iterator[tuple[Statement, Links]]:
    """Arrays that take each of as many consecutive values once, which may be links that no circuit names."""
    for statement in must_hold(module, ALL_DIFFERENT, INVERSE):
        has_exempt = statement.op is ALL_DIFFERENT and statement.args[1]
        for terms in () if has_exempt else statement.args[: 1 + (statement.op is INVERSE)]:
            if 3 <= len(terms) <= MOST_NODES and are_distinct(statement):
                values = union_of(terms)
                if values.high - values.low + 1 == len(terms):
                    yield statement, Links(terms, values.low)


def find_tours(module: Module) -> list[Tour]:
    tours = []
    statements = must_hold(module, CIRCUIT, SUBCIRCUIT, INVERSE)
    inverses = [statement.args for statement in statements if statement.op is INVERSE]
    for statement in statements:
        if statement.op is not INVERSE and 3 <= len(statement.args[0]) <= MOST_NODES and are_distinct(statement):
            terms, first = statement.args
            has_loops = statement.op is SUBCIRCUIT
            opposites = [
                ys if xs == terms else xs for xs, ys, *firsts in inverses if terms in (xs, ys) and firsts == [first] * 2
            ]
            predecessors = [Links(other, first, has_loops) for other in opposites if other != terms]
            tours.append(Tour(statement, Links(terms, first, has_loops), predecessors))
    return tours
