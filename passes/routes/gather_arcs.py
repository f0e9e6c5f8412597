"""Gathers `next[i] = j -> t[j] >= t[i] + d[i, j]` for all `j` into one statement on `t[next[i]]`.

The implications may be written with a big constant, and several quantities may share one.
"""

from collections import Counter
from typing import NamedTuple

from fzncc.ir.domain import Domain
from fzncc.ir.module import Module
from fzncc.ir.ops.access import ELEMENT, LOOKUP
from fzncc.ir.ops.linear import EQ
from fzncc.ir.ops.logic import CLAUSE, IN
from fzncc.ir.statement import Role
from fzncc.ir.terms import Literals, Sum, Term, Terms, Var
from fzncc.passes.analysis.conditions import conditions_of
from fzncc.passes.analysis.cycles import components_in_order
from fzncc.passes.analysis.implications import Implication, implications_of
from fzncc.passes.editing import Rewrite
from fzncc.passes.routes.links import Links, find_permutations, find_tours
from fzncc.passes.simplify.tidying import apply_and_tidy

DIFFERENCES = (1,), (-1,), (1, -1), (-1, 1)  # the coefficients of a comparison of two cells, of which one may be fixed


class Arc(NamedTuple):
    """The implication holds if the node's link names the other."""

    node: int
    other: int
    implication: Implication


class Step(NamedTuple):
    """`sign * (cell of the other - cell of the node) + gap` is compared with zero."""

    gap: int
    implication: Implication


def run(module: Module) -> None:
    arrays = [links for tour in find_tours(module) for links in tour.directions]
    arrays += [links for _, links in find_permutations(module) if all(links.terms != each.terms for each in arrays)]
    places = {links.terms[node]: (number, node) for number, links in enumerate(arrays) for node in links.free_nodes}
    if not places:
        return
    variables = [link for link in places if isinstance(link, Var)]
    tests = {each.outputs[0] for each in module.uses_of_any(variables) if each.is_reified and len(each.inputs) == 1}
    if not tests:
        return
    arcs: list[list[Arc]] = [[] for _ in arrays]
    ungathered: Counter[object] = Counter()  # for each constraint, how many of its implications
    for implication in implications_of(module, tests):
        ungathered[implication.source] += 1
        subject, values = conditions_of(module).of(implication.conditions[0])
        is_one_arc = len(implication.conditions) == len(subject) == 1 and (subject[0].domain & values).is_fixed
        if is_one_arc and subject[0] in places and implication.form.coefficients in DIFFERENCES:
            number, node = places[subject[0]]
            arcs[number].append(Arc(node, (subject[0].domain & values).low - arrays[number].first, implication))
    rewrite = Rewrite(module, Role.SOFT)
    for links, found in zip(arrays, arcs, strict=True):
        for group in _by_quantity(found):
            for implication in _gather(links, group, rewrite):
                ungathered[implication.source] -= implication.is_whole
                rewrite.remove([] if ungathered[implication.source] else [implication.source])
    apply_and_tidy(rewrite)


def _by_quantity(arcs: list[Arc]) -> list[list[Arc]]:
    """Arcs of one operation whose comparisons are joined by their variables."""
    joined: dict[Var, list[Var]] = {}
    for arc in arcs:
        compared = arc.implication.form.variables
        for var in compared:
            joined.setdefault(var, []).extend(other for other in compared if other is not var)
    numbers = {var: number for number, component in enumerate(components_in_order(joined)) for var in component}
    groups: dict[tuple[int, str], list[Arc]] = {}
    for arc in arcs:
        groups.setdefault((numbers[arc.implication.form.variables[0]], arc.implication.op.name), []).append(arc)
    return list(groups.values())


def _cells(size: int, arcs: list[Arc]) -> Terms:
    """A variable belongs to the node that its arcs share. A node with none counts as 0; the steps make up for it."""
    votes: dict[Var, Counter[int]] = {}
    for arc in arcs:
        for var in arc.implication.form.variables:
            votes.setdefault(var, Counter()).update((arc.node, arc.other))
    owners: dict[int, Term] = {counter.most_common(1)[0][0]: var for var, counter in votes.items()}
    return tuple(owners.get(node, 0) for node in range(size))


def _steps(links: Links, cells: Terms, arcs: list[Arc]) -> dict[tuple[int, int], dict[int, Step]]:
    """By the node and the sign, and then by the other node. An equation is turned so that its sign is 1."""
    steps: dict[tuple[int, int], dict[int, Step]] = {}
    for node, other, implication in arcs:
        if other != node and 0 <= other < len(links):
            rise = Sum.of([(1, cells[other]), (-1, cells[node])])
            for sign in (1, -1):
                if set(rise.scaled(sign).items()) == set(implication.form.items()):
                    turn = sign if implication.op is EQ else 1
                    step = Step(turn * implication.form.constant, implication)
                    steps.setdefault((node, sign * turn), {}).setdefault(other, step)
    return steps


def _gather(links: Links, arcs: list[Arc], rewrite: Rewrite) -> list[Implication]:
    """Returns the implications that the new statements stand for."""
    cells = _cells(len(links), arcs)
    steps = _steps(links, cells, arcs)
    if 3 * len(steps) < len(links.free_nodes) or sum(map(len, steps.values())) < 2 * len(steps):
        return []
    for (node, sign), row in steps.items():
        link, first = links.terms[node], next(iter(row.values())).implication
        rewrite.line = first.source.line
        selected = rewrite.value(ELEMENT, link, links.first, cells)
        gaps = tuple(row[other].gap if other in row else 0 for other in range(len(links)))
        gap = rewrite.value(LOOKUP, link, links.first, gaps)
        holds = rewrite.value(first.op, Sum.of([(sign, selected), (-sign, cells[node]), (1, gap)]))
        applies = rewrite.value(IN, link, Domain.of(links.first + other for other in row))
        rewrite.require(CLAUSE, Literals((holds,), (applies,)))
    return [step.implication for row in steps.values() for step in row.values()]
