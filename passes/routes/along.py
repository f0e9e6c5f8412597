"""Writes the `along` statement that computes a quantity by walking the route.

    time[next[i]] >= max(time[i], opens[i]) + d[i, next[i]]

becomes an `along` in which link `i` carries, with the step `d[i, next[i]]` and the lift `opens[i] + d[i, next[i]]`.
Each time is then the least that the route allows. A time that might be better later gets a *release* as its base:
a new decision, below which it does not fall.
"""

from collections.abc import Collection
from typing import NamedTuple

from fzncc.ir.domain import Domain
from fzncc.ir.module import Module
from fzncc.ir.ops.access import ELEMENT
from fzncc.ir.ops.extremes import MAX
from fzncc.ir.ops.linear import EQ, LINEAR
from fzncc.ir.ops.logic import AND
from fzncc.ir.ops.routes import ALONG
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Literals, Sum, Term, Terms, Type, Var, bounds_of
from fzncc.passes.editing import Rewrite
from fzncc.passes.routes.quantities import Delays, Quantity
from fzncc.passes.routes.transfers import Transfer

NO_TRANSFER = Transfer(None)


class _ArcOperands(NamedTuple):
    """One link's entries in `carries`, `steps` and `lifts`."""

    carries: Term
    step: Term
    lift: Term


class AlongBuilder(Rewrite):
    """The operands are computed by soft statements, so that `select-definitions` can break a cycle through them."""

    def __init__(self, module: Module) -> None:
        super().__init__(module, Role.SOFT)
        self.releases: list[Var] = []
        self._release_of: dict[Var, Var] = {}  # for the variables between two cells, such as a start of service

    def release_of(self, intermediate: Var) -> Var:
        if intermediate not in self._release_of:
            self._release_of[intermediate] = self._new_release(intermediate)
        return self._release_of[intermediate]

    def _new_release(self, var: Var) -> Var:
        release = self.module.fresh("release", Type.INT, var.domain)
        self.module.start[release] = var.domain.low
        self.releases.append(release)
        return release

    def define(self, quantity: Quantity, best_at_least: Collection[Var], delays: Delays | None) -> None:
        """The cells in `best_at_least` need never be more than the arcs and their domains ask for."""
        links, cells = quantity.links, quantity.cells
        self.line = quantity.line
        bases = self._bases(quantity, best_at_least)
        heads = [head for transfer in quantity.transfers.values() for head in transfer.heads]
        no_lift = min((head.bounds()[0] for head in heads), default=0) - 1
        arcs = [self._arc(quantity.transfers.get(node, NO_TRANSFER), quantity, no_lift) for node in range(len(links))]
        args = ALONG.Operands(
            links=links.terms,
            first=links.first,
            backward=int(quantity.reader.backward),
            waits=int(quantity.waits),
            roots=Domain.of(links.first + node for node, cell in enumerate(cells) if not isinstance(cell, Var)),
            bases=bases,
            carries=tuple(arc.carries for arc in arcs),
            steps=tuple(arc.step for arc in arcs),
            lifts=tuple(arc.lift for arc in arcs),
            no_lift=no_lift,
            period=delays.period if delays else 1,
            delays=tuple(delays.table.ravel().tolist()) if delays else (),
        )
        self.statements.append(Statement(ALONG, args, self._distinct_results(cells), Role.DEF, self.line))

    def _bases(self, quantity: Quantity, best_at_least: Collection[Var]) -> Terms:
        """A release for each cell that the route leaves a choice for, and the least value for the others."""
        bases = []
        for node, cell in enumerate(quantity.cells):
            has_choice = cell not in best_at_least if quantity.waits else quantity.undetermined[node]
            bases.append(self._new_release(cell) if isinstance(cell, Var) and has_choice else bounds_of(cell)[0])
        return tuple(bases)

    def _arc(self, transfer: Transfer, quantity: Quantity, no_lift: int) -> _ArcOperands:
        lifts = tuple(self._operand(self._with_releases(lift), quantity) for lift in transfer.lifts)
        if len(lifts) > 1:
            lift: Term = self.value(MAX, lifts)
        else:
            lift = lifts[0] if lifts else no_lift
        positive, negative = transfer.exceptions.sides
        applies: Term = self.value(AND, Literals(negative, positive)) if positive or negative else 1
        if isinstance(applies, Var) and (lifts or transfer.otherwise is not None):
            otherwise = no_lift if transfer.otherwise is None else transfer.otherwise
            lift = self.value(ELEMENT, applies, 0, (otherwise, lift))
        if transfer.step is None:
            return _ArcOperands(0, 0, lift)
        return _ArcOperands(applies, self._operand(transfer.step, quantity), lift)

    def _with_releases(self, form: Sum) -> Sum:
        return Sum.of([(c, self._release_of.get(var, var)) for c, var in form.items()], form.constant)

    def _operand(self, form: Sum, quantity: Quantity) -> Term:
        """What reads more than the links may depend on the quantity itself, so it gets a variable to break that at."""
        reads_only_links = all(var in quantity.reader.tabulator.link_of for var in form.variables)
        return self.term(form) if reads_only_links else self.value(LINEAR, form)

    def _distinct_results(self, cells: Terms) -> Terms:
        """A variable that is the cell of two nodes is defined by the first, and compared at the second."""
        results: list[Term] = []
        seen = set()
        for cell in cells:
            if isinstance(cell, Var) and cell in seen:
                copy = self.module.fresh(cell.name, cell.type, cell.domain)
                self.statements.append(Statement(EQ, (Sum((1, -1), (copy, cell)),), line=self.line))
                cell = copy
            seen.add(cell)
            results.append(cell)
        return tuple(results)
