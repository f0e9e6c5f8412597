"""States the circuit that a model spells out as a permutation with positions or times.

A permutation along which a position or a time strictly grows, except at one node, has no cycle without that node.
"""

import numpy as np

from fzncc.ir.module import Module
from fzncc.ir.ops.permutations import CIRCUIT
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Sum, Var
from fzncc.passes.analysis.graph import occurrences
from fzncc.passes.routes.quantities import Quantity, find_quantities
from fzncc.passes.routes.tabulate import Tabulator
from fzncc.passes.routes.tours import Mask, elements_by_index, find_permutations, find_tours


def run(module: Module) -> None:
    tours, permutations = find_tours(module), list(find_permutations(module))
    elements = elements_by_index(module) if permutations else {}
    if not elements:
        return
    known = {link for tour in tours for links in tour.views for link in links.terms if isinstance(link, Var)}
    candidates = [(s, links, found) for s, links in permutations if (found := links.selections(elements))]
    uses = occurrences(module.statements) if candidates else {}
    for statement, links, selections in candidates:
        if known.isdisjoint(statement.inputs):
            quantities = find_quantities(uses, Tabulator(uses, [links]), links, selections)
            if any(map(_rules_out_subtours, quantities)):
                module.statements.append(Statement(CIRCUIT, (links.terms, links.first), line=statement.line))
                known.update(statement.inputs)


def _rules_out_subtours(quantity: Quantity) -> bool:
    signs = (1,) if quantity.waits else (1, -1)
    return any(_touch_one_node(quantity.links.allowed & ~_strict_arcs(quantity, sign)) for sign in signs)


def _strict_arcs(quantity: Quantity, sign: int) -> Mask:
    """Those along which the value is sure to rise, or else to fall."""
    links, reader = quantity.links, quantity.reader
    strict = np.zeros_like(links.allowed)
    for node, transfer in quantity.transfers.items():
        if transfer.step is not None and (sign > 0 or not transfer.lifts):
            step: Sum = transfer.step.scaled(sign)
            table = reader.tabulator.total(step, links, node)
            strict[node] = reader.applies(node, transfer) & (step.bounds()[0] > 0 if table is None else table > 0)
    return strict


def _touch_one_node(arcs: Mask) -> bool:
    touching = arcs.sum(axis=0) + arcs.sum(axis=1) - arcs.diagonal()
    return bool(touching.max() == arcs.sum())
