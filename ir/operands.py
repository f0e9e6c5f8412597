"""Turns the values on a line of IR text into an operation's arguments, as its signature asks."""

from typing import Any

from fzncc.ir.domain import EMPTY, Domain
from fzncc.ir.errors import InputError
from fzncc.ir.grammar import Form, Negation, Reference, Table
from fzncc.ir.operation import Kind, Operation
from fzncc.ir.printer import SPREAD_KINDS, is_comparison
from fzncc.ir.terms import Literals, Sum, Type, Var

_CELL_KINDS = {Kind.TERMS: Kind.TERM, Kind.SET_TERMS: Kind.SET_TERM, Kind.INTS: Kind.INT}
_CELL_KINDS |= {Kind.FLOAT_TERMS: Kind.FLOAT_TERM, Kind.FLOATS: Kind.FLOAT}
_CLASSES: dict[Kind, tuple[type, ...]] = {
    Kind.TERM: (Var, int),
    Kind.SET_TERM: (Var, Domain),
    Kind.INT: (int,),
    Kind.SET: (Domain,),
    Kind.FLOAT_TERM: (Var, int, float),
    Kind.FLOAT: (int, float),
}


class Operands:
    """A variable may be named before the line that declares it, which then gives it its type."""

    def __init__(self) -> None:
        self.variables: dict[str, Var] = {}
        self.undeclared: dict[Var, int] = {}  # with the line that first names it
        self.tables: dict[str, tuple[int, ...]] = {}
        self.line = 0

    def variable(self, name: str) -> Var:
        if name not in self.variables:
            var = self.variables[name] = Var(name, Type.INT, EMPTY)
            self.undeclared[var] = self.line
        return self.variables[name]

    def atom(self, value: Any) -> Any:
        """A variable, an integer or a set, if the value is one."""
        match value:
            case Reference(name) | Form([(1, Reference(name))]):
                return self.variable(name)
            case Form([(number, None)]):
                return number
        return value

    def arguments(self, op: Operation, written: list[tuple[str, Any]]) -> tuple[Any, ...]:
        unnamed: list[Any] = [value for key, value in written if not key]
        if op.kinds and op.kinds[0] in SPREAD_KINDS and next(iter(op.signature)) not in dict(written):
            unnamed = [unnamed]
        elif is_comparison(op) and len(unnamed) == 2 and all(isinstance(side, Form) for side in unnamed):
            unnamed = [Form(unnamed[0].products + [(-c, var) for c, var in unnamed[1].products])]
        if len(unnamed) > len(op.kinds):
            raise InputError(f"{op.name} has too many arguments: it takes {', '.join(op.signature)}")
        given = dict(zip(op.signature, unnamed, strict=False))
        for key, value in written:
            if key in given or (key and key not in op.signature):
                raise InputError(f"{op.name} takes {', '.join(op.signature)}, once each; found {key}")
            if key:
                given[key] = value
        return tuple([self._argument(op, name, given.get(name)) for name in op.signature])

    def _argument(self, op: Operation, name: str, value: Any) -> Any:
        kind = op.signature[name]
        if value is None and kind is Kind.SET:
            return EMPTY
        if value is None and op.is_structure and kind in _CELL_KINDS:
            return ()  # a table without rows
        converted = self._convert(kind, value)
        if converted is None:
            raise InputError(f"{op.name} needs {kind.value} for {name}")
        return converted

    def _convert(self, kind: Kind, value: Any) -> Any:
        """None where the value is not of the kind."""
        if kind in _CLASSES:
            return atom if isinstance(atom := self.atom(value), _CLASSES[kind]) else None
        if kind is Kind.SUM:
            if not isinstance(value, Form) or any(isinstance(c, float) for c, _ in value.products):
                return None
            return Sum.of((c, self.variable(var.name) if var else 1) for c, var in value.products)
        if isinstance(value, Table) and kind in (Kind.INTS, Kind.TERMS, Kind.FLOATS, Kind.FLOAT_TERMS):
            if value.name not in self.tables:
                raise InputError(f"unknown table {value.name}")
            return self.tables[value.name]
        if not isinstance(value, list):
            return None
        if kind is Kind.LITERALS:
            positive = self._convert(Kind.TERMS, [cell for cell in value if not isinstance(cell, Negation)])
            negative = self._convert(Kind.TERMS, [cell.atom for cell in value if isinstance(cell, Negation)])
            return None if positive is None or negative is None else Literals(positive, negative)
        cells = tuple([self._convert(_CELL_KINDS[kind], cell) for cell in value])
        return None if None in cells else cells
