"""Finds the variables that are functions of one link alone, and tabulates them over the nodes that it may name.

For `distance[place[i], place[next[i]]]`, the table is row `i` of the arc costs, however many statements compute it.
"""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from fzncc.ir.evaluate import compute
from fzncc.ir.module import Module
from fzncc.ir.ops.access import LOOKUP, LOOKUP2D
from fzncc.ir.ops.linear import EQ, LINEAR, Comparison
from fzncc.ir.ops.tables import once_per_table
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Sum, Term, Var
from fzncc.passes.routes.links import Links, Table

MOST_STEPS = 12  # statements between a link and a function of it; models need four or five
LARGEST = 2**44  # magnitude of an entry, so that a sum of many thousands still fits 64 bits
LARGEST_SUM = 2**62  # magnitude of any value on the way to an entry


@once_per_table
def as_array(cells: tuple[int, ...]) -> Table:
    return np.array(cells, np.int64)


def cells_at(cells: tuple[int, ...], places: Table) -> Table:
    """A place that is outside belongs to no solution, so any cell will do for it."""
    return as_array(cells).take(places, mode="clip")


class Place(NamedTuple):
    """Where a link stands."""

    links: Links
    node: int


class Tabulator:
    def __init__(self, module: Module, arrays: Iterable[Links]) -> None:
        self.places: dict[Var, Place] = {}
        for links in arrays:
            self.places |= {term: Place(links, node) for node, term in enumerate(links.terms) if isinstance(term, Var)}
        self.link_of = {link: link for link in self.places}  # for each function of a link, that link
        self._definitions: dict[Var, Statement] = {}
        self._tables: dict[Var, Table | None] = {}
        self._unknown_inputs: dict[Statement, int] = {}
        frontier = list(self.places)
        for _ in range(MOST_STEPS):
            found = [self._note_known(var, statement) for var in frontier for statement in module.uses(var)]
            frontier = [var for var in found if var]

    def _note_known(self, var: Var, statement: Statement) -> Var | None:
        """Returns the variable that the statement computes from one link, if it lacked only the input `var`."""
        if len(statement.results) != 1 or statement.results[0] is var or statement.role is Role.STRUCTURE:
            return None
        is_equation = statement.op is EQ and statement.must_hold
        if statement not in self._unknown_inputs:
            self._unknown_inputs[statement] = len(set(statement.inputs)) - is_equation
        self._unknown_inputs[statement] -= 1
        if self._unknown_inputs[statement] or not (is_equation or statement.outputs):
            return None
        computed = next((each for each in statement.op.definable(statement) if each not in self.link_of), None)
        if computed is None or len({self.link_of.get(each) for each in statement.inputs if each is not computed}) != 1:
            return None
        self.link_of[computed] = self.link_of[var]
        self._definitions[computed] = statement.op.solved_for(statement, computed)[0]
        return computed

    def place_of(self, var: Var) -> Place:
        """Of the link that the variable is a function of."""
        return self.places[self.link_of[var]]

    def is_function_of(self, term: Term, link: Term) -> bool:
        return not isinstance(term, Var) or self.link_of.get(term) is link

    def has_table(self, term: Term, link: Term) -> bool:
        return self.is_function_of(term, link) and (not isinstance(term, Var) or self._values(term) is not None)

    def table(self, term: Term, links: Links, node: int) -> Table | None:
        """The term for each node that this node's link might name. Entries for arcs that cannot be mean nothing."""
        return self.total(Sum.of([(1, term)]), links, node)

    def total(self, form: Sum, links: Links, node: int) -> Table | None:
        """The same for a form."""
        if not all(self.is_function_of(var, links.terms[node]) for var in form.variables):
            return None
        total = self._sum(form, len(links))
        return total if total is not None and np.abs(total).max() <= LARGEST else None

    def _sum(self, form: Sum, size: int) -> Table | None:
        reach = abs(form.constant)
        if reach > LARGEST_SUM:
            return None
        total = np.full(size, form.constant, np.int64)
        for coefficient, var in form.items():
            table = self._values(var)
            if table is None:
                return None
            reach += abs(coefficient) * (1 + int(np.abs(table).max()))
            if reach > LARGEST_SUM:
                return None
            total += coefficient * table
        return total

    def _values(self, var: Var) -> Table | None:
        if var in self.places:
            links = self.places[var].links
            return np.arange(len(links)) + links.first
        if var in self._tables:
            return self._tables[var]
        definition = self._definitions[var]
        table = self._computed(definition, len(self.place_of(var).links))
        if not definition.op.is_predicate:  # there may be a predicate for every arc, which is too many tables to keep
            self._tables[var] = table
        return table

    def _computed(self, statement: Statement, size: int) -> Table | None:
        op, args = statement.op, statement.args
        if op is LINEAR or isinstance(op, Comparison):
            total = self._sum(args.form, size)
            return None if total is None else np.asarray(statement.op.evaluate(total), np.int64)
        tables: dict[Var, Any] = {var: self._values(var) for var in statement.inputs}
        if any(table is None for table in tables.values()):
            return None
        if op is LOOKUP:
            return cells_at(args.cells, tables[args.index] - args.first)
        if op is LOOKUP2D:
            rows, columns = tables.get(args.row, args.row), tables.get(args.column, args.column)
            return cells_at(args.cells, (rows - args.top) * args.width + columns - args.left)
        values = []
        for inputs in zip(*[table.tolist() for table in tables.values()], strict=True):
            results = compute(statement, dict(zip(tables, inputs, strict=True)))
            values.append(results[0] if results else 0)
        return np.array(values, np.int64) if max(map(abs, values)) <= LARGEST else None
