"""What names and literals stand for.

There is one table for each FlatZinc type, so that looking an atom up also checks its type.
"""

from __future__ import annotations

from enum import Enum
from typing import Any

from fzncc.frontend.items import Call, Expression
from fzncc.frontend.literals import abbreviated, integer, integer_set, real, real_intervals
from fzncc.ir.domain import UNBOUNDED
from fzncc.ir.errors import InputError
from fzncc.ir.terms import Type

_FLOAT_SET = "set of float"  # the IR has no such type; a value is a list of intervals


class Shape(Enum):
    """A FlatZinc type: what its values are, whether it is an array, and whether it admits variables."""

    INT = (Type.INT, False, False)
    BOOL = (Type.BOOL, False, False)
    SET = (Type.SET, False, False)
    VAR_INT = (Type.INT, False, True)
    VAR_BOOL = (Type.BOOL, False, True)
    VAR_SET = (Type.SET, False, True)
    INTS = (Type.INT, True, False)
    BOOLS = (Type.BOOL, True, False)
    SETS = (Type.SET, True, False)
    VAR_INTS = (Type.INT, True, True)
    VAR_BOOLS = (Type.BOOL, True, True)
    VAR_SETS = (Type.SET, True, True)
    FLOAT = (Type.FLOAT, False, False)
    VAR_FLOAT = (Type.FLOAT, False, True)
    FLOATS = (Type.FLOAT, True, False)
    VAR_FLOATS = (Type.FLOAT, True, True)
    FLOAT_SET = (_FLOAT_SET, False, False)

    def __init__(self, type: Any, is_array: bool, is_variable: bool) -> None:
        self.type, self.is_array, self.is_variable = type, is_array, is_variable

    def __str__(self) -> str:
        base = "set of int" if self.type is Type.SET else self.type if self.type is _FLOAT_SET else self.type.value
        return "array of " * self.is_array + "var " * self.is_variable + base


class AtomTable:
    """The atoms of one type. A literal is added when it is first met."""

    def __init__(self, shape: Shape, symbols: Symbols, cells: AtomTable | None) -> None:
        self.shape, self.symbols, self.cells = shape, symbols, cells
        self.known: dict[str, Any] = {}

    def value(self, expression: Expression) -> Any:
        """A variable, an integer (a Boolean is 0 or 1) or a `Domain`; for an array, a tuple of those."""
        if isinstance(expression, str):
            return self.atom(expression)
        if self.cells is not None and isinstance(expression, list):
            try:
                return tuple([self.cells.atom(cell) for cell in expression])
            except TypeError:  # only an atom can be hashed
                raise InputError(f"expected {self.shape}, found an array that holds an array or a call") from None
        found = f"a call of {expression.name}" if isinstance(expression, Call) else "an array"
        raise InputError(f"expected {self.shape}, found {found}")

    def atom(self, atom: Any) -> Any:
        value = self.known.get(atom)
        return self._add(atom) if value is None else value

    def _add(self, atom: Any) -> Any:
        value = self._whole_floats(atom) if self.shape.is_array else self._literal(atom)
        if value is None:
            raise InputError(self.symbols.why_not(atom, self.shape))
        self.known[atom] = value
        return value

    def _whole_floats(self, atom: Any) -> Any:
        """In JSON, an array of floats that are all whole looks like one of integers."""
        integers = self.symbols[Shape.INTS].known.get(atom) if self.shape.type is Type.FLOAT else None
        return None if integers is None else tuple(map(float, integers))

    def _literal(self, atom: str) -> Any:
        if atom.endswith("]") and self.shape.type is not _FLOAT_SET:
            return self._cell(atom)
        if self.shape.type is Type.BOOL:
            return {"false": 0, "true": 1}.get(atom)
        if self.shape.type is Type.FLOAT:
            return real(atom)
        if self.shape.type is _FLOAT_SET:
            return real_intervals(atom) if ".." in atom or atom.startswith("{") else None
        if self.shape.type is Type.INT and atom.lstrip("+-") == "infinity":
            return -UNBOUNDED if atom[0] == "-" else UNBOUNDED  # MiniZinc's `min` puts it for an absent value
        return integer(atom) if self.shape.type is Type.INT else integer_set(atom)

    def _cell(self, atom: str) -> Any:
        name, _, index = atom[:-1].rpartition("[")
        cells = self.symbols.table(self.shape.type, True, self.shape.is_variable).atom(name)
        position = integer(index)
        if position is None or not 1 <= position <= len(cells):
            raise InputError(f"the index of {atom} is outside 1..{len(cells)}")
        return cells[position - 1]


class Symbols:
    def __init__(self) -> None:
        self._tables: dict[tuple[Type, bool, bool], AtomTable] = {}
        self._declared: dict[str, Shape] = {"true": Shape.BOOL, "false": Shape.BOOL}
        for shape in Shape:
            cells = self.table(shape.type, False, shape.is_variable) if shape.is_array else None
            self._tables[shape.type, shape.is_array, shape.is_variable] = AtomTable(shape, self, cells)

    def table(self, type: Any, is_array: bool, is_variable: bool) -> AtomTable:
        return self._tables[type, is_array, is_variable]

    def __getitem__(self, shape: Shape) -> AtomTable:
        return self.table(shape.type, shape.is_array, shape.is_variable)

    def define(self, name: str, table: AtomTable, value: Any) -> None:
        shape = table.shape
        if name in self._declared:
            raise InputError(f"{name} is declared twice")
        self._declared[name] = shape
        table.known[name] = value
        if shape.is_array and not value:  # in JSON an empty array has no type
            for other in self._tables.values():
                if other.shape.is_array:
                    other.known[name] = value
        elif not shape.is_variable and shape.type is not _FLOAT_SET:
            self.table(shape.type, shape.is_array, True).known[name] = value

    def why_not(self, atom: str, wanted: Shape) -> str:
        shown = abbreviated(atom)
        if atom in self._declared:
            return f"expected {wanted}, found {shown} of type {self._declared[atom]}"
        if atom.isidentifier() or atom.startswith("'"):
            return f"unknown name {shown}"
        return f"expected {wanted}, found {shown}"
