"""States the circuit that a model spells out as a permutation with positions or times.

`all_different(next)` allows several cycles. But if `next[i] != 1 -> time[next[i]] >= time[i] + 1`, the time would grow
all the way round a cycle without node 1, so there is none. This is the argument of Miller, Tucker and Zemlin (MTZ).
Successors that follow an order of visits all the way round make a circuit too.
"""

import numpy as np

from fzncc.ir.module import Module, Remark
from fzncc.ir.ops.access import LOOKUP
from fzncc.ir.ops.counting import ALL_DIFFERENT
from fzncc.ir.ops.permutations import CIRCUIT
from fzncc.ir.ops.routes import FEWEST_NODES
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Var, domain_of, union_of
from fzncc.passes.analysis.graph import constraints
from fzncc.passes.analysis.tabulation import Mask
from fzncc.passes.routes.cyclic_orders import follow_an_order
from fzncc.passes.routes.links import elements_by_index, find_permutations, find_tours
from fzncc.passes.routes.quantities import Quantity, find_quantities
from fzncc.passes.routes.tabulate import Tabulator

RISING, FALLING = 1, -1


def run(module: Module) -> None:
    _remark_on_dummies(module)
    elements = elements_by_index(module)
    if not elements:
        return
    if follow_an_order(module, elements):
        return
    tours = find_tours(module)
    in_a_tour = {link for tour in tours for links in tour.directions for link in links.terms if isinstance(link, Var)}
    circuits = []
    for statement, links in find_permutations(module):
        selections = links.selections(elements)
        if selections and in_a_tour.isdisjoint(statement.inputs):
            quantities = find_quantities(module, Tabulator(module, [links]), links, selections)
            if any(map(_rules_out_subtours, quantities)):
                circuits.append(Statement(CIRCUIT, (links.terms, links.first), line=statement.line))
                in_a_tour.update(statement.inputs)
    module.statements += circuits


def _remark_on_dummies(module: Module) -> None:
    """Successors in which one value stands for the depot or for no visit. A lookup of each tells them from others."""
    for statement in constraints(module, ALL_DIFFERENT):
        xs, exempt = statement.args.xs, statement.args.exempt
        nodes = union_of(xs) - exempt
        if exempt.is_fixed and nodes.size == len(xs) > FEWEST_NODES and not nodes.has_holes:
            avoid_themselves = all(node not in domain_of(x) for node, x in zip(nodes, xs, strict=True))
            if avoid_themselves and all(any(use.op is LOOKUP for use in module.uses(x)) for x in statement.inputs):
                text = f"these are nearly the successors of routes, but {exempt.low} stands for several nodes"
                advice = "Give each route's end a node of its own and write `circuit`, or `subcircuit` to skip nodes."
                module.note(Remark(statement.line, text, advice=advice))


def _rules_out_subtours(quantity: Quantity) -> bool:
    """Every cycle has an arc on which the value does not rise. If those all touch one node, so does every cycle."""
    for direction in (RISING,) if quantity.waits else (RISING, FALLING):
        if _all_touch_one_node(quantity.links.allowed & ~_strict_arcs(quantity, direction)):
            return True
    return False


def _strict_arcs(quantity: Quantity, direction: int) -> Mask:
    """Those along which the value is sure to move in this direction."""
    links, reader = quantity.links, quantity.reader
    strict = np.zeros_like(links.allowed)
    for node, transfer in quantity.transfers.items():
        if transfer.step is not None and (direction == RISING or not transfer.lifts):
            step = transfer.step.scaled(direction)
            table = reader.tabulator.total(step, links, node)
            strict[node] = reader.applies(node, transfer) & (step.bounds()[0] > 0 if table is None else table > 0)
    return strict


def _all_touch_one_node(arcs: Mask) -> bool:
    touching = arcs.sum(axis=0) + arcs.sum(axis=1) - arcs.diagonal()
    return bool(touching.max() == arcs.sum())
