"""Writes the `along` that defines a quantity."""

from collections.abc import Collection

from fzncc.ir.domain import Domain
from fzncc.ir.module import Module
from fzncc.ir.ops.access import ELEMENT
from fzncc.ir.ops.extremes import MAX
from fzncc.ir.ops.linear import EQ, LINEAR
from fzncc.ir.ops.logic import AND
from fzncc.ir.ops.routes import ALONG
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Literals, Sum, Term, Type, Var, bounds_of
from fzncc.passes.editing import Rewrite
from fzncc.passes.routes.quantities import Quantity
from fzncc.passes.routes.tours import Table
from fzncc.passes.routes.transfers import Transfer

NO_TRANSFER = Transfer(None)


class AlongBuilder(Rewrite):
    """The arguments are computed by soft statements, so that `select-definitions` can break a cycle through them."""

    def __init__(self, module: Module) -> None:
        super().__init__(module, Role.SOFT)
        self.releases: dict[Var, Var] = {}  # of the variables between two cells
        self.all_releases: list[Var] = []

    def release(self, var: Var) -> Var:
        release = self.module.fresh("release", Type.INT, var.domain)
        self.module.start[release] = var.domain.low
        self.all_releases.append(release)
        return release

    def define(self, quantity: Quantity, least: Collection[Var], period: int, delays: Table | None) -> None:
        """The cells in `least` need never be more than the arcs and their domains ask for."""
        links, cells = quantity.links, quantity.cells
        self.line = next(iter(quantity.elements.values())).line
        is_open = [cell not in least for cell in cells] if quantity.waits else quantity.free.tolist()
        bases = tuple(
            self.release(cell) if isinstance(cell, Var) and opened else bounds_of(cell)[0]
            for cell, opened in zip(cells, is_open, strict=True)
        )
        no_lift = min((form.bounds()[0] for each in quantity.transfers.values() for form in each.heads), default=0) - 1
        arcs = [self._arc(quantity.transfers.get(node, NO_TRANSFER), quantity, no_lift) for node in range(len(links))]
        roots = Domain.of(links.first + node for node, cell in enumerate(cells) if not isinstance(cell, Var))
        table = () if delays is None else tuple(delays.ravel().tolist())
        head = links.terms, links.first, int(quantity.reader.backward), int(quantity.waits), roots, bases
        args = *head, *zip(*arcs, strict=True), no_lift, period, table
        self.statements.append(Statement(ALONG, args, self._results(cells), Role.DEF, self.line))

    def _arc(self, transfer: Transfer, quantity: Quantity, no_lift: int) -> tuple[Term, Term, Term]:
        """Whether the arc carries the tail's value, its step and its lift."""
        lifts = tuple(self._argument(self._released(lift), quantity) for lift in transfer.lifts)
        lift = self.value(MAX, lifts) if len(lifts) > 1 else lifts[0] if lifts else no_lift
        positive, negative = transfer.exceptions.sides
        applies: Term = self.value(AND, Literals(negative, positive)) if positive or negative else 1
        if isinstance(applies, Var) and (lifts or transfer.otherwise is not None):
            lift = self.value(
                ELEMENT, applies, 0, (no_lift if transfer.otherwise is None else transfer.otherwise, lift)
            )
        if transfer.step is None:
            return 0, 0, lift
        return applies, self._argument(transfer.step, quantity), lift

    def _released(self, form: Sum) -> Sum:
        return Sum.of([(c, self.releases.get(var, var)) for c, var in form.items()], form.constant)

    def _argument(self, form: Sum, quantity: Quantity) -> Term:
        is_safe = all(var in quantity.reader.tabulator.sources for var in form.variables)
        return self.term(form) if is_safe else self.value(LINEAR, form)

    def _results(self, cells: tuple[Term, ...]) -> tuple[Term, ...]:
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
