"""What makes one variable or one statement ill-typed, whatever else the module holds."""

from sys import float_info
from typing import Any

from fzncc.ir.domain import BOOLEANS, INTEGERS, Domain
from fzncc.ir.operation import Kind
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Literals, Sum, Type, Var


def has_type(term: Any, type: Type) -> bool:
    """An integer in 0..1 passes for a Boolean, a Boolean for an integer, and an integer for a float."""
    if type is Type.FLOAT:
        return term.type is not Type.SET if isinstance(term, Var) else _is_number(term)
    if type is Type.SET:
        return isinstance(term, Domain) or (isinstance(term, Var) and term.type is Type.SET)
    if isinstance(term, Var):
        return term.type in (Type.INT, Type.BOOL) and (
            type is Type.INT or 0 <= term.domain.low <= term.domain.high <= 1
        )
    return _is_integer(term) and (type is Type.INT or term in (0, 1))


def variable_flaw(var: Var, is_computed: bool) -> str | None:
    if var.type is Type.FLOAT:
        return None if var.interval[0] <= var.interval[1] else "its domain is empty"
    if not var.domain and var.type is not Type.SET:
        return "its domain is empty"
    if var.type is Type.BOOL and not var.domain <= BOOLEANS:
        return "a Boolean must lie in 0..1"
    return None if is_computed or var.domain <= INTEGERS else "its domain is outside the limit of ±(2^63 - 1)"


def statement_flaw(statement: Statement) -> str | None:
    op, args = statement.op, statement.args
    if len(args) != len(op.kinds):
        return f"it takes {len(op.kinds)} arguments, not {len(args)}"
    for (name, kind), arg in zip(op.signature.items(), args, strict=True):
        if not _has_kind(arg, kind):
            return f"{name} must be {kind.value}"
        if kind is Kind.INT and arg not in (BOOLEANS if name == "strict" else INTEGERS):
            return f"{name} must be {'0 or 1' if name == 'strict' else 'a 64-bit integer'}"
    if op.is_structure != (statement.role is Role.STRUCTURE) or (op.is_structure and not statement.must_hold):
        return "its role must be `structure`, with no result" if op.is_structure else "it describes no structure"
    if op.only_recovers and statement.role is not Role.RECOVER:
        return "its role must be `recover`"
    if flaw := op.flaw(args):
        return flaw
    if len(statement.results) != (count := op.result_count(args)):
        return f"it has {count} result{'s' * (count != 1)}, not {len(statement.results)}"
    if not all(has_type(result, op.result_type) for result in statement.results):
        return f"a result must be of type {op.result_type.value}"
    return None


def _is_integer(value: Any) -> bool:
    return type(value) is int  # a `bool` would be printed as a word


def _is_number(value: Any) -> bool:
    return type(value) in (int, float) and abs(value) <= float_info.max


def _all_have_type(terms: Any, type: Type) -> bool:
    return terms.__class__ is tuple and all(has_type(term, type) for term in terms)


def _has_kind(arg: Any, kind: Kind) -> bool:
    match kind:
        case Kind.TERM | Kind.SET_TERM:
            return has_type(arg, Type.INT if kind is Kind.TERM else Type.SET)
        case Kind.TERMS | Kind.SET_TERMS:
            return _all_have_type(arg, Type.INT if kind is Kind.TERMS else Type.SET)
        case Kind.FLOAT_TERM:
            return has_type(arg, Type.FLOAT)
        case Kind.FLOAT_TERMS:
            return _all_have_type(arg, Type.FLOAT)
        case Kind.FLOAT:
            return _is_number(arg)
        case Kind.FLOATS:
            return type(arg) is tuple and all(map(_is_number, arg))
        case Kind.SUM:
            return isinstance(arg, Sum) and _is_normal(arg)
        case Kind.LITERALS:
            return isinstance(arg, Literals) and all(_all_have_type(side, Type.BOOL) for side in arg.sides)
        case Kind.INTS:
            return type(arg) is tuple and {int}.issuperset(map(type, arg))
        case Kind.INT:
            return _is_integer(arg)
        case Kind.SET:
            return isinstance(arg, Domain)


def _is_normal(form: Sum) -> bool:
    return (
        len(form.coefficients) == len(form.variables) == len(set(form.variables))
        and all(form.coefficients)
        and all(map(_is_integer, (*form.coefficients, form.constant)))
        and all(isinstance(var, Var) and has_type(var, Type.INT) for var in form.variables)
    )
