"""Comparisons, linear constraints and arithmetic."""

from fzncc.frontend.builtins.registry import builtin, check_lengths, function
from fzncc.frontend.emitter import Emitter, Lowering, difference
from fzncc.frontend.symbols import Shape
from fzncc.ir.operation import Operation
from fzncc.ir.ops.arithmetic import ABS, DIV, MOD, POW, TIMES
from fzncc.ir.ops.extremes import MAX, MIN
from fzncc.ir.ops.linear import EQ, LE, LINEAR, NE
from fzncc.ir.ops.logic import AND, CLAUSE
from fzncc.ir.terms import Literals, Sum, Term, Var, sum_of

THREE_INTEGERS = (Shape.VAR_INT,) * 3

# `x RELATION y` as an operation on `sign * (x - y) + offset`
RELATIONS = {
    "eq": (EQ, 1, 0),
    "ne": (NE, 1, 0),
    "le": (LE, 1, 0),
    "lt": (LE, 1, 1),
    "ge": (LE, -1, 0),
    "gt": (LE, -1, 1),
}


def comparison(relation: str) -> Lowering:
    op, sign, offset = RELATIONS[relation]
    if sign < 0:
        return lambda emit, x, y: emit.require(op, difference(y, x, offset))
    return lambda emit, x, y: emit.require(op, difference(x, y, offset))


def _linear(relation: str) -> Lowering:
    op, sign, offset = RELATIONS[relation]

    def lower(emit: Emitter, coefficients: tuple[int, ...], terms: tuple[Term, ...], total: Term) -> None:
        if len(coefficients) != len(terms):
            check_lengths(coefficients=coefficients, variables=terms)
        form = (
            sum_of((*coefficients, -1), (*terms, total), sign * offset)
            if isinstance(total, Var)
            else sum_of(coefficients, terms, sign * offset - total)
        )
        emit.require(op, form if sign > 0 else form.scaled(-1))

    return lower


for _relation in RELATIONS:
    builtin(f"int_{_relation}", Shape.VAR_INT, Shape.VAR_INT)(comparison(_relation))
    builtin(f"int_lin_{_relation}", Shape.INTS, Shape.VAR_INTS, Shape.VAR_INT)(_linear(_relation))
    builtin(f"bool_lin_{_relation}", Shape.INTS, Shape.VAR_BOOLS, Shape.VAR_INT)(_linear(_relation))

builtin("bool2int", Shape.VAR_BOOL, Shape.VAR_INT)(comparison("eq"))
builtin("int_abs", Shape.VAR_INT, Shape.VAR_INT)(function(ABS))
builtin("int_times", *THREE_INTEGERS)(function(TIMES))


@builtin("int_plus", *THREE_INTEGERS)
def _plus(emit: Emitter, x: Term, y: Term, total: Term) -> None:
    emit.require(EQ, Sum.of(((1, x), (1, y), (-1, total))))


def _declare_extreme(name: str, op: Operation) -> None:
    builtin(f"int_{op.name}", *THREE_INTEGERS)(lambda emit, x, y, result: emit.equate(result, op, (x, y)))
    builtin(f"array_int_{name}", Shape.VAR_INT, Shape.VAR_INTS)(lambda emit, result, xs: emit.equate(result, op, xs))


_declare_extreme("maximum", MAX)
_declare_extreme("minimum", MIN)


def _one_where_undefined(emit: Emitter, zero: Term, undefined: Term) -> Term:
    """Makes a reified partial function total. `undefined` can be true only where `zero` is 0."""
    emit.require(CLAUSE, Literals((), (undefined,)))
    return emit.value(LINEAR, Sum.of(((1, zero), (1, undefined))))


def _division(op: Operation) -> Lowering:
    def lower(emit: Emitter, x: Term, y: Term, result: Term) -> None:
        if not emit.at_root:
            y = _one_where_undefined(emit, y, emit.value(EQ, difference(y, 0)))
        emit.equate(result, op, x, y)

    return lower


builtin("int_div", *THREE_INTEGERS)(_division(DIV))
builtin("int_mod", *THREE_INTEGERS)(_division(MOD))


@builtin("int_pow int_pow_fixed", *THREE_INTEGERS)
def _power(emit: Emitter, x: Term, y: Term, result: Term) -> None:
    if not emit.at_root:
        causes = emit.value(EQ, difference(x, 0)), emit.value(LE, difference(y, -1))
        x = _one_where_undefined(emit, x, emit.value(AND, Literals(causes)))
    emit.equate(result, POW, x, y)
