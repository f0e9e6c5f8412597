"""The plainest way to write a statement that fusing has left with one variable, or with constant literals."""

from fzncc.ir.domain import BOOLEANS
from fzncc.ir.evaluate import compute
from fzncc.ir.ops.linear import EQ, LINEAR
from fzncc.ir.ops.logic import Junction
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Literals, Sum, Type, Var

_LARGEST_STEP = 2**40  # so that a coefficient stays far from overflow


def plain_unary(definition: Statement) -> Statement:
    """Any function of one Boolean is linear, and so a view. A test for a value is written `x = c`."""
    op, source = definition.op, definition.inputs[0]
    if op is not LINEAR and source.domain == BOOLEANS and source.type is Type.BOOL and not op.many_results:
        at_zero, at_one = (compute(definition, {source: value}) for value in (0, 1))
        if at_zero and at_one and max(abs(at_zero[0]), abs(at_one[0])) < _LARGEST_STEP:
            return definition.rewritten(LINEAR, (Sum.of([(at_one[0] - at_zero[0], source)], at_zero[0]),))
    if op is EQ and definition.args.form.coefficients == (-1,):
        return definition.rewritten(EQ, (definition.args.form.scaled(-1),))
    return definition


def without_constant_literals(statement: Statement) -> Statement:
    op = statement.op
    if not isinstance(op, Junction):
        return statement
    if op.truth(statement.args) is not None:
        return statement.rewritten(op, (Literals((op.deciding,)),))
    positive, negative = (
        tuple([term for term in side if isinstance(term, Var)]) for side in statement.args.literals.sides
    )
    return statement.rewritten(op, (Literals(positive, negative),))
