"""Reads a network off the equations that count the 0/1 arcs at each node.

The arcs' names say nothing, so the nodes are known by what grows from one to the next: a load, a time or a flow. An arc
without that joins a customer and the depot. A *stop* is a customer as one vehicle may visit it.
"""

from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from fzncc.ir.module import Module
from fzncc.ir.ops.linear import EQ, LE
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Var
from fzncc.passes.analysis.cycles import components_in_order
from fzncc.passes.analysis.graph import constraints
from fzncc.passes.normal.normalise_flags import are_flags
from fzncc.passes.routes.giant_tour import DEPOT, Arc

FEWEST_CUSTOMERS = 3

Bundle = tuple[Var, ...]
"""Booleans that an equation adds up. The empty one stands for the constant 1."""
ONE: Bundle = ()
Ends = tuple[Hashable, Hashable]
"""Whatever tells an arc's tail and its head from the other nodes."""


class NoNetworkError(Exception):
    """Says what is missing. The line is that of a constraint in the way."""

    def __init__(self, cause: str, line: int) -> None:
        super().__init__(cause)
        self.line = line


class Degree(NamedTuple):
    """Two bundles have the same sum."""

    left: Bundle
    right: Bundle
    source: Statement


def degrees_of(module: Module) -> list[Degree]:
    found = []
    bundles: dict[frozenset[Var], Bundle] = {}  # so that equal ones have one order
    for equation in constraints(module, EQ):
        form = equation.args.form
        if equation.role is Role.SOFT and set(form.coefficients) <= {1, -1} and are_flags(form.variables):
            sides = [tuple([var for c, var in form.items() if c == sign]) for sign in (1, -1)]
            left, right = (bundles.setdefault(frozenset(side), side) for side in sides)
            if form.constant == (0 if left and right else -1 if left else 1):
                found.append(Degree(left, right, equation))
    return found


@dataclass(eq=False)
class Stop:
    node: Hashable
    leaving: Bundle = ONE
    entering: Bundle = ONE
    visits: list[Var] = field(default_factory=list)  # Booleans that say whether the vehicle comes here
    customer: int = DEPOT  # until it is known
    vehicle: int = 0


BundleOf = Callable[[Stop], Bundle]
BUNDLES_OF_A_STOP: tuple[BundleOf, ...] = (
    lambda stop: stop.leaving,
    lambda stop: stop.entering,
    lambda stop: tuple(stop.visits[:1]),
)
"""Each adds up to 1 exactly where the stop is made."""


class Network:
    """Raises `NoNetworkError` unless each customer is entered and left exactly once, by one vehicle."""

    def __init__(self, degrees: list[Degree], ends: Mapping[Var, Ends]) -> None:
        self.degrees, self._ends = degrees, ends
        joined: dict[Bundle, list[Bundle]] = {}
        for left, right, _ in degrees:
            joined.setdefault(left, []).append(right)
            joined.setdefault(right, []).append(left)
        classes = components_in_order(joined)  # of bundles with the same sum
        self._certain = next((bundles for bundles in classes if ONE in bundles), [])
        self.stops = [stop for bundles in classes for stop in self._stops_among(bundles)]
        self._true_anyway: list[set[Bundle]] = []  # bundles whose sums are equal in any routes
        self.customers = self._number_customers()
        self.tail_of, self.head_of = map(self._stops_by_arc, BUNDLES_OF_A_STOP[:2])
        self.vehicles = self._number_vehicles()
        self.arcs = {flag: self._arc(flag) for flag in self.tail_of | self.head_of}
        if len(set(self.arcs.values())) < len(self.arcs):
            raise self._refusal("two of them join the same two places")

    def _refusal(self, cause: str) -> NoNetworkError:
        return NoNetworkError(cause, self.degrees[0].source.line)

    def _stops_among(self, bundles: list[Bundle]) -> list[Stop]:
        """A bundle with only one arc between customers might be either end's, so it takes the place that is left."""
        stops: dict[Hashable, Stop] = {}
        known = {bundle: [self._ends[flag] for flag in bundle if flag in self._ends] for bundle in bundles}
        for bundle in sorted(bundles, key=lambda bundle: len(known[bundle]) == 1):
            tails, heads = ({ends[side] for ends in known[bundle]} for side in (0, 1))
            if len(tails) == 1 and len(heads) == len(known[bundle]) and not _stop_at(stops, *tails).leaving:
                _stop_at(stops, *tails).leaving = bundle
            elif len(heads) == 1 and len(tails) == len(known[bundle]) and not _stop_at(stops, *heads).entering:
                _stop_at(stops, *heads).entering = bundle
        whole = [stop for stop in stops.values() if stop.leaving and stop.entering]
        if whole and ONE not in bundles:
            whole[0].visits = [bundle[0] for bundle in bundles if len(bundle) == 1 and not known[bundle]]
        return whole

    def _number_customers(self) -> int:
        """A stop that is certain is a customer. So are the stops of which an equation wants exactly one."""
        certain = set(self._certain)
        groups = [[stop] for stop in self.stops if stop.leaving in certain]
        for stop in self.stops:
            same = {stop.leaving, stop.entering, *[(flag,) for flag in stop.visits]}
            self._true_anyway.append(same | {ONE} if stop.leaving in certain else same)
        optional = [stop for stop in self.stops if stop.leaving not in certain]
        for bundle_of in BUNDLES_OF_A_STOP:
            stop_of = {flag: stop for stop in optional for flag in bundle_of(stop)}
            for bundle in self._certain:
                group = list(dict.fromkeys([stop_of[flag] for flag in bundle if flag in stop_of]))
                if bundle and set(bundle) == {flag for stop in group for flag in bundle_of(stop)}:
                    groups.append(group)
                    self._true_anyway.append({bundle, ONE})
        distinct = list({frozenset(group): group for group in groups}.values())
        grouped = [stop for group in distinct for stop in group]
        if len(distinct) < FEWEST_CUSTOMERS or not len(grouped) == len(set(grouped)) == len(self.stops):
            raise self._refusal("no equation says of each customer that it is entered once and left once")
        for number, group in enumerate(distinct):
            for stop in group:
                stop.customer = number
        return len(distinct)

    def _stops_by_arc(self, bundle_of: BundleOf) -> dict[Var, Stop]:
        stop_of = {flag: stop for stop in self.stops for flag in bundle_of(stop)}
        if len(stop_of) < sum([len(bundle_of(stop)) for stop in self.stops]):
            raise self._refusal("one of them is counted at more than two places")
        return stop_of

    def _number_vehicles(self) -> int:
        """Stops that arcs join belong to one vehicle."""
        if len(self.stops) == self.customers:
            return 1
        joined: dict[Stop, list[Stop]] = {stop: [] for stop in self.stops}
        for flag, tail in self.tail_of.items():
            if flag in self.head_of:
                joined[tail].append(self.head_of[flag])
                joined[self.head_of[flag]].append(tail)
        fleets = components_in_order(joined)
        for vehicle, stops in enumerate(fleets):
            if len({stop.customer for stop in stops}) < len(stops):
                raise self._refusal("a route may change its vehicle on the way")
            for stop in stops:
                stop.vehicle = vehicle
        return len(fleets)

    def _arc(self, flag: Var) -> Arc:
        tail, head = self.tail_of.get(flag), self.head_of.get(flag)
        if tail and head and self._ends.get(flag) != (tail.node, head.node) and not _lies_above(head.node, tail.node):
            raise self._refusal("nothing grows along some of them, so a cycle may miss the depot")
        vehicle = tail.vehicle if tail else self.head_of[flag].vehicle
        return Arc(tail.customer if tail else DEPOT, head.customer if head else DEPOT, vehicle)

    def needless(self) -> Iterator[Statement]:
        """The equations that hold for any routes."""
        groups_of: dict[Bundle, list[set[Bundle]]] = {}
        for group in self._true_anyway:
            for bundle in group - {ONE}:
                groups_of.setdefault(bundle, []).append(group)
        for left, right, source in self.degrees:
            if any([left in group and right in group for group in groups_of.get(left or right, ())]):
                yield source

    def most_routes(self, module: Module, vehicle: int) -> tuple[int, bool]:
        """That the constraints on the depot's arcs allow, and whether there must be that many."""
        own = {flag: arc for flag, arc in self.arcs.items() if arc.vehicle == vehicle}
        sides = [[flag for flag, arc in own.items() if arc[side] == DEPOT] for side in (0, 1)]
        options = [(min(map(len, sides)), False)]
        for flags in filter(None, sides):
            for statement in module.uses(flags[0]):
                if statement.must_hold and statement.op in (EQ, LE) and set(flags) <= set(statement.inputs):
                    options += _limit_on(flags, statement)
        return min(options, key=lambda option: (option[0], not option[1]))


def _stop_at(stops: dict[Hashable, Stop], node: Hashable) -> Stop:
    return stops.setdefault(node, Stop(node))


def _lies_above(head: Hashable, tail: Hashable) -> bool:
    """MiniZinc drops the constraint of an arc where the domains already see to the growth."""
    return isinstance(head, Var) and isinstance(tail, Var) and head.domain.low > tail.domain.high


def _limit_on(flags: list[Var], statement: Statement) -> list[tuple[int, bool]]:
    form = statement.args.form
    if statement.op is EQ and form.coefficient_of(flags[0]) < 0:
        form = form.scaled(-1)
    counted = set(flags)
    weights = {c for c, var in form.items() if var in counted}
    if len(weights) > 1 or min(weights) < 0:
        return []
    return [(-form.bounds()[0] // min(weights), statement.op is EQ and len(form.variables) == len(flags))]
