"""Models with an index for the vehicle have a copy of each time and each constraint for every vehicle. One will do."""

from typing import NamedTuple

from fzncc.ir.module import Module
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Sum, Var
from fzncc.passes.analysis.implications import Implication
from fzncc.passes.routes.degrees import Network, NoNetworkError
from fzncc.passes.routes.giant_tour import DEPOT, Arc


class Shared(NamedTuple):
    """What holds where one customer follows another, whichever vehicle drives there."""

    tail: int
    head: int
    implication: Implication
    sources: list[Statement]  # that say no more


def merged_copies(module: Module, network: Network, implications: list[Implication]) -> dict[Var, Var]:
    """For `time[c, v]`, that of the first vehicle. It must matter only where an arc of vehicle `v` touches `c`."""
    arcs_of: dict[Var, list[Arc]] = {}
    conditional: set[Statement] = set()
    for implication in implications:
        arcs = [network.arcs.get(flag) for flag, _ in implication.conditions]
        if implication.is_whole and None not in arcs:
            conditional.add(implication.source)
            for var in implication.form.variables:
                arcs_of.setdefault(var, []).extend(filter(None, arcs))
    originals: dict[tuple[object, ...], Var] = {}
    seen: dict[tuple[int, int], int] = {}  # how many such variables each stop has had
    copies = {}
    for var, touching in arcs_of.items():
        customers = set.intersection(*[{arc.tail, arc.head} for arc in touching]) - {DEPOT}
        vehicles = {arc.vehicle for arc in touching}
        if len(customers) == len(vehicles) == 1 and _is_private(module, var, conditional):
            stop = customers.pop(), vehicles.pop()
            seen[stop] = seen.get(stop, 0) + 1
            if (original := originals.setdefault((stop[0], seen[stop], var.domain), var)) is not var:
                copies[var] = original
    return copies


def _is_private(module: Module, var: Var, conditional: set[Statement], depth: int = 2) -> bool:
    """Is it read only by these constraints, directly or through their Booleans?"""
    for statement in module.uses(var):
        if statement not in conditional and statement.results[0] is not var:
            if (
                not depth
                or not statement.is_reified
                or not _is_private(module, statement.outputs[0], conditional, depth - 1)
            ):
                return False
        elif statement not in conditional and depth == 2:
            return False
    return var is not module.objective


def restated_for_all_vehicles(
    network: Network, implications: list[Implication], copies: dict[Var, Var]
) -> list[Shared]:
    """Raises `NoNetworkError` if some arc between customers has none, since nothing could then be computed along it."""
    vehicles_on: dict[tuple[int, int], set[int]] = {}
    for arc in network.arcs.values():
        if DEPOT not in (arc.tail, arc.head):
            vehicles_on.setdefault((arc.tail, arc.head), set()).add(arc.vehicle)
    alike: dict[tuple[object, ...], list[tuple[Implication, list[Arc]]]] = {}
    counts: dict[Statement, int] = {}
    for implication in implications:
        counts[implication.source] = counts.get(implication.source, 0) + 1
        arcs = [network.arcs[flag] for flag, _ in implication.conditions if flag in network.arcs]
        pairs = {(arc.tail, arc.head) for arc in arcs}
        if len(arcs) == len(implication.conditions) and len(pairs) == 1 and pairs <= vehicles_on.keys():
            form = Sum.of([(c, copies.get(var, var)) for c, var in implication.form.items()], implication.form.constant)
            key = *pairs.pop(), implication.op, frozenset(form.items()), form.constant
            alike.setdefault(key, []).append((implication._replace(form=form), arcs))
    groups = []
    for group in alike.values():
        arc = group[0][1][0]
        if {each.vehicle for _, arcs in group for each in arcs} == vehicles_on[arc.tail, arc.head]:
            groups.append((arc, [implication for implication, _ in group]))
            for implication, _ in group:
                counts[implication.source] -= implication.is_whole
    if 2 * len({arc[:2] for arc, _ in groups}) < len(vehicles_on):
        line = implications[0].source.line
        raise NoNetworkError("each vehicle has times or loads of its own, which other constraints read", line)
    return [Shared(arc.tail, arc.head, own[0], [e.source for e in own if not counts[e.source]]) for arc, own in groups]
