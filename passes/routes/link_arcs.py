"""Turns 0/1 arcs, of which each customer has one in and one out, into a circuit.

That is how mixed-integer models state tours and routes, with or without an index for the vehicle. Something must grow
along the arcs, which rules out every cycle that misses the depot: an order, a load or a time, as in the constraints of
Miller, Tucker and Zemlin (MTZ), `u[i] - u[j] + big * x[i, j] <= big - d[j]`, or else a flow.
"""

from collections.abc import Collection

from fzncc.ir.module import Module, Preserves, Remark
from fzncc.ir.ops.linear import EQ
from fzncc.ir.ops.logic import CLAUSE
from fzncc.ir.statement import Role
from fzncc.ir.terms import Literals, Sum, Term, Var
from fzncc.passes.analysis.cycles import components_in_order
from fzncc.passes.analysis.graph import computed, constraints
from fzncc.passes.analysis.implications import Implication, implications_of
from fzncc.passes.editing import Rewrite, retire, stand_in, substituted
from fzncc.passes.routes.degrees import FEWEST_CUSTOMERS, Degree, Ends, Network, NoNetworkError, degrees_of
from fzncc.passes.routes.flows import Flows
from fzncc.passes.routes.giant_tour import DEPOT, Arc, GiantTour
from fzncc.passes.routes.vehicle_copies import merged_copies, restated_for_all_vehicles
from fzncc.passes.simplify.tidying import apply_and_tidy

ADVICE = "Write the routes as one `circuit` of successors."


def run(module: Module) -> None:
    degrees = degrees_of(module) if len(constraints(module, EQ)) >= 2 * FEWEST_CUSTOMERS else []
    if len(degrees) < 2 * FEWEST_CUSTOMERS or not _count_some_twice(degrees):
        return
    flags = {flag for degree in degrees for flag in degree.left + degree.right} - computed(module)
    implications = [each for each in implications_of(module, flags) if all([sign for _, sign in each.conditions])]
    ends = _ends_by_growth(implications)
    flows = None if ends else Flows(module, flags)
    ends = flows.ends if flows else ends
    if len(ends) < FEWEST_CUSTOMERS:
        return
    try:
        network = Network(degrees, ends)
        if not flags.issuperset(network.arcs) or (flows and not flows.fit(network)):
            raise NoNetworkError("other constraints compute some of them, or read their flows", degrees[0].source.line)
        _link(module, network, implications, flows)
    except NoNetworkError as cause:
        are_counts = min(len(degree.left + degree.right) for degree in degrees) > 2  # pairs only order two tasks
        if are_counts and (
            flows or 2 * sum([len(each.conditions) for each in implications if _is_switched_growth(each)]) > len(ends)
        ):
            module.note(
                Remark(cause.line, f"these 0/1 variables are nearly the arcs of routes, but {cause}", advice=ADVICE)
            )


def _count_some_twice(degrees: list[Degree]) -> bool:
    """Each arc between two customers is counted at both its ends. The rows of most matrices end here."""
    counted = [flag for degree in degrees for flag in degree.left + degree.right]
    return len(set(counted)) < len(counted)


def _is_switched_growth(implication: Implication) -> bool:
    return implication.is_whole and len(implication.form.variables) == 2 and implication.form.constant != 0


def _ends_by_growth(implications: list[Implication]) -> dict[Var, Ends]:
    """Where several quantities grow along an arc, the one that covers the most arcs names its ends."""
    growths = []
    joined: dict[Var, list[Var]] = {}
    for implication in implications:
        form = implication.form
        if form.coefficients in ((1, -1), (-1, 1)):
            form = form.scaled(-1) if implication.op is EQ and form.constant < 0 else form
            if form.constant > 0:
                tail, head = form.variables[:: form.coefficients[0]]
                growths += [(flag, tail, head) for flag, _ in implication.conditions]
                joined.setdefault(tail, []).append(head)
                joined.setdefault(head, []).append(tail)
    quantity_of = {var: number for number, cells in enumerate(components_in_order(joined)) for var in cells}
    quantities: dict[int, dict[Var, Ends]] = {}
    for flag, tail, head in growths:
        quantities.setdefault(quantity_of[tail], {})[flag] = tail, head
    ends: dict[Var, Ends] = {}
    for quantity in sorted(quantities.values(), key=len, reverse=True):
        if ends.keys().isdisjoint(quantity):
            ends |= quantity
    return ends


def _link(module: Module, network: Network, implications: list[Implication], flows: Flows | None) -> None:
    line = network.degrees[0].source.line
    limits = [network.most_routes(module, vehicle) for vehicle in range(network.vehicles)]
    if min(most for most, _ in limits) < 1 or (network.vehicles > 1 and max(most for most, _ in limits) > 1):
        raise NoNetworkError("no constraint lets each vehicle leave the depot at most once", line)
    copies = merged_copies(module, network, implications) if network.vehicles > 1 else {}
    shared = restated_for_all_vehicles(network, implications, copies) if network.vehicles > 1 else []
    empty_routes = [Arc(DEPOT, DEPOT, vehicle) for vehicle, (_, is_exact) in enumerate(limits) if not is_exact]
    rewrite = Rewrite(module, Role.SOFT)
    rewrite.line = line
    tour = GiantTour(rewrite, network.customers, [*network.arcs.values(), *empty_routes], sum(n for n, _ in limits))
    tour.start_on([arc for flag, arc in network.arcs.items() if module.start.pop(flag, 0)])
    for flag, arc in network.arcs.items():
        tour.define(flag, arc)
    for stop in network.stops:
        for flag in stop.visits:
            rewrite.require(EQ, Sum.of([(1, flag), (-1, tour.serves(stop.customer, stop.vehicle))]))
    _forbid_missing_arcs(tour, network.arcs.values())
    for tail, head, implication, sources in shared:
        rewrite.line = implication.source.line
        holds = rewrite.value(implication.op, implication.form)
        rewrite.require(CLAUSE, Literals((holds,), (tour.follows(tail, head),)))
        rewrite.remove(sources)
    if flows:
        flows.follow(network, tour)
    rewrite.remove(network.needless())
    stand_in(module, {link: tuple(network.arcs)[:1] for link in tour.successors if isinstance(link, Var)})
    _merge(rewrite, {**copies})
    apply_and_tidy(rewrite)


def _forbid_missing_arcs(tour: GiantTour, arcs: Collection[Arc]) -> None:
    """Those between two customers that some vehicles have, and others that serve both do not."""
    present, serving = set(arcs), {(arc.tail, arc.vehicle) for arc in arcs}
    for tail, head in dict.fromkeys([arc[:2] for arc in arcs if DEPOT not in arc[:2]]) if tour.has_vehicles else ():
        for vehicle in range(tour.routes):
            if (tail, vehicle) in serving and (head, vehicle) in serving and (tail, head, vehicle) not in present:
                tour.rewrite.require(CLAUSE, Literals((), (tour.follows(tail, head), tour.serves(tail, vehicle))))


def _merge(rewrite: Rewrite, copies: dict[Var, Term]) -> None:
    if copies:
        module = rewrite.module
        kept = [statement for statement in module.statements if statement not in rewrite.removed]
        module.statements = substituted(kept, copies)
        retire(module, copies)
        module.preserve_at_most(Preserves.OPTIMUM)
