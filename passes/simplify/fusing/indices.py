"""Reads an array directly at the variables that its index is computed from."""

from collections.abc import Mapping

from fzncc.ir.ops.access import ELEMENT, ELEMENT2D, LOOKUP, LOOKUP2D, Access, Access1d, access, strided
from fzncc.ir.ops.extremes import MAX, MIN
from fzncc.ir.ops.linear import LE, LINEAR
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Sum, Term, Var
from fzncc.passes.editing import restrict

MOST_COMPOSED_CELLS = 500_000
"""In all the tables that composing makes."""


class IndexFuser:
    def __init__(self, definers: Mapping[Var, Statement]) -> None:
        self.sources = definers
        self._room = MOST_COMPOSED_CELLS

    def fused(self, statement: Statement) -> Statement:
        op = statement.op
        assert isinstance(op, Access)
        if statement.role is not Role.DEF:
            return statement
        for index, values in zip(op.indices(statement.args), op.index_sets(statement.args), strict=True):
            restrict(index, values, statement.line)  # so this stays true of an index that is read no more
        if not isinstance(op, Access1d):
            return self._without_offsets(statement)
        source = self.sources.get(statement.args.index)
        if source and source.op is LINEAR and len(source.inputs) == 1:
            statement = _sliced(statement, source.args.form)
            source = self.sources.get(statement.args.index)
        elif source and source.op is LINEAR and len(source.inputs) == 2:
            return _as_matrix(statement, source.args.form)
        elif source and source.op is LE and statement.op is ELEMENT:
            return _as_extreme(statement, source.args.form)
        if source and statement.op is LOOKUP and source.op in (LOOKUP, LOOKUP2D):
            return self._composed(statement, source)
        return statement

    def _without_offsets(self, statement: Statement) -> Statement:
        args = statement.args
        row, top = self._without_offset(args.row, args.top)
        column, left = self._without_offset(args.column, args.left)
        if row is args.row and column is args.column:
            return statement
        return statement.rewritten(statement.op, args._replace(row=row, column=column, top=top, left=left))

    def _without_offset(self, index: Term, first: int) -> tuple[Term, int]:
        source = self.sources.get(index) if isinstance(index, Var) else None
        if source and source.op is LINEAR and source.args.form.coefficients == (1,):
            return source.inputs[0], first - source.args.form.constant
        return index, first

    def _composed(self, outer: Statement, inner: Statement) -> Statement:
        first, cells, indices = outer.args.first, outer.args.cells, inner.args.cells
        if len(indices) > self._room or not all(0 <= index - first < len(cells) for index in indices):
            self._room -= min(len(indices), self._room)
            return outer
        self._room -= len(indices)
        return outer.rewritten(inner.op, inner.args._replace(cells=tuple([cells[index - first] for index in indices])))


def _sliced(statement: Statement, index: Sum) -> Statement:
    """For the index `step * x + offset`."""
    first, cells = statement.args.first, statement.args.cells
    (step,), (x,), offset = index.coefficients, index.variables, index.constant - first
    near, far = (0, len(cells) - 1) if step > 0 else (len(cells) - 1, 0)
    low, high = max(x.domain.low, -((offset - near) // step)), min(x.domain.high, (far - offset) // step)
    if low > high:
        return statement
    if step == 1 and 2 * (high - low + 1) > len(cells):
        return statement.rewritten(statement.op, (x, -offset, cells))
    return access(statement, x, low, strided(cells, step * low + offset, step, high - low + 1))


def _as_extreme(statement: Statement, condition: Sum) -> Statement:
    """`if a <= b then a else b` is a minimum, whose range is narrower."""
    first, cells = statement.args.first, statement.args.cells
    if first == 0 and len(cells) == 2:
        for op, sign in ((MIN, 1), (MAX, -1)):
            rest = Sum.of([*condition.items(), (-sign, cells[1]), (sign, cells[0])], condition.constant)
            if not rest.variables and rest.constant in (0, 1):
                return statement.rewritten(op, (cells,))
    return statement


def _as_matrix(statement: Statement, index: Sum) -> Statement:
    """For the index `width * row + column + offset`, where the column stays within one row."""
    first, cells = statement.args.first, statement.args.cells
    (unit, column), (width, row) = sorted(index.items(), key=lambda term: term[0])
    if unit != 1 or width < 2 or len(cells) % width:
        return statement
    rows_before, skipped = divmod(column.domain.low + index.constant - first, width)
    left = column.domain.low - skipped
    if column.domain.high >= left + width:
        return statement
    op = ELEMENT2D if statement.op is ELEMENT else LOOKUP2D
    return statement.rewritten(op, (row, column, -rows_before, left, width, cells))
