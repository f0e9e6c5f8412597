"""Recognises `b or c`, where `c` follows from `not b` by the definitions alone.

MiniZinc states that of each optional variable: it is present, or its value is 0.
"""

from collections.abc import Mapping

from fzncc.ir.evaluate import compute
from fzncc.ir.ops.access import ELEMENT
from fzncc.ir.ops.arithmetic import TIMES
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Term, Var
from fzncc.passes.meanings import literals_of

MOST_DEPTH = 3


def always_holds(clause: Statement, definers: Mapping[Var, Statement]) -> bool:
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
        index = _value(args[0], known, definers, depth - 1)
        cell = None if index is None else ELEMENT.evaluate(index, *args[1:])
        return None if cell is None else _value(cell, known, definers, depth - 1)
    source = _value(definition.inputs[0], known, definers, depth - 1) if len(definition.inputs) == 1 else None
    values = None if source is None else compute(definition, {definition.inputs[0]: source})
    return values[0] if values else None
