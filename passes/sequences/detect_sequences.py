"""Describes an order of visits, or a row of stops for each vehicle, to the strategies for tours and routes.

It reads the definitions, so it does not matter whether a leg's length is a lookup, a table or a formula.
"""

import numpy as np

from fzncc.ir.module import Module, Remark
from fzncc.ir.ops.access import LOOKUP2D
from fzncc.ir.ops.routes import ROUTES, SEQUENCE, TOUR, UNSET
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Var
from fzncc.passes.analysis.functions import Functions
from fzncc.passes.analysis.tabulation import Mask, Table
from fzncc.passes.routes.arc_tables import flat, guiding_costs
from fzncc.passes.routes.links import find_tours, fits_in_memory
from fzncc.passes.routes.objective import objective_terms
from fzncc.passes.sequences.nodes import Nodes
from fzncc.passes.sequences.positions import Listing, Rows, listings, runs_of
from fzncc.passes.sequences.recurrences import Recurrences
from fzncc.passes.sequences.totals import total_limits

MOST_USES = 24  # of a position; one with more is tied to many others, as in a quadratic assignment
NEAR_MISS_PAIRS = 1.25  # for each position, up to which a sum over pairs is nearly one over neighbours


def run(module: Module) -> None:
    if not module.with_op(LOOKUP2D) and not isinstance(module.objective, Var):
        return
    taken = {link for tour in find_tours(module) for links in tour.directions for link in links.terms}
    taken.update(*[structure.inputs for structure in module.with_op(TOUR, ROUTES, SEQUENCE)])
    found = [_describe(module, each) for each in listings(module) if taken.isdisjoint(each.positions)]
    module.statements += filter(None, found)


def _describe(module: Module, listing: Listing) -> Statement | None:
    positions = listing.positions
    if sum(not each.is_reified for each in module.uses(positions[len(positions) // 2])) > MOST_USES:
        return None
    functions = Functions(module, positions, most_roots=2)
    travels = [each for var, each in functions.definitions.items() if len(functions.roots_of[var]) == 2]
    if not travels:
        return None
    objective = objective_terms(module, functions.roots_of.__contains__)
    pairs = {frozenset(roots) for var in objective.variables if len(roots := functions.roots_of[var]) == 2}
    if not pairs and not any(each.op is LOOKUP2D for each in travels):
        return None
    layout = runs_of(positions, pairs)
    if layout is None or (layout[1] and listing.are_optional):
        if len(positions) // 2 < len(pairs) <= NEAR_MISS_PAIRS * len(positions):
            text = "this is nearly an order of visits, but the objective joins other positions than just all neighbours"
            module.note(
                Remark(listing.source.line, text, advice="Charge each leg once, as `d[visit[k], visit[k + 1]]`.")
            )
        return None
    nodes = Nodes(Rows(module, listing, functions, *layout))
    if not fits_in_memory(module, nodes.size, listing.source.line):
        return None
    limits = [*Recurrences(nodes).limits(), *total_limits(nodes)]
    charges = [nodes.rows.legs(objective, run) for run in nodes.rows.runs]
    costs = guiding_costs(nodes.arcs(charges) * bool(pairs or listing.are_optional), limits)
    if costs is None or not (pairs or limits):
        return None
    restarts = [node for limit in limits for node in np.flatnonzero(_restarts(limit.steps)).tolist()]
    depots = sorted({*range(nodes.outer), *range(nodes.customers.stop, nodes.size), *restarts})
    args = SEQUENCE.Operands(
        positions=tuple([position for run in nodes.rows.runs for position in run]),
        values=nodes.values,  # type: ignore[arg-type]
        costs=flat([costs]),
        releases=(),
        steps=flat(limit.steps for limit in limits),
        lows=flat(limit.lows for limit in limits),
        highs=flat(limit.highs for limit in limits),
        depots=tuple(depots) if depots != [0] else (),
        rows=tuple(map(len, nodes.rows.runs)) if nodes.rows.ends_in_padding else (),
        optional=tuple(nodes.customers) if listing.are_optional else (),
    )
    return Statement(SEQUENCE, args, role=Role.STRUCTURE, line=listing.source.line)


def _restarts(steps: Table) -> Mask:
    """The nodes that no arc from a customer carries the value to."""
    return np.asarray(((steps == UNSET) | np.eye(len(steps), dtype=bool))[1:].all(axis=0))
