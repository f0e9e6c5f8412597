"""Defines loads, times and vehicle numbers by walking the route: `q[next[i]] = q[i] + d` is a cycle only on paper.

Where `>=` leaves a value open, it becomes the least possible. If a greater one might be of use, the node gets a
release: a decision that the value does not fall below. So an optimum is kept.
"""

from collections import Counter

from fzncc.ir.implicit import witness
from fzncc.ir.module import Module, Preserves, Remark
from fzncc.ir.ops.extremes import MAX
from fzncc.ir.ops.linear import LE
from fzncc.ir.ops.routes import RELEASES
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Sum, Term, Var
from fzncc.passes.analysis.forms import form_of
from fzncc.passes.routes.along import AlongBuilder
from fzncc.passes.routes.dominance import Dominance
from fzncc.passes.routes.links import elements_by_index, find_tours
from fzncc.passes.routes.quantities import Quantity, find_quantities
from fzncc.passes.routes.tabulate import Tabulator

LARGEST_TOTAL = 2**48  # of a quantity's steps over a whole tour, which leaves the search room to sum such values


def run(module: Module) -> None:
    tours = find_tours(module)
    elements = elements_by_index(module) if tours else {}
    if not elements:
        return
    quantities: list[Quantity] = []
    taken: set[Term] = {link for tour in tours for links in tour.directions for link in links.terms}
    for tour in tours:
        if witness(tour.statement) is None:  # moves cannot keep it a tour, so there may be no route to walk
            continue
        tabulator = Tabulator(module, tour.directions)
        for links in tour.directions:
            for quantity in find_quantities(module, tabulator, links, links.selections(elements)):
                cells = {cell for cell in quantity.cells if isinstance(cell, Var)}
                if taken.isdisjoint(cells) and _can_walk(module, quantity):
                    taken |= cells
                    quantities.append(quantity)
                    module.searched = list(dict.fromkeys([*module.searched, *tour.statement.inputs]))
    if quantities:
        _rewrite(module, quantities, taken)
        module.preserve_at_most(Preserves.OPTIMUM)


def _can_walk(module: Module, quantity: Quantity) -> bool:
    forms = [*map(form_of, quantity.cells), *(form for each in quantity.transfers.values() for form in each.forms)]
    if max(max(-low, high) for low, high in map(Sum.bounds, forms)) * len(quantity.cells) > LARGEST_TOTAL:
        reason = "its domain is too wide"
    elif not quantity.has_origin:
        reason = "no node that is always visited has a fixed value, or starts it afresh"
    else:
        return True
    text = f"this quantity is searched, and not computed along the route: {reason}"
    module.remarks.append(Remark(quantity.line, text))
    return False


def _rewrite(module: Module, quantities: list[Quantity], taken: set[Term]) -> None:
    builder = AlongBuilder(module)
    all_delays = [quantity.split_off_delays() for quantity in quantities]
    transfers = [transfer for quantity in quantities for transfer in quantity.transfers.values()]
    intermediates = {statement: var for transfer in transfers for statement, var in transfer.between}
    premises = {*intermediates, *(transfer.premise for transfer in transfers)}
    implied = {statement for quantity in quantities for statement in quantity.redundant() if statement not in premises}
    replacements = {statement: statement.with_role(Role.IMPLIED) for statement in implied}
    replacements |= {statement: _computing(statement, var, builder) for statement, var in intermediates.items()}

    read_by_arcs = {var for transfer in transfers for form in transfer.forms for var in form.variables}
    pinned = read_by_arcs | {term for term in taken if isinstance(term, Var)}
    for quantity, delays in zip(quantities, all_delays, strict=True):
        dominance = Dominance(module, implied | quantity.resets(), pinned, intermediates)
        # Where two nodes share a variable, as two visits at one time do, the earlier has to wait for the later.
        unshared = [cell for cell, nodes in Counter(quantity.cells).items() if nodes == 1]
        waiting = [cell for cell in unshared if quantity.waits and isinstance(cell, Var)]
        best_at_least = {cell for cell in waiting if cell not in read_by_arcs and dominance.may_lower(cell)}
        builder.define(quantity, best_at_least, delays)

    kept = [replacements.pop(statement, statement) for statement in module.statements]
    read_from_equations = list(replacements.values())  # an equation with a slack was read as an inequality, and stays
    module.statements = kept + read_from_equations + builder.statements
    if builder.releases:
        module.statements.append(Statement(RELEASES, (tuple(builder.releases),), role=Role.STRUCTURE))


def _computing(statement: Statement, var: Var, builder: AlongBuilder) -> Statement:
    """The statement that bounds a variable on the way from one cell to the next, as one that computes it."""
    if statement.op is not LE:
        return Statement(statement.op, statement.args, statement.results, statement.role, statement.line, var)
    builder.line = statement.line
    release = builder.release_of(var)
    bound = builder.term(statement.args.form.without(var))
    return Statement(MAX, ((bound, release),), (var,), statement.role, statement.line, var)
