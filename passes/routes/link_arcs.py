"""Turns a matrix of 0/1 arcs, with one arc into and out of each customer and a growing load or order, into a circuit.

That is how mixed-integer models state tours and routes: `u[i] - u[j] + big * x[i, j] <= big - d[j]`. The growth rules
out every cycle that misses the depot, which gets a copy for each route. All solutions are kept, some in several ways.
"""

from collections.abc import Iterator
from typing import NamedTuple

from fzncc.ir.domain import BOOLEANS, Domain
from fzncc.ir.module import Module
from fzncc.ir.ops.linear import EQ, LE
from fzncc.ir.ops.logic import CLAUSE, IN
from fzncc.ir.ops.permutations import CIRCUIT, INVERSE
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Literals, Sum, Term, Type, Var
from fzncc.passes.analysis.graph import constraints
from fzncc.passes.editing import Rewrite, retire, substituted
from fzncc.passes.routes.links import MOST_NODES

FEWEST_CUSTOMERS = 3

Ends = tuple[Var | None, Var | None]
"""An arc's tail and head, each known by its variable for the load or the order; None is the depot."""


class Growth(NamedTuple):
    """If the flag is true, the head is at least `step` more than the tail."""

    flag: Var
    tail: Var
    head: Var
    step: int
    statement: Statement | None  # that says no more than this


def run(module: Module) -> None:
    if len(module.with_op(EQ)) < 2 * FEWEST_CUSTOMERS:
        return
    counts = [
        s for s in constraints(module, EQ, LE) if len(set(s.args.form.coefficients)) == 1 and _are_flags(s.inputs)
    ]
    degrees = [s for s in counts if s.op is EQ and s.args.form.coefficients[0] == -s.args.form.constant]
    if len(degrees) < 2 * FEWEST_CUSTOMERS:
        return
    flags = {flag for degree in degrees for flag in degree.inputs}
    growths = {growth.flag: growth for growth in _growths(module, flags)}
    network = _Network(degrees, growths)
    if network.is_whole() and all(s.outputs[0] not in network.arcs for s in module.statements if s.outputs):
        _link(module, network, counts)


def _are_flags(variables: tuple[Var, ...]) -> bool:
    return all(var.domain == BOOLEANS for var in variables)


def _growths(module: Module, flags: set[Var]) -> Iterator[Growth]:
    comparisons = {s.outputs[0]: s for s in module.with_op(LE) if s.outputs and len(s.inputs) == 2}
    for statement in constraints(module, LE, CLAUSE) if comparisons else constraints(module, LE):
        if statement.op is LE and len(statement.inputs) in (3, 4):
            form = statement.args.form
            weighted = [(c, var) for c, var in form.items() if var in flags]
            rest = Sum.of([(c, var) for c, var in form.items() if var not in flags], form.constant)
            if not weighted or min(c for c, _ in weighted) < 0:
                continue
            weight, flag = max(weighted, key=lambda term: term[0])
            is_all = len(weighted) == 1 and rest.bounds()[1] <= 0
            yield from _growth(flag, rest.shifted(weight), statement if is_all else None)
        elif statement.op is CLAUSE and tuple(map(len, statement.args.literals.sides)) == (1, 1):
            (truth,), (flag,) = statement.args.literals.sides
            if flag in flags and truth in comparisons:
                yield from _growth(flag, comparisons[truth].args.form, statement)


def _growth(flag: Var, form: Sum, statement: Statement | None) -> Iterator[Growth]:
    if form.coefficients in ((1, -1), (-1, 1)) and form.constant > 0:
        tail, head = form.variables[:: form.coefficients[0]]
        yield Growth(flag, tail, head, form.constant, statement)


class _Network:
    def __init__(self, degrees: list[Statement], growths: dict[Var, Growth]) -> None:
        self.growths = growths
        self.leaving: dict[Var, Statement] = {}
        self.entering: dict[Var, Statement] = {}
        for degree in degrees:
            known = [growths[flag] for flag in degree.inputs if flag in growths]
            tails, heads = {growth.tail for growth in known}, {growth.head for growth in known}
            if len(tails) == 1 and (len(heads) > 1 or known[0].tail not in self.leaving):
                self.leaving.setdefault(known[0].tail, degree)
            elif len(heads) == 1:
                self.entering.setdefault(known[0].head, degree)
        for side, other in ((self.leaving, self.entering), (self.entering, self.leaving)):
            for node in [node for node in side if node not in other]:
                del side[node]  # the depot may have such a variable too
        tail_of = {flag: node for node, degree in self.leaving.items() for flag in degree.inputs}
        head_of = {flag: node for node, degree in self.entering.items() for flag in degree.inputs}
        self.arcs: dict[Var, Ends] = {flag: (tail_of.get(flag), head_of.get(flag)) for flag in tail_of | head_of}

    def is_whole(self) -> bool:
        """Does each flag stand for an arc of its own, and does the value grow on each arc between customers?"""
        if not FEWEST_CUSTOMERS <= len(self.leaving) <= MOST_NODES // 2:
            return False
        for side, degrees in enumerate((self.leaving, self.entering)):
            if any(self.arcs[flag][side] is not node for node, degree in degrees.items() for flag in degree.inputs):
                return False
        inner = [(flag, ends) for flag, ends in self.arcs.items() if None not in ends]
        is_growing = all(flag in self.growths and self.growths[flag][1:3] == ends for flag, ends in inner)
        return is_growing and len(set(self.arcs.values())) == len(self.arcs)

    def route_count(self, counts: list[Statement]) -> tuple[int, bool]:
        """The most routes that the constraints on the depot's arcs allow, and whether there must be that many."""
        sides = [{flag for flag, ends in self.arcs.items() if ends[side] is None} for side in (0, 1)]
        options = [(min(map(len, sides)), False)]
        for statement in counts:
            coefficient, constant = statement.args.form.coefficients[0], statement.args.form.constant
            if set(statement.inputs) in sides and (statement.op is EQ or coefficient > 0):
                options.append((-constant // coefficient, statement.op is EQ))
        return min(options, key=lambda option: (option[0], not option[1]))


def _link(module: Module, network: _Network, counts: list[Statement]) -> None:
    routes, is_exact = network.route_count(counts)
    if routes < 1:
        return
    numbers = {node: number for number, node in enumerate(network.leaving)}
    depots = Domain.between(len(numbers), len(numbers) + routes - 1)
    rewrite = Rewrite(module, Role.SOFT)
    rewrite.line = next(iter(network.leaving.values())).line
    successors = _links(module, network, numbers, depots, 0, is_exact)
    predecessors = _links(module, network, numbers, depots, 1, is_exact) if routes > 1 else ()
    rewrite.statements.append(Statement(CIRCUIT, (successors, 0), line=rewrite.line))
    if predecessors:
        rewrite.statements.append(Statement(INVERSE, (successors, predecessors, 0, 0), line=rewrite.line))
    truths: dict[Var, Term] = {}
    dropped: set[Statement | None] = {*network.leaving.values(), *network.entering.values()}
    for flag, (tail, head) in network.arcs.items():
        if head is None or (tail is None and predecessors):
            link = predecessors[numbers[head]] if head else successors[numbers[tail]]  # type: ignore[index]
            truths[flag] = rewrite.value(IN, link, depots)
            continue
        truths[flag] = rewrite.value(EQ, Sum((1,), (successors[numbers[tail] if tail else -1],), -numbers[head]))
        if tail:
            grows = rewrite.value(LE, Sum((1, -1), (tail, head), network.growths[flag].step))
            rewrite.statements.append(Statement(CLAUSE, (Literals((grows,), (truths[flag],)),), line=rewrite.line))
            dropped.add(network.growths[flag].statement)
    module.statements = substituted([s for s in module.statements if s not in dropped], truths) + rewrite.statements
    retire(module, truths)


def _links(
    module: Module, network: _Network, numbers: dict[Var, int], depots: Domain, side: int, is_exact: bool
) -> tuple[Var, ...]:
    """A successor for each node, or on side 1 a predecessor. An empty route leads from one depot to another."""
    named: dict[Var | None, list[tuple[int, int]]] = {node: [] for node in numbers}
    named[None] = [] if is_exact else [*depots.ranges]
    for ends in network.arcs.values():
        other = ends[1 - side]
        named[ends[side]] += depots.ranges if other is None else [(numbers[other],) * 2]
    nodes = [*numbers, *[None] * depots.size]
    return tuple(module.fresh(("next", "previous")[side], Type.INT, Domain.covering(named[node])) for node in nodes)
