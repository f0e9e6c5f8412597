"""Computes variables from their definitions for whole arrays of values at once.

With a column of values for `a` and a row for `b`, a function of the two comes out as a table. Where a definition is
undefined, as for an index outside its array, there is no solution, and the entry means nothing.
"""

from collections.abc import Callable, Mapping
from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fzncc.ir.evaluate import compute
from fzncc.ir.operation import Operation
from fzncc.ir.ops.access import ELEMENT, LOOKUP, LOOKUP2D
from fzncc.ir.ops.arithmetic import ABS, TIMES
from fzncc.ir.ops.extremes import MAX, MIN
from fzncc.ir.ops.linear import LINEAR, Comparison
from fzncc.ir.ops.logic import AND, CLAUSE, IN
from fzncc.ir.ops.tables import once_per_table
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Sum, Term, Var

Table = NDArray[np.int64]
Mask = NDArray[np.bool_]

LARGEST = 2**44  # magnitude of an entry, so that a sum of many thousands still fits 64 bits
LARGEST_SUM = 2**62  # magnitude of any value on the way to an entry
MOST_SINGLE_ENTRIES = 250_000  # of an operation that has no form for arrays, and is computed entry by entry
DEEPEST = 64  # definitions within each other


class _CannotTabulateError(Exception):
    """A variable that was not given has no definition, or the values are too many or too large."""


@once_per_table
def as_array(cells: tuple[int, ...]) -> Table:
    return np.array(cells, np.int64)


def cells_at(cells: tuple[int, ...], places: Table) -> Table:
    return np.asarray(as_array(cells).take(places, mode="clip"))


class Tabulation:
    def __init__(self, definitions: Mapping[Var, Statement], given: Mapping[Var, Table]) -> None:
        self._definitions, self._tables = definitions, dict(given)
        self._depth = 0

    def of(self, form: Sum) -> Table | None:
        """It has an axis for each of the given arrays' axes that it depends on, and broadcasts along the others."""
        self._depth = 0
        try:
            total = self.sum(form)
        except (_CannotTabulateError, OverflowError):
            return None
        return total if _magnitude(total) <= LARGEST else None

    def sum(self, form: Sum) -> Table:
        reach, total = abs(form.constant), np.asarray(form.constant, np.int64)
        for coefficient, var in form.items():
            table = self.term(var)
            reach += abs(coefficient) * (1 + _magnitude(table))
            if reach > LARGEST_SUM:
                raise _CannotTabulateError
            total = total + coefficient * table
        return np.asarray(total)

    def term(self, term: Term) -> Table:
        if not isinstance(term, Var):
            return np.asarray(term, np.int64)
        if term in self._tables:
            return self._tables[term]
        definition = self._definitions.get(term)
        if definition is None or definition.op.many_results or self._depth > DEEPEST:
            raise _CannotTabulateError
        self._depth += 1
        table = np.asarray(self._computed(definition), np.int64)
        self._depth -= 1
        if not definition.op.is_predicate:  # there may be a predicate for every arc, which is too many tables to keep
            self._tables[term] = table
        return table

    def _computed(self, definition: Statement) -> Any:
        op, args = definition.op, definition.args
        if op is LINEAR or isinstance(op, Comparison):
            return definition.op.evaluate(self.sum(args.form))
        if op in _FOR_ARRAYS:
            return _FOR_ARRAYS[op](self.term, args)
        variables = list(dict.fromkeys(definition.inputs))
        tables = np.broadcast_arrays(*map(self.term, variables))
        if not tables or tables[0].size > MOST_SINGLE_ENTRIES:
            raise _CannotTabulateError
        entries = zip(*[table.ravel().tolist() for table in tables], strict=True)
        results = [compute(definition, dict(zip(variables, entry, strict=True))) for entry in entries]
        return np.array([each[0] if each else 0 for each in results], np.int64).reshape(tables[0].shape)


def _magnitude(table: Table) -> int:
    return max(int(table.max()), -int(table.min()))


Values = Callable[[Term], Table]


def _literals(values: Values, args: Any) -> list[Table]:
    return [*map(values, args.literals.positive), *[1 - values(term) for term in args.literals.negative]]


def _element(values: Values, args: Any) -> Any:
    places = np.clip(values(args.index) - args.first, 0, len(args.cells) - 1)
    chosen = np.zeros_like(places)
    for place in np.unique(places).tolist():
        chosen = np.where(places == place, values(args.cells[place]), chosen)
    return chosen


def _product(values: Values, args: Any) -> Table:
    x, y = values(args.x), values(args.y)
    if _magnitude(x) * _magnitude(y) > LARGEST_SUM:
        raise _CannotTabulateError
    return x * y


def _membership(values: Values, args: Any) -> Any:
    x = values(args.x)
    return reduce(np.logical_or, [(low <= x) & (x <= high) for low, high in args.values.ranges], np.False_)


_FOR_ARRAYS: dict[Operation, Callable[[Values, Any], Any]] = {
    LOOKUP: lambda values, args: cells_at(args.cells, values(args.index) - args.first),
    LOOKUP2D: lambda values, args: cells_at(
        args.cells, (values(args.row) - args.top) * args.width + values(args.column) - args.left
    ),
    ELEMENT: _element,
    AND: lambda values, args: reduce(np.minimum, _literals(values, args), np.asarray(1)),
    CLAUSE: lambda values, args: reduce(np.maximum, _literals(values, args), np.asarray(0)),
    IN: _membership,
    MAX: lambda values, args: reduce(np.maximum, map(values, args.xs)),
    MIN: lambda values, args: reduce(np.minimum, map(values, args.xs)),
    ABS: lambda values, args: np.abs(values(args.x)),
    TIMES: _product,
}
