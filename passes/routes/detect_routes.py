"""Describes tours and routes whose arcs have costs or limits, to the strategies for them."""

from collections.abc import Iterable

import numpy as np

from fzncc.ir.implicit import witness
from fzncc.ir.module import Module
from fzncc.ir.ops.permutations import CIRCUIT
from fzncc.ir.ops.routes import RELEASES, ROUTES, TOUR
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Ints, Terms
from fzncc.passes.routes.arc_tables import flat, guiding_costs
from fzncc.passes.routes.links import Tour, find_tours
from fzncc.passes.routes.tour_tables import TourTables
from fzncc.passes.routes.vehicle_tables import NO_VEHICLES, vehicle_tables


def run(module: Module) -> None:
    releases = _take_releases(module)
    found = [_describe(module, tour, releases) for tour in find_tours(module) if tour.successors.free_nodes]
    module.statements += filter(None, found)


def _take_releases(module: Module) -> Terms:
    """Those that `walk-routes` has stated. From here on they are operands of the structures."""
    stated = module.with_op(RELEASES)
    if stated:
        module.statements = [statement for statement in module.statements if statement.op is not RELEASES]
    return tuple(var for statement in stated for var in statement.args.decisions)


def _describe(module: Module, tour: Tour, releases: Terms) -> Statement | None:
    tables, links = TourTables(module, tour), tour.successors
    vehicles = vehicle_tables(tables) if tables.depots else NO_VEHICLES
    peak, ties, limits = tables.peak(), tables.ties(), [*tables.limits(), *vehicles.limits]
    if peak:
        limits = [peak.limit, *(limit for limit in limits if limit is not peak.limit)]
    costs = guiding_costs(np.where(links.allowed, tables.costs() + vehicles.costs, 0), limits)
    if costs is None or not tables.depots or witness(tour.statement) is None:
        return None
    if tour.statement.op is CIRCUIT and not limits and not ties and len(tables.depots) == 1:
        plain = TOUR.Operands(successors=links.terms, first=links.first, costs=flat([costs]))
        return Statement(TOUR, plain, role=Role.STRUCTURE, line=tour.statement.line)

    def numbered(groups: Iterable[Iterable[int]]) -> Ints:
        return tuple(links.first + node for group in groups for node in group)

    args = ROUTES.Operands(
        successors=links.terms,
        first=links.first,
        costs=flat([costs]),
        depots=numbered([tables.depots]),
        ties=numbered(ties),
        peaks=numbered([peak.nodes] if peak else []),
        releases=releases,
        steps=flat(limit.steps for limit in limits),
        lows=flat(limit.lows for limit in limits),
        highs=flat(limit.highs for limit in limits),
        fare_depots=numbered([vehicles.fares]),
        fares=flat(vehicles.fares.values()),
        apart=numbered(vehicles.apart),
        together=numbered(pair for pair in vehicles.together if pair not in ties and pair[::-1] not in ties),
    )
    return Statement(ROUTES, args, role=Role.STRUCTURE, line=tour.statement.line)
