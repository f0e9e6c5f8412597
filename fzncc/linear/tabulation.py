"""Finds the floats that one small integer decides, such as `sqrt(int2float(n))`. They are linear in its one-hot."""

from typing import NamedTuple

from fzncc.ir.evaluate import compute
from fzncc.ir.ops.float_functions import FloatFunction
from fzncc.ir.reals import is_float
from fzncc.ir.statement import Statement
from fzncc.ir.terms import FloatTerm, Var

MOST_TABULATED = 200  # values of the integer


class Table(NamedTuple):
    integer: Var
    values: dict[int, float]  # for each of the integer's at which the float is defined


class Tables:
    def __init__(self, definitions: list[Statement]) -> None:
        self._of_floats: dict[Var, Table] = {}
        if any(isinstance(definition.op, FloatFunction) for definition in definitions):
            for definition in definitions:
                if definition.op.on_floats and is_float(definition.outputs[0]):
                    self._add(definition)

    def of(self, term: FloatTerm) -> Table | None:
        if not isinstance(term, Var):
            return None
        if not is_float(term) and term.domain.size <= MOST_TABULATED:
            return Table(term, {value: value for value in term.domain})
        return self._of_floats.get(term)

    def _add(self, definition: Statement) -> None:
        parts: dict[Var, Table] = {}
        for var in definition.inputs:
            part = self.of(var)
            if part is None or any(part.integer is not other.integer for other in parts.values()):
                return
            parts[var], integer = part, part.integer
        if not parts:
            return
        table = self._of_floats[definition.outputs[0]] = Table(integer, {})
        for value in integer.domain:
            if all(value in part.values for part in parts.values()):
                results = compute(definition, {var: part.values[value] for var, part in parts.items()})
                if results is not None:
                    table.values[value] = results[0]
