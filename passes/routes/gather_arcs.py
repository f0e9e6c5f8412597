"""Gathers `next[i] = j -> t[j] >= t[i] + d[i, j]` for all `j` into one statement on `t[next[i]]`.

A consequence that is a conjunction is split first, so that each quantity stands alone.
"""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from fzncc.ir.domain import Domain
from fzncc.ir.module import Module
from fzncc.ir.ops.access import ELEMENT, LOOKUP
from fzncc.ir.ops.linear import EQ, LE, NE
from fzncc.ir.ops.logic import AND, CLAUSE, IN
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Literals, Sum, Term, Var
from fzncc.passes.analysis.cycles import components_in_order
from fzncc.passes.editing import Rewrite
from fzncc.passes.routes.links import Links, find_permutations, find_tours

Truths = dict[Term, Statement]  # what each reified Boolean stands for


class Arc(NamedTuple):
    """The clause says that the comparison holds if the node's link names the other."""

    node: int
    other: int
    comparison: Statement
    clause: Statement


def run(module: Module) -> None:
    views = [links for tour in find_tours(module) for links in tour.directions]
    views += [links for _, links in find_permutations(module) if all(links.terms != view.terms for view in views)]
    places = {links.terms[node]: (number, node) for number, links in enumerate(views) for node in links.free_nodes}
    truths: Truths = {s.outputs[0]: s for s in module.statements if s.op.is_predicate and s.outputs} if places else {}
    tests = {truth: s for truth, s in truths.items() if len(s.inputs) == 1 and s.inputs[0] in places}
    if not tests:
        return
    module.statements = [part for statement in module.statements for part in _split(statement, truths, tests)]
    arcs: list[list[Arc]] = [[] for _ in views]
    for clause in module.statements:
        for link, value, comparison in _implication(clause, truths, tests):
            number, node = places[link]
            arcs[number].append(Arc(node, value - views[number].first, comparison, clause))
    rewrite, gathered = Rewrite(module, Role.SOFT), set()
    for links, found in zip(views, arcs, strict=True):
        for group in _by_quantity(found):
            gathered.update(_gather(links, group, rewrite))
    module.statements = [statement for statement in module.statements if statement not in gathered] + rewrite.statements


def _split(clause: Statement, truths: Truths, tests: Truths) -> list[Statement]:
    if clause.op is not CLAUSE or not clause.must_hold:
        return [clause]
    positive, negative = clause.args.literals.sides
    others = [literal for literal in (*positive, *negative) if literal not in tests]
    conjunction = truths.get(others[0]) if len(others) == 1 and others[0] in positive else None
    if conjunction is None or conjunction.op is not AND or conjunction.args.literals.negative:
        return [clause]
    kept = tuple(literal for literal in positive if literal in tests)
    return [
        clause.rewritten(CLAUSE, (Literals((*kept, part), negative),)) for part in conjunction.args.literals.positive
    ]


def _implication(clause: Statement, truths: Truths, tests: Truths) -> Iterator[tuple[Var, int, Statement]]:
    """A link, a value, and a comparison of one or two variables that holds if the link has that value."""
    if clause.op is not CLAUSE or not clause.must_hold or len(clause.inputs) != 2:
        return
    positive, negative = clause.args.literals.sides
    for truth, literal in (clause.inputs, clause.inputs[::-1]):
        test, comparison = tests.get(literal), truths.get(truth)
        if not test or not comparison or truth in tests or truth not in positive or comparison.op not in (EQ, LE):
            continue
        is_difference = comparison.args.form.coefficients in ((1,), (-1,), (1, -1), (-1, 1))
        if (
            is_difference
            and test.op is (EQ if literal in negative else NE)
            and abs(test.args.form.coefficients[0]) == 1
        ):
            yield test.inputs[0], -test.args.form.constant * test.args.form.coefficients[0], comparison


def _by_quantity(arcs: list[Arc]) -> list[list[Arc]]:
    """Arcs of one operation whose comparisons are joined by their variables."""
    joined: dict[Var, list[Var]] = {}
    for arc in arcs:
        for var in arc.comparison.inputs:
            joined.setdefault(var, []).extend(other for other in arc.comparison.inputs if other is not var)
    numbers = {var: number for number, component in enumerate(components_in_order(joined)) for var in component}
    groups: dict[tuple[int, str], list[Arc]] = {}
    for arc in arcs:
        groups.setdefault((numbers.get(arc.comparison.inputs[0], -1), arc.comparison.op.name), []).append(arc)
    return list(groups.values())


def _cells(size: int, arcs: list[Arc]) -> tuple[Term, ...]:
    """A variable belongs to the node that its arcs share. A node with none counts as 0; the steps make up for it."""
    votes: dict[Var, Counter[int]] = {}
    for arc in arcs:
        for var in arc.comparison.inputs:
            votes.setdefault(var, Counter()).update((arc.node, arc.other))
    owners = {counter.most_common(1)[0][0]: var for var, counter in votes.items()}
    return tuple(owners.get(node, 0) for node in range(size))


def _gather(links: Links, arcs: list[Arc], rewrite: Rewrite) -> list[Statement]:
    """Returns the clauses that the new statements stand for."""
    cells, op = _cells(len(links), arcs), arcs[0].comparison.op
    rows: dict[tuple[int, int], dict[int, tuple[int, Statement]]] = {}
    for node, other, comparison, clause in arcs:
        if other != node and 0 <= other < len(links):
            rise = Sum.of([(1, cells[other]), (-1, cells[node])])
            for sign in (1, -1):
                if set(rise.scaled(sign).items()) == set(comparison.args.form.items()):
                    turn = sign if op is EQ else 1
                    rows.setdefault((node, sign * turn), {}).setdefault(
                        other, (turn * comparison.args.form.constant, clause)
                    )
    if 3 * len(rows) < len(links.free_nodes) or sum(map(len, rows.values())) < 2 * len(rows):
        return []
    for (node, sign), row in rows.items():
        link, rewrite.line = links.terms[node], next(iter(row.values()))[1].line
        selected = rewrite.value(ELEMENT, link, links.first, cells)
        gap = rewrite.value(LOOKUP, link, links.first, tuple(row.get(other, (0,))[0] for other in range(len(links))))
        holds = rewrite.value(op, Sum.of([(sign, selected), (-sign, cells[node]), (1, gap)]))
        applies = rewrite.value(IN, link, Domain.of(links.first + other for other in row))
        rewrite.statements.append(Statement(CLAUSE, (Literals((holds,), (applies,)),), line=rewrite.line))
    return [clause for row in rows.values() for _, clause in row.values()]
