"""Quantities that follow a route, and the structures that describe routes to the strategies for them."""

from typing import Any, NamedTuple

from fzncc.ir.domain import Domain, Range
from fzncc.ir.operation import Operation, Predicate, declare, unequal_lengths
from fzncc.ir.ops.arithmetic import truncated_quotient
from fzncc.ir.ops.permutations import is_permutation
from fzncc.ir.terms import Ints, Terms, bounds_of

UNSET = -(2**50)
"""As a step of a structure: the arc says nothing about the value at its head."""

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


class Structure(Predicate):
    """It constrains nothing. `costs` has a row for each node, and says what each arc adds to the objective.

    A limit is a value that grows by `steps` along the arcs, rises to `lows` at each node, and must not pass `highs`.
    The tables of all limits stand one after another. `releases` are decisions that should be as low as they can.
    """

    is_structure = True

    def evaluate(self, *args: Any) -> bool:
        return True

    def node_count(self, args: Any) -> int:
        return len(args[0])

    def flaw(self, args: Any) -> str | None:
        size, costs = self.node_count(args), args[2]
        steps, lows, highs = args[-3:] if "steps" in self.signature else ((), (), ())
        if size < 3 or len(costs) != size * size or len(lows) % size or len(steps) != size * len(lows):
            return f"the tables do not fit {size} nodes, or these are fewer than 3"
        return unequal_lengths(lows=lows, highs=highs)


class CostedTour(Structure):
    """A circuit with nothing but costs."""

    name = "tour"

    class Operands(NamedTuple):
        successors: Terms
        first: int
        costs: Ints


class Routes(Structure):
    """A circuit or subcircuit, which its depots cut into routes. Each limit starts afresh at a depot.

    `ties` are pairs of other nodes: the first comes before the second, on the same route. If there are `peaks`, the
    objective is the greatest value that the first limit has at those nodes, and the costs only guide.
    """

    name = "routes"

    class Operands(NamedTuple):
        successors: Terms
        first: int
        costs: Ints
        depots: Ints
        ties: Ints
        peaks: Ints
        releases: Terms
        steps: Ints
        lows: Ints
        highs: Ints

    def flaw(self, args: Any) -> str | None:
        successors, first, _, depots, ties, peaks = args[:6]
        if not depots or len(set(depots) & set(range(first, first + len(successors)))) < len(depots):
            return "the depots must be distinct nodes, and at least one"
        if peaks and (not args[-1] or not set(peaks) <= set(range(first, first + len(successors)))):
            return "the peaks must be nodes, and need a limit"
        if len(ties) % 2 or not set(ties) <= set(range(first, first + len(successors))) - set(depots):
            return "the ties must be pairs of nodes that are no depots"
        return super().flaw(args)


class Ordering(Structure):
    """A permutation of `values`, with costs between neighbours.

    The first value stands for what comes before and after the positions, unless there is a position for it too.
    """

    name = "sequence"

    class Operands(NamedTuple):
        positions: Terms
        values: Ints
        costs: Ints
        releases: Terms
        steps: Ints
        lows: Ints
        highs: Ints

    def node_count(self, args: Any) -> int:
        return len(args[1])

    def flaw(self, args: Any) -> str | None:
        positions, values = args[:2]
        if len(values) - len(positions) not in (0, 1) or len(set(values)) < len(values):
            return "the values must be distinct, and as many as the positions or one more"
        if values and max(values) - min(values) > WIDEST_SPAN:
            return f"the values must lie within {WIDEST_SPAN} of each other"
        return super().flaw(args)


ALONG = declare(Along)
TOUR = declare(CostedTour)
ROUTES = declare(Routes)
SEQUENCE = declare(Ordering)
