"""Quantities that follow a route, and the structures that describe routes to the strategies for them."""

from collections.abc import Sequence
from typing import Annotated, Any, NamedTuple

from fzncc.ir.domain import Domain, Range
from fzncc.ir.operation import Operation, declare, unequal_lengths
from fzncc.ir.ops.arithmetic import truncated_quotient
from fzncc.ir.ops.permutations import is_permutation
from fzncc.ir.structure import Column, Structure
from fzncc.ir.terms import Ints, Terms, bounds_of

UNSET = -(2**50)
"""As a step of a structure: the arc says nothing about the value at its head."""

BARRED = 2**50
"""As a fare: the vehicle may not serve the node."""

FEWEST_NODES = 3  # with fewer there is only one tour
WIDEST_SPAN = 1_000_000  # of a sequence's values, which index an array


class AlongArguments(NamedTuple):
    links: Terms
    first: int
    backward: int
    waits: int
    roots: Domain
    bases: Terms
    carries: Terms
    steps: Terms
    lifts: Terms
    no_lift: int
    period: int
    delays: tuple[int, ...]

    def head_value(self: Any, k: int, head: int, left: int | None) -> int:
        """What the arc of `links[k]` gives its head. `left` is the tail's value, if that is carried."""
        bounds = [self.lifts[k]] if self.lifts[k] > self.no_lift else []
        if left is not None:
            width = len(self.delays) // len(self.links) ** 2
            place = (k * len(self.links) + self.links[k] - self.first) * width
            period = min(max(truncated_quotient(left, self.period), 0), width - 1)
            bounds.append(left + self.steps[k] + (self.delays[place + period] if width else 0))
        return int(max([*bounds, self.bases[head]] if self.waits or not bounds else bounds))


class Along(Operation):
    """A value for each node, carried along the arcs that `links` make: from `k` to `links[k]`, or `backward`.

    The head of that arc gets the greater of `lifts[k]`, if that is above `no_lift`, and of the tail's value plus
    `steps[k]`, if it `carries[k]`. A node has its base where its arc gives nothing or is a loop, and, if it `waits`,
    where the base is more. A root passes on its base, whatever reaches it. `delays`, unless empty, adds to a step an
    entry chosen by `k`, by `links[k]`, and by which `period` the tail's value is in.

    It is defined where the links are a permutation, and each cycle has a root or an arc that does not carry.
    """

    name = "along"
    Operands = AlongArguments
    many_results = True

    def evaluate(self, *args: Any) -> list[int] | None:
        along: Any = AlongArguments(*args)
        if not is_permutation(along.links, along.first):
            return None
        named = [link - along.first for link in along.links]
        arcs = [(other, k, k) if along.backward else (k, other, k) for k, other in enumerate(named)]
        leaving = {arc[0]: arc for arc in arcs}
        values = {node: along.bases[node] for node, other in enumerate(named) if other == node}
        pending = [
            (tail, head, k) for tail, head, k in arcs if not along.carries[k] or tail + along.first in along.roots
        ]
        for tail, head, k in pending:  # grows as it is walked
            if head not in values:
                left = along.bases[tail] if tail + along.first in along.roots else values.get(tail)
                values[head] = along.head_value(k, head, left if along.carries[k] else None)
                pending.append(leaving[head])
        return [values[node] for node in range(len(named))] if len(values) == len(named) else None

    def bounds(self, *args: Any) -> list[Range]:
        along = AlongArguments(*args)
        steps, bases = list(map(bounds_of, along.steps)), list(map(bounds_of, along.bases))
        starts = bases + [(low, high) for low, high in map(bounds_of, along.lifts) if high > along.no_lift]
        least, most = min(along.delays, default=0), max(along.delays, default=0)
        lowest = min(low for low, _ in starts) + sum(min(0, low + least) for low, _ in steps)
        highest = max(high for _, high in starts) + sum(max(0, high + most) for _, high in steps)
        return [(low if along.waits else lowest, highest) for low, _ in bases]

    def flaw(self, args: Any) -> str | None:
        along = AlongArguments(*args)
        if not along.links or along.period < 1 or len(along.delays) % len(along.links) ** 2:
            return "it needs a link, a positive period, and as many delays for one arc as for any other"
        terms = {name: getattr(along, name) for name in ("links", "bases", "carries", "steps", "lifts")}
        return unequal_lengths(**terms)


# The columns that the structures below share.
#
# A node's `costs` say what the arc to each node adds to the objective.
Successors = Annotated[Terms, Column("node", "successor")]
Costs = Annotated[Ints, Column("node", "costs", is_list=True)]

# A limit is a capacity, a time window or a budget (a resource, in the literature on routing), with a row for each
# node. Its value grows by `steps` on the arc to each node, rises to `low` on arrival, and must not pass `high`.
Steps = Annotated[Ints, Column("limit", "steps", is_list=True, words=(("unset", UNSET),))]
Lows = Annotated[Ints, Column("limit", "low")]
Highs = Annotated[Ints, Column("limit", "high")]


class OverNodes(Structure):
    """A structure with costs for the arcs between its nodes, and perhaps limits."""

    def nodes(self, args: Any) -> Sequence[int]:
        """The numbers by which the model knows them."""
        return range(args.first, args.first + len(args.successors))

    def row_label(self, args: Any, table: str, row: int) -> str | None:
        nodes = self.nodes(args)
        limit, node = divmod(row, len(nodes))
        return {"node": f"{nodes[node]}", "limit": f"{limit} at node {nodes[node]}"}.get(table)

    def list_lengths(self, args: Any, operand: str) -> Sequence[int]:
        length = 2 if operand in ("ties", "apart", "together") else len(self.nodes(args))
        return [length] * (len(getattr(args, operand)) // length)

    def flaw(self, args: Any) -> str | None:
        size = len(self.nodes(args))
        steps, lows = (args.steps, args.lows) if "limit" in self.tables else ((), ())
        if size < FEWEST_NODES or len(args.costs) != size * size or len(lows) % size or len(steps) != size * len(lows):
            return f"the tables do not fit {size} nodes, or these are fewer than {FEWEST_NODES}"
        return super().flaw(args)


class CostedTour(OverNodes):
    """A circuit with nothing but costs: a travelling salesperson problem."""

    name = "tour"

    class Operands(NamedTuple):
        successors: Successors
        first: int
        costs: Costs


class Routes(OverNodes):
    """A circuit or subcircuit (a giant tour), which its depots cut into routes. Each limit starts afresh at a depot."""

    name = "routes"

    class Operands(NamedTuple):
        successors: Successors
        first: int
        costs: Costs
        depots: Ints
        # Two other nodes, such as a pickup and its delivery: the first comes before the second, on the same route.
        ties: Annotated[Ints, Column("tie", "nodes", is_list=True)]
        # If there are any, the objective is the greatest value of the first limit at these nodes, and costs only guide.
        peaks: Ints
        releases: Terms  # see `Releases`
        steps: Steps
        lows: Lows
        highs: Highs
        # For the route that starts at a depot: what it adds to the objective that each node is on it.
        fare_depots: Annotated[Ints, Column("vehicle", "depot")] = ()
        fares: Annotated[Ints, Column("vehicle", "fares", is_list=True, words=(("barred", BARRED),))] = ()
        # Two nodes that must be on different routes, and two that must be on the same.
        apart: Annotated[Ints, Column("apart", "nodes", is_list=True)] = ()
        together: Annotated[Ints, Column("together", "nodes", is_list=True)] = ()

    def flaw(self, args: Operands) -> str | None:
        nodes, depots = set(self.nodes(args)), set(args.depots)
        if not depots or len(depots & nodes) < len(args.depots):
            return "the depots must be distinct nodes, and at least one"
        if args.peaks and (not args.highs or not set(args.peaks) <= nodes):
            return "the peaks must be nodes, and need a limit"
        for name, pairs in (("ties", args.ties), ("rows `apart`", args.apart), ("rows `together`", args.together)):
            if len(pairs) % 2 or not set(pairs) <= nodes - depots:
                return f"the {name} must be pairs of nodes that are no depots"
        if not set(args.fare_depots) <= depots or len(args.fares) != len(args.fare_depots) * len(nodes):
            return "a vehicle needs a depot, and a fare for each node"
        return super().flaw(args)


class Ordering(OverNodes):
    """The `positions` list the nodes by their `values`, with costs between neighbours. Nodes count from 0.

    The first node stands for what comes before and after the positions, unless there is a position for it too. Copies
    of a depot may share a value. With `rows`, the positions are that many rows of these lengths. The first nodes are
    then the rows' depots, whose value fills a row after its last customer.
    """

    name = "sequence"

    class Operands(NamedTuple):
        positions: Terms
        values: Annotated[Ints, Column("node", "value")]
        costs: Costs
        releases: Terms  # see `Releases`
        steps: Steps
        lows: Lows
        highs: Highs
        depots: Ints = ()  # where the limits start afresh, if that is not the first node alone
        rows: Ints = ()
        optional: Ints = ()  # the nodes that need no position

    def nodes(self, args: Operands) -> Sequence[int]:
        return args.values

    def row_label(self, args: Operands, table: str, row: int) -> str | None:
        return None if table == "node" else super().row_label(args, table, row)

    def flaw(self, args: Operands) -> str | None:
        values, rows = args.values, args.rows
        if not rows and (len(values) - len(args.positions) not in (0, 1) or args.optional):
            return "without rows, the values must be as many as the positions or one more, and none is optional"
        if rows and (min(rows) < 1 or sum(rows) != len(args.positions) or len(rows) >= len(values)):
            return "the rows must divide the positions among them, and be fewer than the nodes"
        if rows and (args.depots or (0,)) != tuple(range(len(rows))):
            return "the depots must be the first nodes, one for each row"
        listed = (*args.depots, *args.optional)
        if len(set(listed)) < len(listed) or not set(listed) <= set(range(len(values))):
            return "the depots and the optional nodes must be distinct nodes"
        if values and max(values) - min(values) > WIDEST_SPAN:
            return f"the values must lie within {WIDEST_SPAN} of each other"
        return super().flaw(args)


class Releases(Structure):
    """Decisions that only delay a visit, so that a search for routes may keep them at their least.

    `walk-routes` states them, and `detect-routes` moves them into the structures that it writes.
    """

    name = "releases"

    class Operands(NamedTuple):
        decisions: Terms


ALONG = declare(Along)
TOUR = declare(CostedTour)
ROUTES = declare(Routes)
SEQUENCE = declare(Ordering)
RELEASES = declare(Releases)
