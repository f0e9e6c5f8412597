"""Tabulates what a model says through each node's vehicle: loads as sums, costs, who may serve whom, and with whom.

The terms are functions of one node's vehicle and successor, such as `demand[c] * (vehicle[c] = v)`, or of the vehicles
of two nodes, such as `vehicle[a] != vehicle[b]`.
"""

from collections import ChainMap
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fzncc.ir.ops.counting import ALL_DIFFERENT, LOADS
from fzncc.ir.ops.linear import EQ, LE, LINEAR
from fzncc.ir.ops.routes import BARRED
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Sum, Term, Type, Var, domain_of
from fzncc.passes.analysis.forms import form_of
from fzncc.passes.analysis.functions import Functions
from fzncc.passes.analysis.graph import constraints
from fzncc.passes.analysis.tabulation import LARGEST, Mask, Table, Tabulation
from fzncc.passes.routes.arc_tables import LARGEST_COST
from fzncc.passes.routes.limits import Limit
from fzncc.passes.routes.objective import objective_terms
from fzncc.passes.routes.tour_tables import TourTables

MOST_LIMITS = 8  # each has a table over all arcs
MOST_ENTRIES = 50_000_000  # by node, vehicle and successor

Pair = tuple[int, int]


class VehicleTables(NamedTuple):
    costs: Table | int  # of the arcs, where the objective reads them through the vehicles
    limits: list[Limit]
    fares: dict[int, Table]  # by the depot that a route starts at: what it costs to serve each node on it, or BARRED
    apart: list[Pair]  # nodes that must not share a route
    together: list[Pair]


NO_VEHICLES = VehicleTables(0, [], {}, [], [])


def vehicle_tables(tables: TourTables) -> VehicleTables:
    links = tables.successors
    starts = [depot for depot in tables.depots if isinstance(links.terms[depot], Var)]
    for quantity in tables.quantities:
        numbers = [quantity.cells[start] for start in starts]
        is_numbered = all(isinstance(number, int) for number in numbers) and len(set(numbers)) > 1
        if quantity.is_label and is_numbered and len(starts) * len(links) ** 2 <= MOST_ENTRIES:
            return _Reader(tables, quantity.cells, starts).read()
    return NO_VEHICLES


class _Reader:
    def __init__(self, tables: TourTables, labels: tuple[Term, ...], starts: list[int]) -> None:
        self.tables, self.module, self.links, self.starts = tables, tables.module, tables.successors, starts
        self.labels, self.numbers = labels, np.array([labels[start] for start in starts])
        self.node_of = {label: node for node, label in enumerate(labels) if isinstance(label, Var)}
        self.node_of |= {link: node for node, link in enumerate(self.links.terms) if isinstance(link, Var)}
        self.functions = Functions(self.module, self.node_of, most_roots=2)
        self.customers = np.flatnonzero(~tables.is_depot)
        self.ends = [tables.depots[(tables.depots.index(start) + 1) % len(tables.depots)] for start in starts]
        # By route and node: can the node be a successor there?
        self.may_reach = ~tables.is_depot | (np.arange(len(self.links)) == np.array(self.ends)[:, None])
        heads = np.arange(len(self.links)) + self.links.first
        given = {
            root: heads if root is self.links.terms[node] else self.numbers[:, None]
            for root, node in self.node_of.items()
        }
        self.tabulation = Tabulation(self.functions.definitions, given)

    def read(self) -> VehicleTables:
        costs, fares = self._costs()
        barred = np.array(
            [[number not in domain_of(label) for label in self.labels] for number in self.numbers.tolist()]
        )
        apart, together = self._rules(barred)
        fares = np.where(barred, BARRED, fares) * ~self.tables.is_depot
        by_depot = dict(zip(self.starts, fares, strict=True)) if fares.any() else {}
        return VehicleTables(costs, list(self._limits())[:MOST_LIMITS], by_depot, apart, together)

    def _node(self, var: Term) -> int | None:
        """The one node that it is a function of."""
        nodes = {self.node_of[root] for root in self.functions.roots_of.get(var, ())} if isinstance(var, Var) else set()
        return nodes.pop() if len(nodes) == 1 else None

    def _by_node(self, form: Sum) -> dict[int, Table] | None:
        """What each node adds, by its route and its successor. An axis that makes no difference has length 1."""
        terms: dict[int | None, list[tuple[int, Var]]] = {}
        for weight, var in form.items():
            terms.setdefault(self._node(var), []).append((weight, var))
        totals = {node: self.tabulation.of(Sum.of(own)) for node, own in terms.items() if node is not None}
        if None in terms or any(total is None for total in totals.values()):
            return None
        return {node: np.atleast_2d(total) for node, total in totals.items() if total is not None}

    def _costs(self) -> tuple[Table, Table]:
        """Of the arcs, as the mean over the vehicles; and by route and node, what a vehicle costs beyond that."""
        size, link_of = len(self.links), self.tables.tabulator.link_of
        terms = objective_terms(self.module, lambda var: var in link_of or self._node(var) is not None)
        costs, fares = np.zeros((size, size), np.int64), np.zeros((len(self.starts), size), np.int64)
        for node, table in (
            self._by_node(Sum.of([term for term in terms.items() if term[1] not in link_of])) or {}
        ).items():
            table = np.clip(table + np.zeros((len(self.starts), size), np.int64), -LARGEST_COST, LARGEST_COST)
            fares[:, node] = (table - table[:1]).min(axis=1, where=self.links.allowed[node], initial=LARGEST_COST)
            costs[node] = (table - fares[:, node, None]).mean(axis=0).round()
        return costs, fares

    def _limits(self) -> Iterator[Limit]:
        """Totals that count the same for each vehicle make one limit, with a bound at each vehicle's end."""
        size = len(self.links)
        limits: dict[bytes, Limit] = {}
        for route, steps, high in self._totals():
            between = np.where(self.links.allowed & ~self.tables.is_depot, steps, 0)[self.customers]
            fresh = Limit(steps, np.where(self.tables.is_depot, 0, -LARGEST), np.full(size, LARGEST))
            limit = limits.setdefault(between.tobytes(), fresh)
            start, end = self.starts[route], self.ends[route]
            limit.steps[start], limit.steps[:, end] = steps[start], steps[:, end]
            limit.highs[end] = max(0, min(int(limit.highs[end]), high))
        return iter(limits.values())

    def _totals(self) -> Iterator[tuple[int, Table, int]]:
        """A route, what each arc adds on it, and the most that this may come to."""
        for form in self._bounded_forms():
            by_node = self._by_node(form) if len(form.variables) > 2 else None
            if by_node and (total := self._on_one_route(by_node, form.constant)):
                yield total
        for loads in self.module.with_op(LOADS):
            for value, load in zip(loads.args.bins, loads.results, strict=True):
                if by_node := self._in_bin(loads, value):
                    total = self._on_one_route(by_node, -domain_of(load).high)
                    yield from [total] if total else []

    def _bounded_forms(self) -> Iterator[Sum]:
        """Those that must not be positive: inequalities, and sums whose variable has an upper bound."""
        for statement in [*constraints(self.module, LE, EQ), *self.module.with_op(LINEAR)]:
            form = statement.args.form
            totals = statement.outputs or tuple([var for var in form.variables if var not in self.functions.roots_of])
            if statement.op is LE:
                yield form
            elif len(totals) == 1 and totals[0] is not self.module.objective and totals[0].type is Type.INT:
                weight = -1 if statement.outputs else form.coefficient_of(totals[0])
                rest = form if statement.outputs else form.without(totals[0])
                if abs(weight) == 1 and rest.scaled(-weight).bounds()[1] > totals[0].domain.high:
                    yield rest.scaled(-weight).shifted(-totals[0].domain.high)

    def _in_bin(self, loads: Statement, value: int) -> dict[int, Table] | None:
        by_node: dict[int, Table] = {}
        for x, weight in zip(loads.args.xs, loads.args.weights, strict=True):
            if isinstance(x, Var):
                node, table = self._node(x), self.tabulation.of(form_of(x))
                if node is None or table is None or abs(weight) > LARGEST:
                    return None
                by_node[node] = by_node.get(node, 0) + weight * (np.atleast_2d(table) == value)
        return by_node

    def _on_one_route(self, by_node: dict[int, Table], constant: int) -> tuple[int, Table, int] | None:
        """The route is the one for which the terms differ from what they are for all the others."""
        size, routes = len(self.links), len(self.starts)
        tables = {node: np.broadcast_to(table, (routes, size)) for node, table in by_node.items()}
        varying = [table for node, table in tables.items() if not self.tables.is_depot[node]]
        if not varying:
            return None
        route = int(np.argmax(sum(np.abs(table).sum(axis=1) for table in varying)))
        steps = np.zeros((size, size), np.int64)
        for node, table in tables.items():
            others = table[self.may_reach & self.links.allowed[node] & (np.arange(routes) != route)[:, None]]
            is_own_start = node == self.starts[route]
            if not is_own_start and (not others.size or np.ptp(others)):
                return None
            base = 0 if is_own_start else int(others[0])
            steps[node], constant = (table[route] - base) * self.may_reach[route], constant + base
        return (route, steps, -constant) if steps.min() >= 0 else None

    def _rules(self, barred: Mask) -> tuple[list[Pair], list[Pair]]:
        """Constraints on the vehicle of one node are added to `barred`. Those on two keep them apart or together."""
        forbidden: dict[Pair, Mask] = {}
        labels = [label for label in self.labels if isinstance(label, Var)]
        readers = [var for var, roots in self.functions.roots_of.items() if set(roots) <= set(labels)]
        apart: list[Pair] = []
        for statement in self.module.uses_of_any(readers):
            if not statement.must_hold or statement.role is not Role.SOFT:
                continue
            if statement.op is ALL_DIFFERENT and set(statement.args.xs) <= set(labels) and not statement.args.exempt:
                nodes = [self.node_of[label] for label in statement.inputs]
                apart += [(a, b) for a in nodes for b in nodes if a < b]
            elif found := self._failing(statement):
                nodes, fails = found
                if len(nodes) == 1:
                    barred[:, nodes[0]] |= fails[:, 0]
                else:
                    forbidden[nodes[0], nodes[1]] = forbidden.get((nodes[0], nodes[1]), False) | fails
        same = self.numbers[:, None] == self.numbers
        between_customers = {
            pair: fails for pair, fails in forbidden.items() if not self.tables.is_depot[list(pair)].any()
        }
        possible = {(a, b): ~barred[:, a, None] & ~barred[:, b] for a, b in between_customers}
        apart += [pair for pair, fails in between_customers.items() if fails[same & possible[pair]].all()]
        return apart, [pair for pair, fails in between_customers.items() if fails[~same & possible[pair]].all()]

    def _failing(self, constraint: Statement) -> tuple[list[int], Mask] | None:
        """The one or two nodes whose vehicles it reads, and by their routes whether it is false."""
        if not all(var in self.functions.roots_of for var in constraint.inputs):
            return None
        roots = {root for var in constraint.inputs for root in self.functions.roots_of[var]}
        nodes = sorted(self.node_of[root] for root in roots)
        if len(roots) > 2 or roots != {self.labels[node] for node in nodes}:
            return None
        truth = Var("holds", Type.BOOL, domain_of(1))
        definitions = ChainMap(
            {truth: constraint.rewritten(constraint.op, constraint.args, (truth,))}, self.functions.definitions
        )
        given = {root: self.numbers[:, None] if self.node_of[root] == nodes[0] else self.numbers for root in roots}
        holds = Tabulation(definitions, given).of(form_of(truth))
        return None if holds is None else (nodes, np.broadcast_to(holds == 0, (len(self.starts),) * 2))
