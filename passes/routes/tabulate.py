"""Finds the variables that follow from one link alone, and tabulates them over the nodes that it may name."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from fzncc.ir.evaluate import compute
from fzncc.ir.ops.access import LOOKUP, LOOKUP2D
from fzncc.ir.ops.linear import EQ, LINEAR, Comparison
from fzncc.ir.ops.tables import once_per_table
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Sum, Term, Var
from fzncc.passes.routes.tours import Links, Table

DEEPEST = 12
LARGEST = 2**44  # in a table; sums of a few thousand still fit

Uses = dict[Var, list[Statement]]


@once_per_table
def as_array(cells: tuple[int, ...]) -> Table:
    return np.array(cells, np.int64)


def cells_at(cells: tuple[int, ...], places: Table) -> Table:
    """A place that is outside belongs to no solution, so any cell will do for it."""
    return as_array(cells).take(places, mode="clip")


class Tabulator:
    def __init__(self, uses: Uses, views: Iterable[Links]) -> None:
        self.places = {
            term: (links, node) for links in views for node, term in enumerate(links.terms) if isinstance(term, Var)
        }
        self.sources = {var: var for var in self.places}  # the link that a variable follows from
        self._definitions: dict[Var, Statement] = {}
        self._tables: dict[Var, Table | None] = {}
        unknowns: dict[Statement, int] = {}
        frontier = list(self.sources)
        for _ in range(DEEPEST):
            frontier = [found for var in frontier for found in self._follow(uses.get(var, ()), var, unknowns)]

    def _follow(self, statements: Iterable[Statement], var: Var, unknowns: dict[Statement, int]) -> list[Var]:
        found = []
        for statement in statements:
            if len(statement.results) != 1 or statement.results[0] is var or statement.role is Role.STRUCTURE:
                continue
            is_equation = statement.op is EQ and statement.must_hold
            unknowns[statement] = unknowns.get(statement, len(statement.inputs) - is_equation) - 1
            if unknowns[statement] or not (is_equation or statement.outputs):
                continue
            new = [v for v in statement.op.definable(statement) if v not in self.sources]
            if new and len({self.sources.get(v) for v in statement.inputs if v is not new[0]}) == 1:
                self.sources[new[0]] = self.sources[var]
                self._definitions[new[0]] = statement.op.solved_for(statement, new[0])[0]
                found.append(new[0])
        return found

    def follows(self, term: Term, link: Term) -> bool:
        return not isinstance(term, Var) or self.sources.get(term) is link

    def has_table(self, term: Term, link: Term) -> bool:
        return self.follows(term, link) and (not isinstance(term, Var) or self._values(term) is not None)

    def table(self, term: Term, links: Links, node: int) -> Table | None:
        """The term for each node that this one's link might name. Entries for arcs that cannot be mean nothing."""
        return self.total(Sum.of([(1, term)]), links, node)

    def total(self, form: Sum, links: Links, node: int) -> Table | None:
        if not all(self.follows(var, links.terms[node]) for var in form.variables):
            return None
        total = self._sum(form, len(links))
        return total if total is not None and np.abs(total).max() <= LARGEST else None

    def _sum(self, form: Sum, size: int) -> Table | None:
        reach = abs(form.constant)
        if reach > 2**62:
            return None
        total = np.full(size, form.constant, np.int64)
        for coefficient, var in form.items():
            table = self._values(var)
            if table is None or (reach := reach + abs(coefficient) * (1 + int(np.abs(table).max()))) > 2**62:
                return None
            total += coefficient * table
        return total

    def _values(self, var: Var) -> Table | None:
        if var in self.places:
            links, _ = self.places[var]
            return np.arange(len(links)) + links.first
        if var in self._tables:
            return self._tables[var]
        definition = self._definitions[var]
        table = self._computed(definition, len(self.places[self.sources[var]][0]))
        if not definition.op.is_predicate:  # there may be one of those for every arc
            self._tables[var] = table
        return table

    def _computed(self, statement: Statement, size: int) -> Table | None:
        op, args = statement.op, statement.args
        if op is LINEAR or isinstance(op, Comparison):
            total = self._sum(args[0], size)
            return None if total is None else np.asarray(statement.op.evaluate(total), np.int64)
        tables: dict[Var, Any] = {var: self._values(var) for var in statement.inputs}
        if any(table is None for table in tables.values()):
            return None
        if op is LOOKUP:
            return cells_at(args[2], tables[args[0]] - args[1])
        if op is LOOKUP2D:
            row, column, top, left, width, cells = args
            return cells_at(cells, (tables.get(row, row) - top) * width + tables.get(column, column) - left)
        rows = zip(*[table.tolist() for table in tables.values()], strict=True)
        values = [(compute(statement, dict(zip(tables, row, strict=True))) or (0,))[0] for row in rows]
        return np.array(values, np.int64) if max(map(abs, values)) <= LARGEST else None
