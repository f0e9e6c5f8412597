"""Describes a circuit or a subcircuit as a `tour` or as `routes`."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from fzncc.ir.module import Module
from fzncc.ir.operation import Operation
from fzncc.ir.ops.extremes import MAX
from fzncc.ir.ops.linear import EQ, LE, LINEAR
from fzncc.ir.ops.routes import ALONG
from fzncc.ir.statement import Role
from fzncc.ir.terms import Sum, Type, Var
from fzncc.passes.routes.limits import Carried, Estimator, Limit
from fzncc.passes.routes.objective import objective_terms, peak_terms
from fzncc.passes.routes.tabulate import LARGEST, Tabulator, Uses
from fzncc.passes.routes.tours import Mask, Table, Tour, must_hold

STEPS_FROM_A_CELL = 4


class TourTables:
    def __init__(self, module: Module, uses: Uses, tour: Tour) -> None:
        self.module, self.uses, self.tour, self.successors = module, uses, tour, tour.successors
        self.tabulator = Tabulator(uses, tour.views)
        estimator = Estimator(uses, self.tabulator)
        alongs = [statement for statement in module.statements if statement.op is ALONG]
        self.quantities = [
            Carried(s, tour, links, estimator) for links in tour.views for s in alongs if s.args[0] == links.terms
        ]

    def arc_table(self, form: Sum) -> Table:
        """What each arc adds to the form."""
        size = len(self.successors)
        by_link: dict[Var, list[tuple[int, Var]]] = {}
        for coefficient, var in form.items():
            if var in self.tabulator.sources:
                by_link.setdefault(self.tabulator.sources[var], []).append((coefficient, var))
        table = np.zeros((size, size), np.int64)
        for link, terms in by_link.items():
            links, node = self.tabulator.places[link]
            if (row := self.tabulator.total(Sum.of(terms), links, node)) is not None:
                self.tour.as_arcs(links, table)[node] += row
        return table

    def costs(self) -> Table:
        """A quantity in the objective is charged by its steps."""
        carriers = {cell: quantity for quantity in self.quantities for cell in quantity.results}
        terms = objective_terms(self.module, self.uses, lambda var: var in self.tabulator.sources or var in carriers)
        weights = {carriers[var]: weight for weight, var in terms.items() if var in carriers}
        return np.asarray(
            self.arc_table(terms) + sum(max(-(2**16), min(w, 2**16)) * q.steps for q, w in weights.items())
        )

    def peak(self) -> tuple[list[Limit], list[int]]:
        """If the objective is the greatest value of one quantity at some nodes, its limit and those nodes."""
        cells = set(peak_terms(self.module, self.uses))
        for quantity in self.quantities:
            if cells and not quantity.is_against and not quantity.is_timed and cells <= set(quantity.results):
                return [quantity.limit], [node for node, cell in enumerate(quantity.results) if cell in cells]
        return [], []

    def depots(self) -> list[int]:
        """The nodes where all quantities start afresh, in an order that a circuit may have."""
        allowed = self.successors.allowed
        chains = [chain for chain in self._chains() if not allowed[chain[0], chain[0]]]
        restarting = [[chain for chain in chains if quantity.restarts[chain].any()] for quantity in self.quantities]
        common = [chain for chain in chains if all(chain in found for found in restarting)] if restarting else []
        pending = common or next(filter(None, restarting), chains[:1])
        labels = [quantity.limit.lows for quantity in self.quantities if quantity.is_label]
        depots: list[int] = []
        while pending:
            matching = (c for c in pending if depots and all(label[c[0]] == label[depots[-1]] for label in labels))
            chain = next(matching, pending[0])
            pending.remove(chain)
            depots += chain
        return depots

    def _chains(self) -> Iterator[list[int]]:
        """The nodes, in runs that fixed successors join."""
        terms, first = self.successors.terms, self.successors.first
        fixed = {node: term - first for node, term in enumerate(terms) if not isinstance(term, Var)}
        entered = set(fixed.values())
        for node in [node for node in range(len(terms)) if node not in entered]:
            chain = [node]
            while chain[-1] in fixed and len(chain) <= len(terms):
                chain.append(fixed[chain[-1]])
            yield chain

    def limits(self, depots: list[int]) -> list[Limit]:
        is_depot = np.isin(np.arange(len(self.successors)), depots)
        limits = [limit for quantity in self.quantities for limit in quantity.limits(self.successors.allowed, is_depot)]
        if not self._is_one_route(depots):
            return limits
        if not self.successors.allowed.diagonal().any():
            limits = [limit for limit in limits if not limit.is_count(is_depot)]
        return [*limits, *self._budgets(is_depot)]

    def _is_one_route(self, depots: list[int]) -> bool:
        return sum(isinstance(self.successors.terms[depot], Var) for depot in depots) == 1

    def ties(self, depots: list[int]) -> list[tuple[int, int]]:
        """Pairs of visits of which one must come first, as a time or a position says. With several routes they
        must also have the same vehicle, and stand alone."""
        is_open = ~self.successors.allowed.diagonal() & ~np.isin(np.arange(len(self.successors)), depots)
        rising = [quantity for quantity in self.quantities if quantity.steps.min() >= 0 < quantity.steps.max()]
        found = [pair[:: -1 if q.is_against else 1] for q in rising for pair in self._compared(q, LE)]
        ties = [(a, b) for a, b in dict.fromkeys(found) if a != b and is_open[a] and is_open[b]]
        if self._is_one_route(depots):
            return ties
        together = {frozenset(pair) for q in self.quantities if q.is_label for pair in self._compared(q, EQ)}
        ties = [tie for tie in ties if frozenset(tie) in together]
        counts = Counter(node for tie in ties for node in tie)
        return [(a, b) for a, b in ties if counts[a] == counts[b] == 1]

    def _nodes_of(self, quantity: Carried) -> dict[Var, int]:
        """The node of each cell, and of what is computed from it in a few steps, as a departure is from an arrival."""
        nodes = {cell: node for node, cell in enumerate(quantity.results) if isinstance(cell, Var)}
        frontier = list(nodes)
        for _ in range(0 if quantity.is_label else STEPS_FROM_A_CELL):
            following = (
                (s.hint, var)
                for var in frontier
                for s in self.uses[var]
                if s.op in (EQ, LINEAR, MAX) and len(s.inputs) <= 2
            )
            found = {new: nodes[var] for new, var in following if new and new not in nodes and new.type is Type.INT}
            nodes |= found
            frontier = list(found)
        return nodes

    def _compared(self, quantity: Carried, op: Operation) -> Iterator[tuple[int, ...]]:
        """Two nodes whose values are equal, or of which the first has no more than the second."""
        nodes = self._nodes_of(quantity)
        for statement in must_hold(self.module, op):
            form = statement.args[0]
            is_gap = form.coefficients in ((1, -1), (-1, 1)) and (form.constant >= 0 if op is LE else not form.constant)
            if is_gap and statement.role is Role.SOFT and all(var in nodes for var in form.variables):
                yield tuple(nodes[var] for var in form.variables[:: form.coefficients[0]])

    def _budgets(self, is_depot: Mask) -> Iterator[Limit]:
        """A bound on a total over all arcs is a limit on one route. What the loops add counts from the start."""
        for form in self._bounded_totals():
            steps = self.arc_table(form)
            loops = steps.diagonal() * self.successors.allowed.diagonal()
            budget = -form.constant - int(loops.sum())
            if abs(budget) < LARGEST and (steps - loops[:, None]).max(axis=1).sum() > budget:
                yield Limit(
                    steps - loops[:, None], np.where(is_depot, 0, -LARGEST), np.where(is_depot, budget, LARGEST)
                )

    def _bounded_totals(self) -> Iterator[Sum]:
        """Forms over the arcs alone that must not be positive."""
        sources = self.tabulator.sources
        for statement in must_hold(self.module, LE, EQ):
            form = statement.args[0]
            if len(form.variables) < max(3, len(self.successors.moving) // 2):
                continue
            others = [var for var in form.variables if var not in sources]
            if statement.op is LE and not others:
                yield form
            elif statement.op is EQ and len(others) == 1 and others[0] is not self.module.objective:
                weight, total = form.coefficient_of(others[0]), others[0]
                if abs(weight) == 1:
                    yield form.without(total).scaled(-weight).shifted(-total.domain.high)
