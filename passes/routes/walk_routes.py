"""Defines loads, times and vehicle numbers by walking the route: `q[next[i]] = q[i] + d` is a cycle only on paper.

Where `>=` leaves a value open, it becomes the least possible. If a greater one might be of use, the node gets a
release: a decision that the value does not fall below. So an optimum is kept.
"""

from itertools import chain

from fzncc.ir.implicit import witness
from fzncc.ir.module import Module, Preserves, Remark
from fzncc.ir.ops.extremes import MAX
from fzncc.ir.ops.linear import LE
from fzncc.ir.ops.routes import RELEASES
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Sum, Term, Var
from fzncc.passes.analysis.graph import occurrences
from fzncc.passes.routes.along import AlongBuilder
from fzncc.passes.routes.falling import Falling
from fzncc.passes.routes.quantities import Quantity, find_quantities
from fzncc.passes.routes.tabulate import Tabulator, Uses
from fzncc.passes.routes.tours import elements_by_index, find_tours
from fzncc.passes.routes.transfers import sum_of

LARGEST_TOTAL = 2**48


def run(module: Module) -> None:
    tours = find_tours(module)
    elements = elements_by_index(module) if tours else {}
    if not elements:
        return
    uses = occurrences(module.statements)
    quantities: list[Quantity] = []
    taken: set[Term] = {link for tour in tours for links in tour.views for link in links.terms}
    for tour in [tour for tour in tours if witness(tour.statement) is not None]:
        tabulator = Tabulator(uses, tour.views)
        found = [find_quantities(uses, tabulator, links, links.selections(elements)) for links in tour.views]
        for quantity in chain(*found):
            cells = {cell for cell in quantity.cells if isinstance(cell, Var)}
            if taken.isdisjoint(cells) and _can_walk(module, quantity):
                taken |= cells
                quantities.append(quantity)
                module.searched = list(dict.fromkeys([*module.searched, *tour.statement.inputs]))
    if quantities:
        _rewrite(module, uses, quantities, taken)
        module.preserve_at_most(Preserves.OPTIMUM)


def _can_walk(module: Module, quantity: Quantity) -> bool:
    forms = [*map(sum_of, quantity.cells), *(form for each in quantity.transfers.values() for form in each.forms)]
    if max(max(-low, high) for low, high in map(Sum.bounds, forms)) * len(quantity.cells) > LARGEST_TOTAL:
        reason = "its domain is too wide"
    elif not quantity.has_origin():
        reason = "no node that is always visited has a fixed value, or starts it afresh"
    else:
        return True
    line = next(iter(quantity.elements.values())).line
    module.remarks.append(Remark(line, f"this quantity is searched, and not computed along the route: {reason}"))
    return False


def _rewrite(module: Module, uses: Uses, quantities: list[Quantity], taken: set[Term]) -> None:
    builder = AlongBuilder(module)
    delays = [quantity.split_off_delays() for quantity in quantities]
    transfers = [transfer for quantity in quantities for transfer in quantity.transfers.values()]
    followers = {statement: var for transfer in transfers for statement, var in transfer.between}
    premises = {*followers, *(transfer.premise for transfer in transfers)}
    implied = {statement for quantity in quantities for statement in quantity.redundant() if statement not in premises}
    replacements = {statement: statement.with_role(Role.IMPLIED) for statement in implied}
    replacements |= {statement: _computing(statement, var, builder) for statement, var in followers.items()}
    inputs = {var for transfer in transfers for form in transfer.forms for var in form.variables}
    pinned = inputs | {term for term in taken if isinstance(term, Var)}
    for quantity, (period, table) in zip(quantities, delays, strict=True):
        falling = Falling(module, uses, implied | quantity.unaffected(), pinned, followers)
        open_cells = quantity.cells if quantity.waits else ()
        least = {cell for cell in open_cells if isinstance(cell, Var) and cell not in inputs and falling.may_fall(cell)}
        builder.define(quantity, least, period, table)
    kept = [replacements.pop(statement, statement) for statement in module.statements]
    module.statements = kept + list(replacements.values()) + builder.statements  # some were read from an equation
    if builder.all_releases:
        module.statements.append(Statement(RELEASES, (tuple(builder.all_releases),), role=Role.STRUCTURE))


def _computing(statement: Statement, var: Var, builder: AlongBuilder) -> Statement:
    """The statement that bounds a variable on the way from one cell to the next, as one that computes it."""
    if statement.op is not LE:
        return Statement(statement.op, statement.args, statement.results, statement.role, statement.line, var)
    builder.line = statement.line
    if var not in builder.releases:
        builder.releases[var] = builder.release(var)
    bounds = builder.term(statement.args[0].without(var)), builder.releases[var]
    return Statement(MAX, (bounds,), (var,), statement.role, statement.line, var)
