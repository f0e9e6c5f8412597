"""Reads a `tour`, `routes` or `sequence` structure into the tables that the route specialists search in.

All three become a *giant tour*: one cycle through the nodes, which the depots cut into routes. With the depots 0 and
1, the cycle 0 → 3 → 2 → 1 → 4 → 0 has the routes (3, 2) and (4). A node that is not visited is its own successor.

Nodes count from 0. `layout.py` says how the decisions hold a tour.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fzncc.runtime.neighbourhoods.arcs import allowed_arcs, nearest, priced
from fzncc.runtime.program import Call, Ints, Program

Mask = NDArray[np.bool_]

UNSET = -(2**50)  # in place of a step: the limit starts afresh at the arc's head
BARRED = 2**50  # in place of a fare: the vehicle may not serve the node
TYPICAL_RANK = 5  # successors; a typical move gives a node one of its few next cheapest
LARGEST_SCALED_COST = 2**34  # so that a tour of forbidden arcs still has a cost that fits 64 bits
NO_NODES: Ints = np.zeros(0, np.int64)


class LimitTable(NamedTuple):
    """A capacity, a time window or a budget: what the literature on routing calls a resource.

    Along an arc the value grows by `steps[tail, head]`. It then rises to `lows[head]` if it is less, as a vehicle
    waits for a window to open, and must not pass `highs[head]`.
    """

    steps: Ints
    lows: Ints
    highs: Ints


class ArcCosts(NamedTuple):
    """What a specialist minimises. The cost of leaving a node out is on the diagonal."""

    table: Ints  # by tail and head: the objective's costs times `scale`, plus a little that breaks ties
    scale: int
    forbidden: int  # the cost of an arc that the domains do not allow: more than any tour could save by it


@dataclass(frozen=True)
class RouteProblem:
    slots: Ints  # of the successors, or in a sequence of the positions
    node_values: Ints  # the value that stands for each node in those slots
    is_sequence: bool
    objective_costs: Ints  # by tail and head: what the arc adds to the objective
    costs: ArcCosts
    limits: list[LimitTable]
    depots: Ints
    precedences: Ints  # rows of two customers that are on one route, the first before the second
    peaks: Ints  # if there are any, the objective is the greatest value of the first limit at these nodes
    releases: Ints  # the slots of decisions that only delay a visit
    row_lengths: Ints  # of a sequence that has a row of positions for each route
    fare_depots: Ints
    fares: Ints  # by those depots and by node: what it adds to the objective that the node is on the depot's route
    apart: Ints  # rows of two customers that must be on different routes
    together: Ints  # and of two that must be on the same

    @property
    def size(self) -> int:
        return len(self.node_values)

    @cached_property
    def customers(self) -> Ints:
        return np.setdiff1d(np.arange(self.size), self.depots)

    @cached_property
    def open_depots(self) -> Ints:
        """The depots at which a route can start. The others only end one."""
        to_customers = self.costs.table[np.ix_(self.depots, self.customers)]
        return self.depots[(to_customers < self.costs.forbidden).any(axis=1)]

    @property
    def has_optional_visits(self) -> bool:
        return bool((self.costs.table.diagonal()[self.customers] < self.costs.forbidden).any())

    @property
    def is_plain_tour(self) -> bool:
        """Is it a travelling salesperson problem: one route through all nodes, with nothing but costs?"""
        has_rules = self.limits or len(self.precedences) or len(self.row_lengths)
        return len(self.depots) == 1 and not has_rules and not self.has_optional_visits

    @property
    def has_like_vehicles(self) -> bool:
        """Could any two routes change places, for all that the tables know?"""
        ends = np.roll(self.depots, -1)[np.isin(self.depots, self.open_depots)]
        tables = [self.objective_costs[np.ix_(self.open_depots, self.customers)]]
        tables += [limit.highs[ends] for limit in self.limits]
        return not len(self.fares) and all((table == table[:1]).all() for table in tables)

    @property
    def is_symmetric(self) -> bool:
        return bool(np.array_equal(self.costs.table, self.costs.table.T))

    @property
    def is_reversible(self) -> bool:
        """Does a route cost the same in both directions, as far as the arcs between customers go?"""
        between = self.objective_costs[np.ix_(self.customers, self.customers)]
        return bool(np.array_equal(between, between.T)) and not len(self.precedences)

    @cached_property
    def typical_change(self) -> float:
        """What it costs to give a node a somewhat worse successor. This is the unit of temperatures and prices."""
        rank = min(TYPICAL_RANK, self.size - 1)
        cheapest = np.partition(self.costs.table, range(rank + 1), axis=1)[:, : rank + 1]
        gaps = (cheapest - cheapest[:, :1]).max(axis=1, where=cheapest < self.costs.forbidden, initial=0)
        mean_gap = float(gaps[gaps > 0].mean()) if gaps.any() else 0
        return max(mean_gap, self.costs.scale)

    def near_customers(self, count: int) -> Ints:
        """For each customer, that many others, the nearest in either direction first. A depot's row means nothing."""
        near = np.zeros((self.size, count), np.int64)
        if count:
            among_customers = self.costs.table[np.ix_(self.customers, self.customers)]
            near[self.customers] = self.customers[nearest(np.minimum(among_customers, among_customers.T), count)]
        return near

    def partners(self) -> Ints:
        """For a pickup its delivery and the reverse: two nodes that are in one precedence and no other. Else -1."""
        precedence_counts = np.bincount(self.precedences.ravel(), minlength=self.size)
        pairs = self.precedences[(precedence_counts[self.precedences] == 1).all(axis=1)]
        partners = np.full(self.size, -1)
        partners[pairs] = pairs[:, ::-1]
        return partners

    def precedence_closure(self) -> Mask:
        """By two nodes: must the first come before the second, directly or through others?"""
        earlier, later = self.precedences.T
        precedes = np.zeros((self.size, self.size), bool)
        precedes[earlier, later] = True
        for middle in np.intersect1d(earlier, later):
            precedes[precedes[:, middle]] |= precedes[middle]
        return precedes


def is_searchable(program: Program, call: Call) -> bool:
    """Successors are read from the walk's state, which is a tour only if an implicit constraint keeps it one."""
    if call.kind == "sequence":
        return len(np.unique(call.args.positions)) == len(call.args.positions)
    return _implicit_tour(program, call) is not None


def _implicit_tour(program: Program, call: Call) -> Call | None:
    """The `circuit` or `subcircuit` over a structure's successors."""
    for implicit in program.neighbourhoods:
        is_tour = implicit.kind in ("circuit", "subcircuit") and implicit.args.first == call.args.first
        if is_tour and np.array_equal(implicit.args.successors, call.args.successors):
            return implicit
    return None


def read_problem(program: Program, call: Call) -> RouteProblem:
    args = call.args
    is_sequence, has_depots, has_limits = call.kind == "sequence", call.kind == "routes", call.kind != "tour"
    node_values = args.values if is_sequence else args.first + np.arange(len(args.successors))
    size = len(node_values)
    objective_costs = args.costs.reshape(size, size)
    limits = _read_limits(call, size) if has_limits else []
    named_depots = args.depots - args.first if has_depots else args.depots if is_sequence else NO_NODES

    def nodes_in(operand: str) -> Ints:
        numbers: Ints = getattr(args, operand) - args.first if has_depots else NO_NODES
        return numbers

    return RouteProblem(
        slots=args.positions if is_sequence else args.successors,
        node_values=node_values,
        is_sequence=is_sequence,
        objective_costs=objective_costs,
        costs=_arc_costs(objective_costs, limits, _allowed_arcs(program, call)),
        limits=limits,
        depots=named_depots if len(named_depots) else np.zeros(1, np.int64),
        precedences=nodes_in("ties").reshape(-1, 2),
        peaks=nodes_in("peaks"),
        releases=args.releases if has_limits else NO_NODES,
        row_lengths=args.rows if is_sequence else NO_NODES,
        fare_depots=nodes_in("fare_depots"),
        fares=(args.fares if has_depots else NO_NODES).reshape(-1, size),
        apart=nodes_in("apart").reshape(-1, 2),
        together=nodes_in("together").reshape(-1, 2),
    )


def _read_limits(call: Call, size: int) -> list[LimitTable]:
    steps = call.args.steps.reshape(-1, size, size)
    lows, highs = call.args.lows.reshape(-1, size), call.args.highs.reshape(-1, size)
    return [LimitTable(steps[limit], lows[limit], highs[limit]) for limit in range(len(steps))]


def _allowed_arcs(program: Program, call: Call) -> Mask:
    if call.kind == "sequence":
        allowed = ~np.eye(len(call.args.values), dtype=bool)
        allowed[call.args.optional, call.args.optional] = True
        allowed[0, 0] = len(call.args.rows) == 1  # the only route may be empty
        return allowed
    allowed = allowed_arcs(program, call.args.successors, call.args.first)
    tour = _implicit_tour(program, call)
    if tour is None or tour.kind == "circuit":
        np.fill_diagonal(allowed, False)
    return allowed


def _arc_costs(objective_costs: Ints, limits: list[LimitTable], allowed: Mask) -> ArcCosts:
    """Where the objective says only which nodes to visit, as with prizes, the use of a limit breaks its ties.

    Of two tours through the same nodes the shorter is then better, because it leaves room for one more node.
    """
    size = len(objective_costs)
    arcs = allowed & ~np.eye(size, dtype=bool) if limits else allowed
    costs, scale = objective_costs, 1
    if limits and (_has_constant_rows(costs, arcs) or _has_constant_rows(costs.T, arcs.T)):
        uses = (np.where(arcs & (limit.steps != UNSET), np.abs(limit.steps), 0) for limit in limits)
        most_varied = max(uses, key=lambda use: len(np.unique(use)))
        above_any_tour = int(most_varied.max()) * size + 1
        if above_any_tour * int(np.abs(costs).max()) < LARGEST_SCALED_COST:
            costs, scale = costs * above_any_tour + most_varied, above_any_tour
    table, forbidden = priced(costs, allowed)
    return ArcCosts(table, scale, forbidden)


def _has_constant_rows(table: Ints, where: Mask) -> bool:
    greatest = table.max(axis=1, where=where, initial=np.iinfo(np.int64).min)
    least = table.min(axis=1, where=where, initial=np.iinfo(np.int64).max)
    return bool((greatest <= least).all())
