"""Describes tours, routes and sequences whose arcs have costs or limits, to the strategies for them."""

from collections.abc import Sequence
from itertools import chain

import numpy as np

from fzncc.ir.implicit import witness
from fzncc.ir.module import Module
from fzncc.ir.ops.access import LOOKUP2D
from fzncc.ir.ops.permutations import CIRCUIT
from fzncc.ir.ops.routes import RELEASES, ROUTES, SEQUENCE, TOUR, UNSET
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Terms
from fzncc.passes.analysis.graph import occurrences
from fzncc.passes.routes.limits import Limit
from fzncc.passes.routes.positions import OrderTables
from fzncc.passes.routes.successors import TourTables
from fzncc.passes.routes.tabulate import Uses
from fzncc.passes.routes.tours import Links, Table, Tour, find_permutations, find_tours

LARGEST_COST = 2**31  # so that the price of a forbidden arc, summed over a tour, fits
FEWEST_POSITIONS = 4


def run(module: Module) -> None:
    releases = tuple(var for s in module.statements if s.op is RELEASES for var in s.args.decisions)
    module.statements = [statement for statement in module.statements if statement.op is not RELEASES]
    tours = find_tours(module)
    orders = _orders(module, tours)
    if not tours and not orders:
        return
    uses = occurrences(module.statements)
    found = [_describe_tour(module, uses, tour, releases) for tour in tours if tour.successors.moving]
    found += [_describe_order(module, uses, statement, order, releases) for statement, order in orders]
    module.statements += filter(None, found)


def _orders(module: Module, tours: list[Tour]) -> list[tuple[Statement, Links]]:
    """The permutations that are no links, in a module that has tables of two indices."""
    links = {view.terms for tour in tours for view in tour.views}
    orders = {
        order.terms: (statement, order) for statement, order in find_permutations(module) if order.terms not in links
    }
    if not orders or not any(statement.op is LOOKUP2D for statement in module.statements):
        return []
    return [(statement, order) for statement, order in orders.values() if len(order.moving) >= FEWEST_POSITIONS]


def _describe_tour(module: Module, uses: Uses, tour: Tour, releases: Terms) -> Statement | None:
    tables, links, line = TourTables(module, uses, tour), tour.successors, tour.statement.line
    depots = tables.depots()
    (limits, peaks), ties = tables.peak(), tables.ties(depots)
    limits += [limit for limit in tables.limits(depots) if all(limit is not other for other in limits)]
    costs = _guiding(np.where(links.allowed, tables.costs(), 0), limits)
    if costs is None or not depots or witness(tour.statement) is None:
        return None
    head = links.terms, links.first, _flat([costs])
    if tour.statement.op is CIRCUIT and not limits and not ties and len(depots) == 1:
        return Statement(TOUR, head, role=Role.STRUCTURE, line=line)
    nodes = (tuple(links.first + node for node in named) for named in (depots, chain(*ties), peaks))
    return Statement(ROUTES, (*head, *nodes, *_limit_arguments(releases, limits)), role=Role.STRUCTURE, line=line)


def _describe_order(
    module: Module, uses: Uses, statement: Statement, order: Links, releases: Terms
) -> Statement | None:
    tables = OrderTables(module, uses, order)
    if not tables.pairs or not tables.is_sequence:
        return None
    limits = list(tables.limits())
    costs = _guiding(tables.costs() * bool(tables.charged), limits)
    if costs is None:
        return None
    positions = tuple(order.terms[position] for position in order.moving)
    values = [order.first - 1] * (not tables.is_ring) + [order.first + value for value in tables.values]
    args = positions, tuple(values), _flat([costs]), *_limit_arguments(releases, limits)
    return Statement(SEQUENCE, args, role=Role.STRUCTURE, line=statement.line)


def _guiding(costs: Table, limits: list[Limit]) -> Table | None:
    """Where the objective says nothing of the arcs, short ones are still the way to meet the limits."""
    if not costs.any() and limits:
        steps = [np.where(limit.steps == UNSET, 0, np.abs(limit.steps)) for limit in limits]
        costs = max(steps, key=lambda table: len(np.unique(table)))
    return costs if (costs.any() or limits) and np.abs(costs).max() <= LARGEST_COST else None


def _limit_arguments(releases: Terms, limits: list[Limit]) -> tuple[tuple[object, ...], ...]:
    return releases, *(_flat([limit[part] for limit in limits]) for part in range(3))


def _flat(tables: Sequence[Table]) -> tuple[int, ...]:
    return tuple(np.concatenate([table.ravel() for table in tables]).tolist()) if tables else ()
