"""Tabulates the functions of one link over the nodes that it may name.

For `distance[place[i], place[next[i]]]`, the table is row `i` of the arc costs, however many statements compute it.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from fzncc.ir.module import Module
from fzncc.ir.terms import Sum, Term, Var
from fzncc.passes.analysis.functions import Functions
from fzncc.passes.analysis.tabulation import Table, Tabulation
from fzncc.passes.routes.links import Links


class Place(NamedTuple):
    """Where a link stands."""

    links: Links
    node: int


class Tabulator:
    def __init__(self, module: Module, arrays: Iterable[Links]) -> None:
        self.places: dict[Var, Place] = {}
        named: dict[Var, Table] = {}
        for links in arrays:
            values = np.arange(len(links)) + links.first
            for node in links.free_nodes:
                link = links.terms[node]
                assert isinstance(link, Var)
                self.places[link], named[link] = Place(links, node), values
        functions = Functions(module, self.places, most_roots=1)
        self.link_of = {var: roots[0] for var, roots in functions.roots_of.items()}  # for each function of a link
        self._tabulation = Tabulation(functions.definitions, named)

    def is_function_of(self, term: Term, link: Term) -> bool:
        return not isinstance(term, Var) or self.link_of.get(term) is link

    def has_table(self, term: Term, link: Term) -> bool:
        return self.is_function_of(term, link) and self._tabulation.of(Sum.of([(1, term)])) is not None

    def table(self, term: Term, links: Links, node: int) -> Table | None:
        """The term for each node that this node's link might name. Entries for arcs that cannot be mean nothing."""
        return self.total(Sum.of([(1, term)]), links, node)

    def total(self, form: Sum, links: Links, node: int) -> Table | None:
        """The same for a form."""
        if not all(self.is_function_of(var, links.terms[node]) for var in form.variables):
            return None
        total = self._tabulation.of(form)
        return None if total is None else total + np.zeros(len(links), np.int64)
