"""Recognises constraints that the definitions alone make true."""

from collections.abc import Mapping

from fzncc.ir.domain import Domain
from fzncc.ir.evaluate import compute
from fzncc.ir.ops.access import ELEMENT
from fzncc.ir.ops.arithmetic import TIMES
from fzncc.ir.ops.linear import EQ, LINEAR
from fzncc.ir.ops.logic import CLAUSE
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Sum, Term, Var
from fzncc.passes.analysis.meanings import literals_of

MOST_DEPTH = 3
MOST_GROWTH = 16


def always_holds(constraint: Statement, definers: Mapping[Var, Statement]) -> bool:
    if constraint.op is CLAUSE and len(constraint.inputs) == 2:
        return constraint.must_hold and _is_implication(constraint, definers)
    if constraint.op is EQ and constraint.must_hold:
        form = _expanded(constraint.args.form, definers)
        return form is not None and _is_zero(form, definers)
    return False


def _expanded(form: Sum, definers: Mapping[Var, Statement]) -> Sum | None:
    """With no linear definition left in it, unless that takes too many terms."""
    terms = list(form.items())
    most = MOST_GROWTH * len(terms)
    plain: list[tuple[int, Term]] = []
    for coefficient, var in terms:  # grows as it is walked
        definition = definers.get(var)
        if definition is None or definition.op is not LINEAR:
            plain.append((coefficient, var))
        elif len(terms) + len(definition.inputs) > most:
            return None
        else:
            terms += definition.args.form.scaled(coefficient).items()
            plain.append((coefficient, definition.args.form.constant))
    return Sum.of(plain, form.constant)


def _is_zero(form: Sum, definers: Mapping[Var, Statement]) -> bool:
    """As is a balance that follows from the other balances, or `(x = 1) + (x = 2) - 1` for `x` in 1..2."""
    if not form.variables:
        return not form.constant
    tests = [definers.get(var) for var in form.variables]
    source = tests[0].inputs[0] if tests[0] else None
    if source is None or set(form.coefficients) != {-form.constant} or len(tests) != source.domain.size:
        return False
    if not all(
        test and test.op is EQ and test.args.form.coefficients == (1,) and test.inputs == (source,) for test in tests
    ):
        return False
    return Domain.of([-test.args.form.constant for test in tests if test]) == source.domain


def _is_implication(clause: Statement, definers: Mapping[Var, Statement]) -> bool:
    """MiniZinc states of each optional variable that it is present, or its value is 0."""
    literals = literals_of(clause)
    for (switch, sign), (other, truth) in zip(literals, literals[::-1], strict=True):
        test = definers.get(other)
        is_worth_trying = test and len(test.inputs) == 1 and test.inputs[0] in definers
        if is_worth_trying and _value(other, {switch: int(not sign)}, definers, MOST_DEPTH) == truth:
            return True
    return False


def _value(term: Term, known: dict[Var, int], definers: Mapping[Var, Statement], depth: int) -> int | None:
    """If the known values alone decide it."""
    if not isinstance(term, Var):
        return term
    definition = definers.get(term)
    if term in known or definition is None or depth < 0 or definition.op.many_results:
        return known.get(term)
    op, args = definition.op, definition.args
    if op is TIMES:
        return 0 if 0 in [_value(factor, known, definers, depth - 1) for factor in args] else None
    if op is ELEMENT:
        index = _value(args.index, known, definers, depth - 1)
        cell = None if index is None else ELEMENT.evaluate(index, args.first, args.cells)
        return None if cell is None else _value(cell, known, definers, depth - 1)
    source = _value(definition.inputs[0], known, definers, depth - 1) if len(definition.inputs) == 1 else None
    values = None if source is None else compute(definition, {definition.inputs[0]: source})
    return values[0] if values else None
