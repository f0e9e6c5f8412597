"""What the free floats must meet so that the integers of an assignment stay right.

A comparison whose truth nothing relies on gives none. In `open \\/ flow <= 0` with `open` true, the flow is free.
"""

from collections.abc import Iterator
from math import inf
from typing import NamedTuple

from fzncc.ir.ops.float_functions import FloatFunction
from fzncc.ir.ops.floats import FLOAT_FLOOR, FloatComparison
from fzncc.ir.ops.logic import Junction
from fzncc.ir.reals import is_float, tolerance
from fzncc.ir.statement import Statement
from fzncc.ir.terms import FloatTerm, Var
from fzncc.linear.model import Model, Values
from fzncc.passes.analysis.meanings import literals_of

STRICT_MARGIN = 0.1  # of the tolerance: far above round-off, and too little to matter to an objective


class Condition(NamedTuple):
    """`sum(weight * x) + constant <= 0`."""

    terms: list[tuple[float, FloatTerm]]
    constant: float

    def excess(self, values: Values) -> float:
        return sum(self.products(values)) + self.constant

    def products(self, values: Values) -> list[float]:
        return [weight * (values[x] if isinstance(x, Var) else x) for weight, x in self.terms]


def conditions_of(model: Model, moving: set[Var], values: Values) -> list[Condition]:
    """`moving` are the floats that may change."""
    unsteady = set(moving)  # and the integers that may change with them
    for definition in model.definitions:
        if not unsteady.isdisjoint(definition.inputs):
            unsteady.update(definition.outputs)
    # A float that moves takes its integers for constants, so those must stay.
    relied_on: set[FloatTerm] = {model.folded.objective}
    conditions: list[Condition] = []
    for statement in [*model.constraints, *reversed(model.definitions)]:
        if unsteady.isdisjoint(statement.inputs):
            continue
        if statement.outputs and is_float(statement.outputs[0]):
            conditions += _bounds(statement, moving)
        elif statement.outputs and relied_on.isdisjoint(statement.outputs) and _may_be_either(statement):
            continue
        elif not moving.isdisjoint(statement.inputs):
            conditions += _keeping_result(statement, values)
        relied_on.update(_reasons(statement, unsteady, values))
    return conditions


def _may_be_either(definition: Statement) -> bool:
    return definition.op.is_predicate and not definition.outputs[0].domain.is_fixed


def _reasons(statement: Statement, unsteady: set[Var], values: Values) -> tuple[Var, ...]:
    """The inputs that give the statement its result. Of a true clause one literal does, and best a steady one."""
    op = statement.op
    if isinstance(op, Junction):
        deciding = [var for var, sign in literals_of(statement) if (values[var] == sign) == bool(op.deciding)]
        if deciding:
            return (min(deciding, key=unsteady.__contains__),)
    return statement.inputs


def _bounds(definition: Statement, moving: set[Var]) -> Iterator[Condition]:
    """Those of the result, and those within which the function is defined."""
    limited = [(definition.outputs[0], definition.outputs[0].interval)]
    if isinstance(definition.op, FloatFunction):
        limited.append((definition.args.x, definition.op.reach))
    for var, interval in limited:
        for sign, end in zip((-1.0, 1.0), interval, strict=True):
            if abs(end) < inf and var in moving:
                yield Condition([(sign, var)], -sign * end)


def _keeping_result(statement: Statement, values: Values) -> Iterator[Condition]:
    op, args, result = statement.op, statement.args, values.get(statement.results[0], statement.results[0])
    if op is FLOAT_FLOOR:
        yield Condition([(-1.0, args.x)], result)
        yield Condition([(1.0, args.x)], STRICT_MARGIN * tolerance(result) - result - 1)
        return
    assert isinstance(op, FloatComparison)
    at_most = Condition(list(zip(args.weights, args.xs, strict=True)), -args.bound)
    signs = op.signs_for(bool(result))
    if signs == (-1, 1):
        signs = (1,) if at_most.excess(values) > 0 else (-1,)
    margin = 0.0 if 0 in signs else STRICT_MARGIN * tolerance(args.bound, *at_most.products(values))
    if 1 not in signs:
        yield Condition(at_most.terms, at_most.constant + margin)
    if -1 not in signs:
        yield Condition([(-weight, x) for weight, x in at_most.terms], margin - at_most.constant)
