"""What a Boolean implies of the integers, whether that is written with an arrow or with a big constant."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from fzncc.ir.domain import BOOLEANS
from fzncc.ir.module import Module
from fzncc.ir.operation import Operation
from fzncc.ir.ops.linear import EQ, LE, NE
from fzncc.ir.ops.logic import CLAUSE
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Sum, Var
from fzncc.passes.analysis.forms import negation
from fzncc.passes.analysis.meanings import Literal, Meanings, literals_of, meanings_of

MOST_TERMS = 5  # of a consequence


class Implication(NamedTuple):
    """If any of the conditions is true, then `form <= 0` or `form = 0`."""

    conditions: tuple[Literal, ...]
    op: Operation
    form: Sum
    source: Statement
    # The source says no more than its implications, as long as at most one of the conditions is true. A big constant
    # that is too small says more, and so does one with further Booleans.
    is_whole: bool


def implications_of(module: Module, flags: Collection[Var]) -> Iterator[Implication]:
    """Those whose conditions are among these Booleans, as they are or negated."""
    meanings = meanings_of(module)
    statements: list[Statement] = module.with_op(LE, CLAUSE)
    soft = Role.SOFT
    for statement in statements:
        if statement.must_hold and statement.role is soft:
            if statement.op is LE:
                yield from from_big_constant(statement, flags)
            elif len(statement.inputs) == 2:
                yield from _from_clause(statement, flags, meanings)


def from_big_constant(inequality: Statement, flags: Collection[Var]) -> list[Implication]:
    """The Booleans with the greatest weight are the conditions. Any others are taken at their most lenient."""
    form: Sum = inequality.args.form
    switches: list[tuple[int, Var]] = []
    others: list[tuple[int, Var]] = []
    for term in form.items():
        (switches if term[1] in flags and term[1].domain == BOOLEANS else others).append(term)
        if len(others) > MOST_TERMS:
            return []
    if not switches or not others:
        return []
    big = max([abs(weight) for weight, _ in switches])
    conditions = tuple([(var, weight > 0) for weight, var in switches if abs(weight) == big])
    if len({sign for _, sign in conditions}) > 1:
        return []
    unswitched = Sum.of(others, form.constant + sum([min(weight, 0) for weight, _ in switches]))
    is_whole = len(conditions) == len(switches) and unswitched.bounds()[1] <= 0
    return [Implication(conditions, LE, unswitched.shifted(big), inequality, is_whole)]


def _from_clause(clause: Statement, flags: Collection[Var], meanings: Meanings) -> list[Implication]:
    literals = literals_of(clause)
    found = []
    for excuse, consequence in zip(literals, literals[::-1], strict=True):
        if consequence[0] not in meanings.of or consequence[0] in flags:
            continue
        excuses = [excuse] if excuse[0] in flags else meanings.conjuncts(excuse)
        if all([var in flags for var, _ in excuses]):
            conditions = tuple([(var, not sign) for var, sign in excuses])
            parts = [_comparison(meanings, part) for part in meanings.conjuncts(consequence)]
            found += [Implication(conditions, *part, clause, None not in parts) for part in parts if part]
    return found


def _comparison(meanings: Meanings, literal: Literal) -> tuple[Operation, Sum] | None:
    meaning, sign = meanings.of.get(literal[0]), literal[1]
    if meaning is None or len(meaning.inputs) > MOST_TERMS:
        return None
    if meaning.op is LE:
        return LE, meaning.args.form if sign else negation(meaning.args.form)
    return (EQ, meaning.args.form) if meaning.op is (EQ if sign else NE) else None
