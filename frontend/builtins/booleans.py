"""Connectives."""

from fzncc.frontend.builtins.integers import comparison
from fzncc.frontend.builtins.registry import builtin
from fzncc.frontend.emitter import Emitter
from fzncc.frontend.symbols import Shape
from fzncc.ir.errors import InputError
from fzncc.ir.operation import Operation
from fzncc.ir.ops.linear import EQ
from fzncc.ir.ops.logic import AND, CLAUSE, XOR
from fzncc.ir.terms import Literals, Sum, Term

TWO_BOOLEANS = (Shape.VAR_BOOL,) * 2

builtin("bool_eq", *TWO_BOOLEANS)(comparison("eq"))
builtin("bool_le", *TWO_BOOLEANS)(lambda emit, a, b: emit.require(CLAUSE, Literals((b,), (a,))))
builtin("bool_ge", *TWO_BOOLEANS)(lambda emit, a, b: emit.require(CLAUSE, Literals((a,), (b,))))
builtin("bool_lt", *TWO_BOOLEANS)(lambda emit, a, b: emit.require(AND, Literals((b,), (a,))))
builtin("bool_gt", *TWO_BOOLEANS)(lambda emit, a, b: emit.require(AND, Literals((a,), (b,))))


@builtin("bool_clause", Shape.VAR_BOOLS, Shape.VAR_BOOLS)
def _clause(emit: Emitter, positive: tuple[Term, ...], negative: tuple[Term, ...]) -> None:
    emit.require(CLAUSE, Literals(positive, negative))


@builtin("bool_not bool_ne", *TWO_BOOLEANS)
@builtin("bool_xor", *TWO_BOOLEANS, with_result=True)
def _differ(emit: Emitter, a: Term, b: Term) -> None:
    if emit.at_root:
        emit.require(EQ, Sum.of(((1, a), (1, b)), -1))  # an equation can define either side
    else:
        emit.require(XOR, Literals((a, b)))


def _declare_over_array(name: str, op: Operation) -> None:
    builtin(name, Shape.VAR_BOOLS, with_result=True)(lambda emit, literals: emit.require(op, Literals(literals)))


_declare_over_array("array_bool_and", AND)
_declare_over_array("array_bool_or", CLAUSE)
_declare_over_array("array_bool_xor", XOR)
builtin("bool_and", *TWO_BOOLEANS, with_result=True)(lambda emit, *pair: emit.require(AND, Literals(pair)))
builtin("bool_or", *TWO_BOOLEANS, with_result=True)(lambda emit, *pair: emit.require(CLAUSE, Literals(pair)))


@builtin("violation", Shape.VAR_BOOL, Shape.INT, Shape.VAR_INT)
def _violation(emit: Emitter, truth: Term, most: int, amount: Term) -> None:
    if most < 1 or not emit.at_root:
        raise InputError("it cannot be reified, and its greatest amount must be at least 1")
    emit.violations.append((emit.line, truth, most, amount))
