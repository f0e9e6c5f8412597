"""Array access, and if-then-else as a case of it."""

from typing import Any

from fzncc.frontend.builtins.registry import builtin, check_lengths
from fzncc.frontend.emitter import Emitter, Lowering
from fzncc.frontend.symbols import Shape
from fzncc.ir.domain import Domain
from fzncc.ir.operation import Operation
from fzncc.ir.ops.access import ELEMENT, ELEMENT2D, LOOKUP, LOOKUP2D
from fzncc.ir.ops.extremes import MAX, MIN
from fzncc.ir.ops.sets import SET_ELEMENT
from fzncc.ir.terms import Term, Var

Cells = tuple[Any, ...]


def _inside(emit: Emitter, index: Term, first: int, length: int) -> Term:
    """A reified access is false where its index is outside, and then reads the nearest cell."""
    if emit.at_root:
        return index
    last = first + length - 1
    emit.require_in(index, Domain.between(first, last))
    return emit.value(MIN, (emit.value(MAX, (index, first)), last))


def _access(emit: Emitter, op: Operation, index: Term, first: int, cells: Cells, result: Any) -> None:
    if cells:
        emit.equate(result, op, _inside(emit, index, first, len(cells)), first, cells)
    else:
        emit.fail()


def _element(emit: Emitter, index: Term, first: int, cells: Cells, result: Term) -> None:
    _access(emit, LOOKUP if emit.is_constant(cells) else ELEMENT, index, first, cells, result)


def _element2d(
    emit: Emitter, row: Term, column: Term, top: int, left: int, width: int, cells: Cells, result: Term
) -> None:
    if not cells:
        emit.fail()
        return
    row, column = _inside(emit, row, top, len(cells) // max(width, 1)), _inside(emit, column, left, width)
    emit.equate(result, LOOKUP2D if emit.is_constant(cells) else ELEMENT2D, row, column, top, left, width, cells)


def _from_one(lower: Lowering) -> Lowering:
    return lambda emit, index, cells, result: lower(emit, index, 1, cells, result)


for _type, _cells, _cell in (("int", Shape.VAR_INTS, Shape.VAR_INT), ("bool", Shape.VAR_BOOLS, Shape.VAR_BOOL)):
    builtin(f"array_{_type}_element array_var_{_type}_element", Shape.VAR_INT, _cells, _cell)(_from_one(_element))
    builtin(f"{_type}_element", Shape.VAR_INT, Shape.INT, _cells, _cell)(_element)
    builtin(f"{_type}_element2d", Shape.VAR_INT, Shape.VAR_INT, *[Shape.INT] * 3, _cells, _cell)(_element2d)


@builtin("array_set_element array_var_set_element", Shape.VAR_INT, Shape.VAR_SETS, Shape.VAR_SET)
def _set_element(emit: Emitter, index: Term, cells: Cells, result: Any) -> None:
    _access(emit, SET_ELEMENT, index, 1, cells, result)


@builtin("if_then_else_int if_then_else_var_int", Shape.VAR_BOOLS, Shape.VAR_INTS, Shape.VAR_INT)
def _if_then_else(emit: Emitter, conditions: Cells, branches: Cells, result: Term) -> None:
    """The branch of the first true condition, as nested accesses into `[else, then]`."""
    check_lengths(conditions=conditions, branches=branches)
    cases = list(zip(conditions, branches, strict=True))
    otherwise = cases.pop()[1] if cases and cases[-1][0] == 1 else result  # with no true condition, it is free
    if not cases:
        emit.require_equal(result, otherwise)
        return
    for condition, branch in reversed(cases[1:]):
        otherwise = emit.value(ELEMENT, condition, 0, (otherwise, branch))
    if emit.hint is None and isinstance(result, Var) and result.introduced:
        emit.hint = result
    _element(emit, cases[0][0], 0, (otherwise, cases[0][1]), result)
