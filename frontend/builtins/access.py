"""Array access, and if-then-else as a case of it."""

from functools import partial
from typing import Any

from fzncc.frontend.builtins.registry import builtin, check_lengths
from fzncc.frontend.emitter import Emitter
from fzncc.frontend.symbols import Shape
from fzncc.ir.domain import Domain
from fzncc.ir.operation import Operation
from fzncc.ir.ops.access import ELEMENT, ELEMENT2D, LOOKUP, LOOKUP2D
from fzncc.ir.ops.extremes import MAX, MIN
from fzncc.ir.ops.floats import FLOAT_ELEMENT, FLOAT_ELEMENT2D, FLOAT_LOOKUP, FLOAT_LOOKUP2D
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


def _element(emit: Emitter, index: Term, first: int, cells: Cells, result: Any, floats: bool = False) -> None:
    of_constants, of_variables = (FLOAT_LOOKUP, FLOAT_ELEMENT) if floats else (LOOKUP, ELEMENT)
    _access(emit, of_constants if emit.is_constant(cells) else of_variables, index, first, cells, result)


def _element2d(
    emit: Emitter, row: Term, column: Term, top: int, left: int, width: int, cells: Cells, result: Any, floats: bool
) -> None:
    if not cells:
        emit.fail()
        return
    of_constants, of_variables = (FLOAT_LOOKUP2D, FLOAT_ELEMENT2D) if floats else (LOOKUP2D, ELEMENT2D)
    row, column = _inside(emit, row, top, len(cells) // max(width, 1)), _inside(emit, column, left, width)
    emit.equate(result, of_constants if emit.is_constant(cells) else of_variables, row, column, top, left, width, cells)


def _declare_accesses(type: str, cells: Shape, cell: Shape) -> None:
    floats = type == "float"
    builtin(f"array_{type}_element array_var_{type}_element", Shape.VAR_INT, cells, cell)(
        lambda emit, index, array, result: _element(emit, index, 1, array, result, floats)
    )
    builtin(f"{type}_element", Shape.VAR_INT, Shape.INT, cells, cell)(partial(_element, floats=floats))
    origin_and_width = [Shape.INT] * 3
    builtin(f"{type}_element2d", Shape.VAR_INT, Shape.VAR_INT, *origin_and_width, cells, cell)(
        partial(_element2d, floats=floats)
    )


_declare_accesses("int", Shape.VAR_INTS, Shape.VAR_INT)
_declare_accesses("bool", Shape.VAR_BOOLS, Shape.VAR_BOOL)
_declare_accesses("float", Shape.VAR_FLOATS, Shape.VAR_FLOAT)


@builtin("array_set_element array_var_set_element", Shape.VAR_INT, Shape.VAR_SETS, Shape.VAR_SET)
def _set_element(emit: Emitter, index: Term, cells: Cells, result: Any) -> None:
    _access(emit, SET_ELEMENT, index, 1, cells, result)


@builtin("if_then_else_int if_then_else_var_int", Shape.VAR_BOOLS, Shape.VAR_INTS, Shape.VAR_INT)
def _if_then_else(emit: Emitter, conditions: Cells, branches: Cells, result: Any, floats: bool = False) -> None:
    """The branch of the first true condition, as nested accesses into `[else, then]`."""
    check_lengths(conditions=conditions, branches=branches)
    cases = list(zip(conditions, branches, strict=True))
    otherwise = cases.pop()[1] if cases and cases[-1][0] == 1 else result  # with no true condition, it is free
    if not cases:
        emit.require_equal(result, otherwise)
        return
    for condition, branch in reversed(cases[1:]):
        otherwise = emit.value(FLOAT_ELEMENT if floats else ELEMENT, condition, 0, (otherwise, branch))
    if emit.hint is None and isinstance(result, Var) and result.introduced:
        emit.hint = result
    _element(emit, cases[0][0], 0, (otherwise, cases[0][1]), result, floats)


builtin("if_then_else_float if_then_else_var_float", Shape.VAR_BOOLS, Shape.VAR_FLOATS, Shape.VAR_FLOAT)(
    partial(_if_then_else, floats=True)
)
