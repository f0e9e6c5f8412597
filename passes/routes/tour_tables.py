"""Tabulates what a `tour` or a `routes` structure says of a circuit: its costs, depots, limits and ties."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fzncc.ir.module import Module
from fzncc.ir.operation import Operation
from fzncc.ir.ops.extremes import MAX
from fzncc.ir.ops.linear import EQ, LE, LINEAR
from fzncc.ir.ops.routes import ALONG
from fzncc.ir.statement import Role
from fzncc.ir.terms import Sum, Type, Var
from fzncc.passes.analysis.graph import constraints
from fzncc.passes.analysis.tabulation import LARGEST, Mask, Table
from fzncc.passes.routes.limits import Estimator, Limit, QuantityTables
from fzncc.passes.routes.links import Tour
from fzncc.passes.routes.objective import objective_terms, peak_terms
from fzncc.passes.routes.tabulate import Tabulator

STEPS_FROM_A_CELL = 4  # statements from an arrival to a time that still counts as that node's
LARGEST_WEIGHT = 2**16  # of a table in the costs, so that with entries up to `LARGEST` the product fits 64 bits


class Tie(NamedTuple):
    """Two visits of which one must come first, such as a pickup and its delivery."""

    earlier: int
    later: int


class Peak(NamedTuple):
    """The objective is the greatest value of a limit at some nodes, such as the latest return."""

    limit: Limit
    nodes: list[int]


def clamped_weight(weight: int) -> int:
    return max(-LARGEST_WEIGHT, min(weight, LARGEST_WEIGHT))


class TourTables:
    def __init__(self, module: Module, tour: Tour) -> None:
        self.module, self.tour, self.successors = module, tour, tour.successors
        self.tabulator = Tabulator(module, tour.directions)
        estimator = Estimator(module, self.tabulator)
        self.quantities = [
            QuantityTables(along, tour, links, estimator)
            for links in tour.directions
            for along in module.with_op(ALONG)
            if along.args.links == links.terms
        ]
        self.depots = self._find_depots()
        self.is_depot: Mask = np.isin(np.arange(len(self.successors)), self.depots)
        self.is_one_route = sum(isinstance(self.successors.terms[depot], Var) for depot in self.depots) == 1

    def arc_table(self, form: Sum) -> Table:
        """What each arc adds to the form."""
        size = len(self.successors)
        by_link: dict[Var, list[tuple[int, Var]]] = {}
        for coefficient, var in form.items():
            if var in self.tabulator.link_of:
                by_link.setdefault(self.tabulator.link_of[var], []).append((coefficient, var))
        table = np.zeros((size, size), np.int64)
        for link, terms in by_link.items():
            links, node = self.tabulator.places[link]
            if (row := self.tabulator.total(Sum.of(terms), links, node)) is not None:
                self.tour.as_arcs(links, table)[node] += row
        return table

    def costs(self) -> Table:
        """What each arc adds to the objective. A quantity in the objective is charged by its steps."""
        quantity_of = {cell: quantity for quantity in self.quantities for cell in quantity.cells}
        terms = objective_terms(self.module, lambda var: var in self.tabulator.link_of or var in quantity_of)
        weights = {quantity_of[var]: weight for weight, var in terms.items() if var in quantity_of}
        costs = self.arc_table(terms)
        for quantity, weight in weights.items():
            costs += clamped_weight(weight) * quantity.steps
        return costs

    def peak(self) -> Peak | None:
        cells = set(peak_terms(self.module))
        for quantity in self.quantities:
            if cells and not quantity.flows_backward and not quantity.has_delays and cells <= set(quantity.cells):
                return Peak(quantity.limit, [node for node, cell in enumerate(quantity.cells) if cell in cells])
        return None

    def _find_depots(self) -> list[int]:
        """The nodes where all quantities start afresh, in an order that a circuit may have."""
        chains = [chain for chain in self._fixed_chains() if not self.successors.allowed[chain[0], chain[0]]]
        restarting = [[chain for chain in chains if quantity.restarts[chain].any()] for quantity in self.quantities]
        common = [chain for chain in chains if all(chain in found for found in restarting)] if restarting else []
        pending = common or next(filter(None, restarting), chains[:1])
        labels = [quantity.limit.lows for quantity in self.quantities if quantity.is_label]
        depots: list[int] = []
        while pending:  # a vehicle's start is followed by the chain that begins with its end
            matching = (c for c in pending if depots and all(label[c[0]] == label[depots[-1]] for label in labels))
            chain = next(matching, pending[0])
            pending.remove(chain)
            depots += chain
        return depots

    def _fixed_chains(self) -> Iterator[list[int]]:
        """The nodes, in runs that fixed successors join, such as one vehicle's end and the next one's start."""
        terms, first = self.successors.terms, self.successors.first
        fixed = {node: term - first for node, term in enumerate(terms) if not isinstance(term, Var)}
        entered = set(fixed.values())
        for node in [node for node in range(len(terms)) if node not in entered]:
            chain = [node]
            while chain[-1] in fixed and len(chain) <= len(terms):
                chain.append(fixed[chain[-1]])
            yield chain

    def limits(self) -> list[Limit]:
        allowed = self.successors.allowed
        limits = [limit for quantity in self.quantities for limit in quantity.limits(allowed, self.is_depot)]
        if not self.is_one_route:
            return limits
        if not allowed.diagonal().any():
            limits = [limit for limit in limits if not limit.is_count(self.is_depot)]
        return [*limits, *self._budgets()]

    def ties(self) -> list[Tie]:
        """From `time[a] <= time[b]`. With several routes the two must also have the same vehicle, and no other tie."""
        may_be_tied = ~self.successors.allowed.diagonal() & ~self.is_depot
        found: list[Tie] = []
        for quantity in self.quantities:
            if quantity.steps.min() >= 0 < quantity.steps.max():
                pairs = self._compared(quantity, LE)
                found += [Tie(b, a) if quantity.flows_backward else Tie(a, b) for a, b in pairs]
        ties = [tie for tie in dict.fromkeys(found) if tie.earlier != tie.later and may_be_tied[list(tie)].all()]
        if self.is_one_route:
            return ties
        labels = [quantity for quantity in self.quantities if quantity.is_label]
        together = {frozenset(pair) for label in labels for pair in self._compared(label, EQ)}
        ties = [tie for tie in ties if frozenset(tie) in together]
        counts = Counter(node for tie in ties for node in tie)
        return [tie for tie in ties if counts[tie.earlier] == counts[tie.later] == 1]

    def _nodes_of(self, quantity: QuantityTables) -> dict[Var, int]:
        """The node of each cell, and of what is computed from it in a few steps, as a departure is from an arrival."""
        nodes = {cell: node for node, cell in enumerate(quantity.cells) if isinstance(cell, Var)}
        frontier = list(nodes)
        for _ in range(0 if quantity.is_label else STEPS_FROM_A_CELL):
            found = {}
            for var in frontier:
                for statement in self.module.uses(var):
                    computed = statement.hint
                    is_step = statement.op in (EQ, LINEAR, MAX) and len(statement.inputs) <= 2
                    if is_step and computed and computed not in nodes and computed.type is Type.INT:
                        found[computed] = nodes[var]
            nodes |= found
            frontier = list(found)
        return nodes

    def _compared(self, quantity: QuantityTables, op: Operation) -> Iterator[tuple[int, int]]:
        """Two nodes whose values are equal, or of which the first has no more than the second."""
        nodes = self._nodes_of(quantity)
        for statement in constraints(self.module, op):
            form = statement.args.form
            is_gap = form.coefficients in ((1, -1), (-1, 1)) and (form.constant >= 0 if op is LE else not form.constant)
            if is_gap and statement.role is Role.SOFT and all(var in nodes for var in form.variables):
                lesser, greater = form.variables[:: form.coefficients[0]]
                yield nodes[lesser], nodes[greater]

    def _budgets(self) -> Iterator[Limit]:
        """A bound on a total over all arcs is a limit on one route. What the loops add counts from the start."""
        for form in self._bounded_totals():
            steps = self.arc_table(form)
            loops = steps.diagonal() * self.successors.allowed.diagonal()
            steps = steps - loops[:, None]
            budget = -form.constant - int(loops.sum())
            if abs(budget) < LARGEST and steps.max(axis=1).sum() > budget:
                yield Limit(steps, np.where(self.is_depot, 0, -LARGEST), np.where(self.is_depot, budget, LARGEST))

    def _bounded_totals(self) -> Iterator[Sum]:
        """Forms over the arcs alone that must not be positive."""
        fewest_terms = max(3, len(self.successors.free_nodes) // 2)
        for statement in constraints(self.module, LE, EQ):
            form = statement.args.form
            if len(form.variables) < fewest_terms:
                continue
            others = [var for var in form.variables if var not in self.tabulator.link_of]
            if statement.op is LE and not others:
                yield form
            elif statement.op is EQ and len(others) == 1 and others[0] is not self.module.objective:
                total = others[0]  # its domain is the bound
                if abs(weight := form.coefficient_of(total)) == 1:
                    yield form.without(total).scaled(-weight).shifted(-total.domain.high)
