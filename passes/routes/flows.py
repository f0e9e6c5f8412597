"""Reads the single-commodity flow that rules out subtours in many mixed-integer models (Gavish and Graves).

Each arc has a flow of at most `big * arc`, and each customer keeps a positive amount of what flows in. On routes, the
flow into a customer is then the sum of the amounts from there on.
"""

from collections.abc import Collection, Hashable
from typing import NamedTuple

from fzncc.ir.domain import Domain
from fzncc.ir.module import Module, Preserves
from fzncc.ir.ops.access import ELEMENT
from fzncc.ir.ops.arithmetic import TIMES
from fzncc.ir.ops.linear import EQ, LE
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Sum, Term, Type, Var
from fzncc.passes.analysis.graph import constraints
from fzncc.passes.routes.degrees import Ends, Network
from fzncc.passes.routes.giant_tour import DEPOT, GiantTour


class Pipe(NamedTuple):
    """The flow is 0 without its arc, and from `least` to `most` with it."""

    arc: Var
    least: int
    most: int
    sources: list[Statement]


class Flows:
    """`ends` is empty unless flows are all that the conservation has, and all that they take part in."""

    def __init__(self, module: Module, flags: Collection[Var]) -> None:
        self.pipes = _pipes(module, flags)
        equations = [each for each in constraints(module, EQ) if _is_conservation(each, self.pipes)]
        self.sources = equations
        # What flows in, less what flows out, less the amount that stays.
        balances = {each: each.args.form.scaled(-1 if each.args.form.constant > 0 else 1) for each in equations}
        self.balances: dict[Hashable, Sum] = _without_the_depot(balances)
        self.heads = {flow: node for node, form in self.balances.items() for c, flow in form.items() if c > 0}
        tails = {flow: node for node, form in self.balances.items() for c, flow in form.items() if c < 0}
        self.flows = list(self.heads | tails)
        stated = {*equations, *[source for flow in self.flows for source in self.pipes[flow].sources]}
        is_whole = len(self.heads) + len(tails) == sum([len(form.variables) for form in self.balances.values()])
        is_private = stated.issuperset(module.uses_of_any(self.flows)) and module.objective not in self.pipes
        is_loose = all([self.pipes[flow].least <= self._amount(self.heads.get(flow)) for flow in self.flows])
        self._tails = tails
        self.ends: dict[Var, Ends] = {}
        if is_whole and is_private and is_loose:
            self.ends = {self.pipes[f].arc: (tails[f], self.heads[f]) for f in tails if f in self.heads}

    def _amount(self, node: Hashable) -> int:
        return 0 if node is None else -self.balances[node].constant

    def fit(self, network: Network) -> bool:
        """Does each arc into a customer have one flow, which the equations count at that arc's two ends?"""
        arcs = [self.pipes[flow].arc for flow in self.flows]
        if network.vehicles > 1 or len(set(arcs)) < len(arcs) or not network.head_of.keys() <= set(arcs):
            return False
        for nodes, stops in ((self._tails, network.tail_of), (self.heads, network.head_of)):
            for flow, arc in zip(self.flows, arcs, strict=True):
                if nodes.get(flow) is not (stops[arc].node if arc in stops else None):
                    return False
        return True

    def follow(self, network: Network, tour: GiantTour) -> None:
        """Compute the flows from the routes. Nothing flows back into the depot, which loses no optimum."""
        rewrite, module = tour.rewrite, tour.rewrite.module
        nodes = {stop.customer: stop.node for stop in network.stops}
        most = max([self.pipes[flow].most for flow in self.heads])
        amounts = [self._amount(nodes[customer]) for customer in range(tour.customers)]
        inflows: list[Term] = [module.fresh("inflow", Type.INT, Domain.between(0, most)) for _ in amounts]
        cells = (*inflows, *[0] * tour.routes)
        for customer, amount in enumerate(amounts):
            onward = rewrite.value(ELEMENT, tour.successors[customer], 0, cells)
            rewrite.require(EQ, Sum.of([(1, inflows[customer]), (-1, onward)], -amount))
        for flow in self.flows:
            pipe = self.pipes[flow]
            flow.domain &= Domain.between(0, pipe.most)
            head = network.arcs[pipe.arc].head
            rewrite.state(flow, TIMES, pipe.arc, 0 if head == DEPOT else inflows[head])
            rewrite.remove(pipe.sources)
            module.start.pop(flow, None)
        rewrite.remove(self.sources)
        module.preserve_at_most(Preserves.OPTIMUM)


def _pipes(module: Module, flags: Collection[Var]) -> dict[Var, Pipe]:
    bounds: dict[Var, list[tuple[Var, int, Statement]]] = {}
    for each in constraints(module, LE):
        form: Sum = each.args.form
        if len(form.variables) == 2 and not form.constant and each.role is Role.SOFT:
            (weight, arc), (unit, flow) = sorted(form.items(), key=lambda term: term[1] not in flags)
            if arc in flags and flow not in flags and abs(unit) == 1 and unit * weight < 0:
                bounds.setdefault(flow, []).append((arc, weight, each))
    pipes = {}
    for flow, own in bounds.items():
        limits = [-weight for _, weight, _ in own if weight < 0]
        if limits and len({arc for arc, _, _ in own}) == 1 and flow.domain.low == 0 and not flow.domain.has_holes:
            least = max(0, *[weight for _, weight, _ in own])
            pipes[flow] = Pipe(own[0][0], least, min(flow.domain.high, *limits), [each for _, _, each in own])
    return pipes


def _is_conservation(equation: Statement, pipes: dict[Var, Pipe]) -> bool:
    form: Sum = equation.args.form
    is_plain = equation.role is Role.SOFT and form.constant != 0 and set(form.coefficients) <= {1, -1}
    return is_plain and all([var in pipes for var in form.variables])


def _without_the_depot(balances: dict[Statement, Sum]) -> dict[Hashable, Sum]:
    """Its equation, if there is one, is the sum of the others."""
    depot = min(balances, key=lambda node: balances[node].constant, default=None)
    others: dict[Hashable, Sum] = {node: form for node, form in balances.items() if node is not depot}
    total = Sum.of(
        [term for form in others.values() for term in form.items()], sum(f.constant for f in others.values())
    )
    if depot and (set(total.items()), total.constant) == (set(balances[depot].items()), balances[depot].constant):
        return others
    return {**balances}  # type: ignore[dict-item]
