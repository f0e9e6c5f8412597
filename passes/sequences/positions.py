"""Finds arrays in which each customer stands once, and lays their positions out in rows by what the objective joins."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fzncc.ir.domain import Domain
from fzncc.ir.module import Module
from fzncc.ir.ops.counting import ALL_DIFFERENT, LOADS
from fzncc.ir.ops.routes import WIDEST_SPAN
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Sum, Var, Vars, are_distinct_variables, domain_of, union_of
from fzncc.passes.analysis.functions import Functions
from fzncc.passes.analysis.graph import constraints, definers
from fzncc.passes.analysis.tabulation import Table, Tabulation

SHORTEST_RUN = 3  # positions; runs of two are pairs, and no routes
FEWEST_POSITIONS = 4  # fewer have no two in the middle to stand for the others


class Listing(NamedTuple):
    """Each customer stands once among the positions, or at most once if optional. The padding fills the rest."""

    positions: Vars
    customers: list[int]
    padding: int | None
    are_optional: bool
    source: Statement


def listings(module: Module) -> Iterator[Listing]:
    seen: set[Var] = set()
    for statement in [*module.with_op(LOADS), *constraints(module, ALL_DIFFERENT)]:
        positions = statement.inputs
        if len(positions) >= FEWEST_POSITIONS and seen.isdisjoint(positions) and are_distinct_variables(positions):
            values = union_of(positions)
            is_searched = definers(module).keys().isdisjoint(positions)
            if is_searched and values.high - values.low < WIDEST_SPAN and (listing := _listing(statement, values)):
                seen.update(positions)
                yield listing


def _listing(statement: Statement, values: Domain) -> Listing | None:
    positions, args = statement.inputs, statement.args
    constants = [x for x in args.xs if not isinstance(x, Var)]
    if statement.op is ALL_DIFFERENT:
        customers, repeated = values - args.exempt - Domain.of(constants), values & args.exempt
    elif set(args.weights) == {1}:
        totals = {v: domain_of(total).shifted(-constants.count(v)) for v, total in zip(args.bins, statement.results)}  # noqa: B905
        customers = values & Domain.of([value for value, total in totals.items() if total == domain_of(1)])
        repeated = values - customers - Domain.of([value for value, total in totals.items() if total.high == 0])
    else:
        return None
    if repeated.size > 1 or customers.size < FEWEST_POSITIONS or not (repeated or customers.size == len(positions)):
        return None
    are_optional = bool(repeated) and statement.op is ALL_DIFFERENT
    if customers.size > len(positions) and not are_optional:
        return None
    return Listing(positions, list(customers), repeated.low if repeated else None, are_optional, statement)


class Legs(NamedTuple):
    """What a sum charges along one row, by the values of a listing: the customers, and then any padding."""

    entering: Table  # for the value that the row begins with
    between: Table  # for each two neighbours
    leaving: Table  # for the last customer
    constant: int


@dataclass
class Rows:
    """The positions, in runs of neighbours."""

    module: Module
    listing: Listing
    functions: Functions
    runs: list[Vars]
    is_ring: bool  # one run, whose last position is next to its first

    @property
    def ends_in_padding(self) -> bool:
        """Does the padding fill each row after its last customer? If not, it parts the routes of a single row."""
        return len(self.runs) > 1 or self.listing.are_optional

    @cached_property
    def values(self) -> Table:
        padding = self.listing.padding
        return np.array(self.listing.customers + ([] if padding is None else [padding]))

    def table(self, form: Sum, roots: Vars) -> Table:
        """Of the form's terms that are functions of exactly these positions, with an axis for each."""
        terms = [(c, var) for c, var in form.items() if set(self.functions.roots_of.get(var, ())) == set(roots)]
        given = dict(zip(roots, np.ix_(*[self.values] * len(roots)), strict=True))
        table = Tabulation(self.functions.definitions, given).of(Sum.of(terms))
        return np.zeros((len(self.values),) * len(roots), np.int64) + (0 if table is None else table)

    def legs(self, form: Sum, run: Vars) -> Legs:
        """The two positions in the middle stand for all neighbours."""
        middle = (len(run) - 1) // 2
        pair = self.table(form, run[middle : middle + 2])
        first, inside, last = (self.table(form, (run[place],)) for place in (0, middle, -1))
        if self.listing.padding is None or not self.ends_in_padding:
            return Legs(first, pair + inside, last - inside, form.constant)
        idle = int(pair[-1, -1] + inside[-1])  # what a position of padding costs; each customer saves one
        return Legs(
            first - idle, pair + inside - idle, pair[:, -1], form.constant + (len(run) - 1) * idle + int(last[-1])
        )


def runs_of(positions: Vars, pairs: set[frozenset[Var]]) -> tuple[list[Vars], bool] | None:
    """The paths or the one ring that the pairs make of the positions. With no pairs, the array is one run."""
    neighbours: dict[Var, list[Var]] = {position: [] for position in positions}
    for one, other in pairs or pairwise(positions):
        neighbours[one].append(other)
        neighbours[other].append(one)
    if any(not 1 <= len(near) <= 2 for near in neighbours.values()):
        return None
    places = {position: place for place, position in enumerate(positions)}
    ends = [position for position in positions if len(neighbours[position]) == 1]
    runs, unvisited = [], set(positions)
    for start in ends or positions[:1]:
        run, onward = [], [start] if start in unvisited else []
        while onward:
            run.append(min(onward, key=places.__getitem__))
            unvisited.remove(run[-1])
            onward = [position for position in neighbours[run[-1]] if position in unvisited]
        runs += [tuple(run)] if run else []
    return None if unvisited or min(map(len, runs)) < SHORTEST_RUN else (runs, not ends)
