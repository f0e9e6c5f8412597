"""Comparisons, linear constraints and functions of floats."""

from math import inf

from fzncc.frontend.builtins.registry import builtin
from fzncc.frontend.emitter import Emitter, Lowering
from fzncc.frontend.symbols import Shape
from fzncc.ir.domain import Domain
from fzncc.ir.errors import InputError
from fzncc.ir.operation import Operation
from fzncc.ir.ops.access import ELEMENT
from fzncc.ir.ops.float_functions import ELEMENTARY, FLOAT_ABS, FLOAT_DIV, FLOAT_MAX, FLOAT_MIN, FLOAT_POW, FLOAT_TIMES
from fzncc.ir.ops.floats import FLOAT_EQ, FLOAT_FLOOR, FLOAT_LE, FLOAT_LINEAR, FLOAT_LOOKUP, FLOAT_LT, FLOAT_NE
from fzncc.ir.ops.linear import LINEAR
from fzncc.ir.ops.logic import AND, CLAUSE
from fzncc.ir.terms import Floats, FloatTerm, FloatTerms, Interval, Literals, Sum, Term, Type, Var

FLOAT = Shape.VAR_FLOAT

# `x RELATION y` as an operation on `sign * (x - y)`
RELATIONS = {
    "eq": (FLOAT_EQ, 1.0),
    "ne": (FLOAT_NE, 1.0),
    "le": (FLOAT_LE, 1.0),
    "lt": (FLOAT_LT, 1.0),
    "ge": (FLOAT_LE, -1.0),
    "gt": (FLOAT_LT, -1.0),
}


def _compare(emit: Emitter, relation: str, weights: Floats, xs: FloatTerms, bound: FloatTerm) -> None:
    op, sign = RELATIONS[relation]
    if isinstance(bound, Var):
        weights, xs, bound = (*weights, -1.0), (*xs, bound), 0.0
    emit.require(op, xs, weights if sign > 0 else tuple([-weight for weight in weights]), sign * bound + 0.0)


def _declare_comparison(relation: str) -> None:
    builtin(f"float_{relation}", FLOAT, FLOAT)(lambda emit, x, y: _compare(emit, relation, (1.0,), (x,), y))
    linear = builtin(f"float_lin_{relation}", Shape.FLOATS, Shape.VAR_FLOATS, FLOAT)
    linear(lambda emit, *args: _compare(emit, relation, *args))


for _relation in RELATIONS:
    _declare_comparison(_relation)

builtin("int2float", Shape.VAR_INT, FLOAT)(lambda emit, x, y: _compare(emit, "eq", (1.0,), (x,), y))
builtin("float_plus", FLOAT, FLOAT, FLOAT)(lambda emit, x, y, z: _compare(emit, "eq", (1.0, 1.0), (x, y), z))


def _function(op: Operation, is_total: bool) -> Lowering:
    def lower(emit: Emitter, *args: FloatTerm) -> None:
        if not is_total and not emit.at_root:
            raise InputError("it is undefined for some arguments, so it cannot be reified")
        emit.equate(args[-1], op, *args[:-1])

    return lower


builtin("float_abs", FLOAT, FLOAT)(_function(FLOAT_ABS, is_total=True))
builtin("float_times", FLOAT, FLOAT, FLOAT)(_function(FLOAT_TIMES, is_total=True))
for _op in (FLOAT_DIV, FLOAT_POW):
    builtin(_op.name, FLOAT, FLOAT, FLOAT)(_function(_op, is_total=False))
for _name, _op in ELEMENTARY.items():
    builtin(_op.name, FLOAT, FLOAT)(_function(_op, is_total=_name in ("sin", "cos", "atan", "tanh", "asinh")))


def _declare_extreme(name: str, op: Operation) -> None:
    builtin(op.name, FLOAT, FLOAT, FLOAT)(lambda emit, x, y, result: emit.equate(result, op, (x, y)))
    builtin(f"array_float_{name}", FLOAT, Shape.VAR_FLOATS)(lambda emit, result, xs: emit.equate(result, op, xs))


_declare_extreme("maximum", FLOAT_MAX)
_declare_extreme("minimum", FLOAT_MIN)

builtin("float_floor", FLOAT, Shape.VAR_INT)(lambda emit, x, result: emit.equate(result, FLOAT_FLOOR, x))


@builtin("float_ceil", FLOAT, Shape.VAR_INT)
def _ceiling(emit: Emitter, x: FloatTerm, result: Term) -> None:
    below = emit.value(FLOAT_FLOOR, emit.value(FLOAT_LINEAR, (x,), (-1.0,), 0.0))
    emit.equate(result, LINEAR, Sum((-1,), (below,)))


@builtin("float_round", FLOAT, Shape.VAR_INT)
def _round(emit: Emitter, x: FloatTerm, result: Term) -> None:
    """A half goes away from zero."""
    magnitude = emit.value(FLOAT_FLOOR, emit.value(FLOAT_LINEAR, (emit.value(FLOAT_ABS, x),), (1.0,), 0.5))
    negated = emit.value(LINEAR, Sum((-1,), (magnitude,)))
    emit.equate(result, ELEMENT, emit.value(FLOAT_LT, (x,), (1.0,), 0.0), 0, (magnitude, negated))


@builtin("float_set_in", FLOAT, Shape.FLOAT_SET)
def _require_within(emit: Emitter, x: FloatTerm, intervals: list[Interval]) -> None:
    if emit.at_root and len(intervals) > 1 and all(low == high for low, high in intervals):
        # A choice among a few values is an integer decision.
        choice = emit.module.fresh("choice", Type.INT, Domain.between(1, len(intervals)))
        emit.equate(x, FLOAT_LOOKUP, choice, 1, tuple([low for low, _ in intervals]))
        return
    cases = []
    for low, high in intervals:
        sides = [((x,), (sign,), sign * end) for sign, end in ((-1.0, low), (1.0, high)) if abs(end) < inf]
        cases.append(emit.value(AND, Literals(tuple([emit.value(FLOAT_LE, *side) for side in sides]))))
    emit.require(CLAUSE, Literals(tuple(cases)))


builtin("float_in", FLOAT, Shape.FLOAT_SET)(_require_within)
builtin("float_in", FLOAT, Shape.FLOAT, Shape.FLOAT)(lambda emit, x, *ends: _require_within(emit, x, [ends]))


@builtin("float_dom", FLOAT, Shape.FLOATS)
def _domain(emit: Emitter, x: FloatTerm, ends: Floats) -> None:
    if len(ends) % 2:
        raise InputError("the array must hold pairs of a least and a greatest value")
    _require_within(emit, x, list(zip(ends[::2], ends[1::2], strict=True)))


def declare_within(emit: Emitter, x: FloatTerm, intervals: list[Interval]) -> None:
    """For a declared domain. Its hull becomes the variable's interval, and its holes a constraint."""
    if isinstance(x, Var) and intervals:
        low, high = max(x.interval[0], intervals[0][0]), min(x.interval[1], max(high for _, high in intervals))
        if low <= high:
            x.interval = low, high
            if len(intervals) == 1:
                return
    _require_within(emit, x, intervals)
