"""Describes tours, routes and sequences whose arcs have costs or limits, to the strategies for them."""

from collections.abc import Iterable

import numpy as np

from fzncc.ir.implicit import witness
from fzncc.ir.module import Module
from fzncc.ir.ops.access import LOOKUP2D
from fzncc.ir.ops.permutations import CIRCUIT
from fzncc.ir.ops.routes import RELEASES, ROUTES, SEQUENCE, TOUR, UNSET
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Ints, Terms
from fzncc.passes.routes.limits import Limit
from fzncc.passes.routes.links import Permutation, Table, Tour, find_permutations, find_tours
from fzncc.passes.routes.sequence_tables import SequenceTables
from fzncc.passes.routes.tour_tables import TourTables

LARGEST_COST = 2**31  # so that the price of a forbidden arc, summed over a tour, fits
FEWEST_POSITIONS = 4  # that can move; fewer have no two in the middle to stand for the others


def run(module: Module) -> None:
    releases = _take_releases(module)
    tours = find_tours(module)
    found = [_describe_tour(module, tour, releases) for tour in tours if tour.successors.free_nodes]
    found += [_describe_order(module, order, releases) for order in _orders(module, tours)]
    module.statements += filter(None, found)


def _take_releases(module: Module) -> Terms:
    """Those that `walk-routes` has stated. From here on they are operands of the structures."""
    stated = module.with_op(RELEASES)
    if stated:
        module.statements = [statement for statement in module.statements if statement.op is not RELEASES]
    return tuple(var for statement in stated for var in statement.args.decisions)


def _orders(module: Module, tours: list[Tour]) -> list[Permutation]:
    """The permutations that may be an order of visits. That needs a table of two indices, for the distances."""
    if not module.with_op(LOOKUP2D):
        return []
    tour_links = {links.terms for tour in tours for links in tour.directions}
    orders = {each.links.terms: each for each in find_permutations(module) if each.links.terms not in tour_links}
    return [order for order in orders.values() if len(order.links.free_nodes) >= FEWEST_POSITIONS]


def _describe_tour(module: Module, tour: Tour, releases: Terms) -> Statement | None:
    tables, links = TourTables(module, tour), tour.successors
    peak, ties, limits = tables.peak(), tables.ties(), tables.limits()
    if peak:
        limits = [peak.limit, *(limit for limit in limits if limit is not peak.limit)]
    costs = _guiding_costs(np.where(links.allowed, tables.costs(), 0), limits)
    if costs is None or not tables.depots or witness(tour.statement) is None:
        return None
    if tour.statement.op is CIRCUIT and not limits and not ties and len(tables.depots) == 1:
        plain = TOUR.Operands(successors=links.terms, first=links.first, costs=_flat([costs]))
        return Statement(TOUR, plain, role=Role.STRUCTURE, line=tour.statement.line)
    args = ROUTES.Operands(
        successors=links.terms,
        first=links.first,
        costs=_flat([costs]),
        depots=tuple(links.first + node for node in tables.depots),
        ties=tuple(links.first + node for tie in ties for node in tie),
        peaks=tuple(links.first + node for node in peak.nodes) if peak else (),
        releases=releases,
        steps=_flat(limit.steps for limit in limits),
        lows=_flat(limit.lows for limit in limits),
        highs=_flat(limit.highs for limit in limits),
    )
    return Statement(ROUTES, args, role=Role.STRUCTURE, line=tour.statement.line)


def _describe_order(module: Module, permutation: Permutation, releases: Terms) -> Statement | None:
    order = permutation.links
    tables = SequenceTables(module, order)
    if not tables.pair_lookups or not tables.is_sequence:
        return None
    limits = list(tables.limits())
    costs = _guiding_costs(tables.costs(), limits)
    if costs is None:
        return None
    outside = () if tables.is_ring else (order.first - 1,)  # the node for all that is before and after the positions
    args = SEQUENCE.Operands(
        positions=tuple(order.terms[position] for position in order.free_nodes),
        values=(*outside, *(order.first + value for value in tables.values)),
        costs=_flat([costs]),
        releases=releases,
        steps=_flat(limit.steps for limit in limits),
        lows=_flat(limit.lows for limit in limits),
        highs=_flat(limit.highs for limit in limits),
    )
    return Statement(SEQUENCE, args, role=Role.STRUCTURE, line=permutation.statement.line)


def _guiding_costs(costs: Table, limits: list[Limit]) -> Table | None:
    """Where the objective says nothing of the arcs, short ones are still the way to meet the limits."""
    if not costs.any() and limits:
        steps = [np.where(limit.steps == UNSET, 0, np.abs(limit.steps)) for limit in limits]
        costs = max(steps, key=lambda table: len(np.unique(table)))
    return costs if (costs.any() or limits) and np.abs(costs).max() <= LARGEST_COST else None


def _flat(tables: Iterable[Table]) -> Ints:
    parts = [table.ravel() for table in tables]
    return tuple(np.concatenate(parts).tolist()) if parts else ()
