"""Constraints on times as clauses over inequalities, however their Boolean structure was written."""

from collections.abc import Sequence
from itertools import product
from math import prod
from typing import NamedTuple

from fzncc.ir.domain import BOOLEANS
from fzncc.ir.evaluate import compute
from fzncc.ir.ops.linear import EQ, LE, NE
from fzncc.ir.ops.logic import AND, CLAUSE, IN
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Literals, Sum, Term
from fzncc.passes.analysis.forms import form_of, negation
from fzncc.passes.schedules.timeline import Timeline

DEEPEST = 8
MOST_CLAUSES = 8  # that distributing a disjunction over conjunctions may make


class Literal(NamedTuple):
    term: Term
    wanted: bool


Clause = Sequence[Literal | Sum]
"""A form stands for `form <= 0`."""


def clauses_of(statement: Statement, timeline: Timeline) -> list[Clause]:
    """Exactly what a constraint on times says, or none if that cannot be put so."""
    if statement.role not in (Role.SOFT, Role.GUARD) or timeline.timed.isdisjoint(statement.inputs):
        return []
    return (statement.must_hold and _predicate(statement, True, timeline, DEEPEST)) or []


def _literal(literal: Literal, timeline: Timeline, depth: int) -> list[Clause]:
    definition = timeline.definition(literal.term) if depth else None
    return (definition and _predicate(definition, literal.wanted, timeline, depth - 1)) or [[literal]]


def _signed(literals: Literals, wanted: bool) -> list[Literal]:
    return [Literal(x, wanted) for x in literals.positive] + [Literal(x, not wanted) for x in literals.negative]


def _either(parts: list[list[Clause]]) -> list[Clause] | None:
    if prod(map(len, parts)) > MOST_CLAUSES:
        return None
    return [[atom for clause in chosen for atom in clause] for chosen in product(*parts)]


def _predicate(statement: Statement, wanted: bool, timeline: Timeline, depth: int) -> list[Clause] | None:
    op, args = statement.op, statement.args
    is_connective = op is CLAUSE or op is AND
    if not is_connective and len(statement.inputs) <= 2 and all(x.domain == BOOLEANS for x in statement.inputs):
        return _truth_table(statement, wanted, timeline, depth)
    if op is LE:
        return [[args.form if wanted else negation(args.form)]]
    if op is (EQ if wanted else NE):
        return [[args.form], [args.form.scaled(-1)]]
    if op is IN and not args.values.has_holes:
        window = args.values
        early, late = form_of(args.x).scaled(-1).shifted(window.low), form_of(args.x).shifted(-window.high)
        return [[early], [late]] if wanted else [[negation(early), negation(late)]]
    if is_connective:
        parts = [_literal(literal, timeline, depth) for literal in _signed(args.literals, wanted)]
        return _either(parts) if (op is CLAUSE) == wanted else [clause for part in parts for clause in part]
    return None


def _truth_table(statement: Statement, wanted: bool, timeline: Timeline, depth: int) -> list[Clause] | None:
    """One clause against each assignment that gives the other truth."""
    clauses: list[Clause] = []
    variables = list(dict.fromkeys(statement.inputs))
    for values in product((0, 1), repeat=len(variables)):
        assignment = dict(zip(variables, values, strict=True))
        if list(compute(statement, assignment) or ()) != [int(wanted)]:
            against = _either([_literal(Literal(x, not value), timeline, depth) for x, value in assignment.items()])
            if against is None:
                return None
            clauses += against
    return clauses
