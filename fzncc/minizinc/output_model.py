"""Recovers the model's names, shapes and index sets from the output model (`.ozn`) that MiniZinc writes.

FlatZinc alone does not have them. MiniZinc 2.10 turns a matrix into a flat array with a made-up name, and every
version merges variables that are equal and drops those that it can fix. The output model says how to undo that:

    array [1..6] of int: X_INTRODUCED_0_;                               % the solver prints this
    array [CLASS,0..2] of int: lesson = array2d(1..2,0..2,X_INTRODUCED_0_);
    int: y = x;
    int: first = 2;

Only declarations that rearrange values are followed. Those that compute something need MiniZinc itself.
"""

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import product
from math import prod
from typing import NamedTuple

from fzncc.frontend.declarations import ANONYMOUS
from fzncc.frontend.literals import integer, integer_set, real
from fzncc.ir.domain import Range
from fzncc.ir.module import Module, Output
from fzncc.ir.terms import FloatTerm, SetTerm, Type, Var

_NAME = r"'[^'\n]+'|[^\W\d]\w*"
_DECLARATION = re.compile(
    rf"^(?:array \[(?P<indices>.*?)\] of )?(?P<type>(?:record|tuple)\(.*?\)|[a-z ]+): (?P<name>{_NAME})"
    r"(?: = (?P<value>.*))?;$",
    re.M,
)
_ANNOTATION = re.compile(r':: ?\w+(\("(\\.|[^"\\])*"\))?')
_RESHAPING = re.compile(r"array\dd\((?P<ranges>(?:-?\d+\.\.-?\d+,)*)(?P<cells>.*)\)")
_PLAIN_LITERAL = re.compile(r"\[[^\[\]|]*\]|\[\|[^\[\]]*\|\]")  # neither a lookup nor a comprehension inside
_CELL = re.compile(r"'[^']*'|\{[^}]*\}|[^,|\[\]]+")
_TYPES = {"int": Type.INT, "bool": Type.BOOL, "set of int": Type.SET, "float": Type.FLOAT}
_BOOLEANS = {"false": 0, "true": 1}

_Cells = tuple[FloatTerm | SetTerm, ...]


class _Declaration(NamedTuple):
    indices: list[str]  # as written, such as `CLASS` and `0..n`; none for a scalar
    type: str
    value: str  # empty if the solver gives it


class OutputModel:
    """The text of an output model, together with the outputs of the FlatZinc that it belongs to."""

    def __init__(self, text: bytes, flat_outputs: Sequence[Output]) -> None:
        self._flat = {output.name: output for output in flat_outputs}
        self._declarations: dict[str, _Declaration] = {}
        for found in _DECLARATION.finditer(text.decode(errors="replace")):
            indices = found["indices"].split(",") if found["indices"] else []
            value = _ANNOTATION.sub("", found["value"] or "")
            self._declarations[found["name"]] = _Declaration(indices, found["type"], value)
        # MiniZinc lists a declaration after those that use it, so this order puts an array before its aliases.
        self._model_names = [name for name in reversed(self._declarations) if not name.startswith(ANONYMOUS)]
        self._reached: dict[str, list[str]] = {}

    def fits(self) -> bool:
        """Whether it declares all that the FlatZinc prints. One from another compilation seldom does."""
        return self._flat.keys() <= self._declarations.keys()

    def outputs(self, variable_names: Collection[str] = ()) -> list[Output]:
        """The outputs as the model declares them. A flat one that no such output covers is kept as it is.

        A variable that MiniZinc has fixed looks like a parameter here, so it is listed only if it is in
        `variable_names`.
        """
        wanted = [name for name in self._model_names if name in variable_names or self._flat_names_in(name)]
        named = [output for output in map(self._output, wanted) if output is not None]
        covered = {flat for output in named for flat in self._flat_names_in(output.name)}
        return named + [output for name, output in self._flat.items() if name not in covered]

    def label(self, module: Module) -> None:
        """Give each anonymous variable that the model prints its name there, such as `lesson[B,0]`."""
        for output in self.outputs():
            if output.name.startswith(ANONYMOUS):
                continue
            for term, label in zip(output.terms, self._cell_names(output), strict=True):
                _set_label(module, term, label, output.name)
        for name in self._model_names:  # what is left: the parts of optional variables, records and tuples
            for flat in self._flat_names_in(name):
                for term in self._flat[flat].terms:
                    if isinstance(term, Var) and term.name.startswith(ANONYMOUS):
                        module.labels.setdefault(term, name)

    def index_set_names(self, output: Output) -> list[str]:
        """Such as `["CLASS", "0..2"]`: an enum by its name, and any other index set by its bounds."""
        return [
            written if self._enum_members(written, bounds) else "{}..{}".format(*bounds)
            for written, bounds in self._axes(output)
        ]

    def _axes(self, output: Output) -> Iterator[tuple[str, Range]]:
        declaration = self._declarations.get(output.name)
        for axis, bounds in enumerate(output.index_sets or ()):
            yield declaration.indices[axis] if declaration and axis < len(declaration.indices) else "", bounds

    def _cell_names(self, output: Output) -> list[str]:
        if output.index_sets is None:
            return [output.name]
        axes = [
            self._enum_members(written, (low, high)) or list(map(str, range(low, high + 1)))
            for written, (low, high) in self._axes(output)
        ]
        return [f"{output.name}[{','.join(index)}]" for index in product(*axes)]

    def _enum_members(self, name: str, bounds: Range) -> list[str]:
        """Empty unless `name` is an enum that lists exactly these members by name."""
        table = self._declarations.get(f"_enum_to_string_0_{name}")
        members = re.findall(r'"([^"]*)"', table.value) if table else []
        return members if bounds == (1, len(members)) else []

    def _flat_names_in(self, name: str) -> list[str]:
        """The FlatZinc outputs that a declaration's value depends on."""
        if name in self._flat:
            return [name]
        if name not in self._reached:
            self._reached[name] = []  # the name of a record's field may be that of the record
            value = self._declarations[name].value if name in self._declarations else ""
            parts = dict.fromkeys(re.findall(_NAME, value))
            self._reached[name] = list(dict.fromkeys(flat for part in parts for flat in self._flat_names_in(part)))
        return self._reached[name]

    def _output(self, name: str) -> Output | None:
        """None if the declaration computes something, or has a type that an output cannot have."""
        if name in self._flat:
            return self._flat[name]
        declaration = self._declarations.get(name)
        if declaration is None or declaration.type not in _TYPES:
            return None
        type = _TYPES[declaration.type]
        reshaping = _RESHAPING.fullmatch(declaration.value)
        cells = self._cells(reshaping["cells"] if reshaping else declaration.value, type)
        if cells is None:
            return None
        if not declaration.indices:
            return Output(name, type, None, cells)
        index_sets = self._index_sets(declaration, len(cells))
        is_whole = prod(max(0, high - low + 1) for low, high in index_sets) == len(cells)
        return Output(name, type, index_sets, cells) if is_whole else None

    def _cells(self, expression: str, type: Type) -> _Cells | None:
        """The values of a name, a constant, or an array literal of those, row by row."""
        if expression.startswith("["):
            if not _PLAIN_LITERAL.fullmatch(expression):
                return None
            parts = [self._cells(cell, type) for cell in _CELL.findall(expression)]
            scalars = [part[0] for part in parts if part is not None and len(part) == 1]
            return tuple(scalars) if len(scalars) == len(parts) else None
        if expression in self._declarations:
            output = self._output(expression)
            return output.terms if output and output.type is type else None
        constant = _constant(expression, type)
        return None if constant is None else (constant,)

    def _index_sets(self, declaration: _Declaration, length: int) -> tuple[Range, ...]:
        """The value shows them. The declared ones may be `int`, or any expression."""
        value = declaration.value
        if reshaping := _RESHAPING.fullmatch(value):
            bounds = re.findall(r"(-?\d+)\.\.(-?\d+)", reshaping["ranges"])
            return tuple((int(low), int(high)) for low, high in bounds) or ((1, length),)
        if not value.startswith("["):
            original = self._output(value)
            return (original and original.index_sets) or ()
        if length == 0:
            return ((1, 0),) * len(declaration.indices)
        if value.startswith("[|"):
            rows = value.count("|") - 1
            return (1, rows), (1, length // rows)
        return ((1, length),)


def _constant(text: str, type: Type) -> FloatTerm | SetTerm | None:
    if type is Type.BOOL:
        return _BOOLEANS.get(text)
    if type is Type.FLOAT:
        return real(text)
    return integer_set(text) if type is Type.SET else integer(text)


def _set_label(module: Module, term: FloatTerm | SetTerm, label: str, array: str) -> None:
    """A variable that is in several arrays keeps the name of the first."""
    if isinstance(term, Var) and term.name.startswith(ANONYMOUS):
        known = module.labels.get(term)
        if known is None or known.startswith(f"{array}["):
            module.labels[term] = label
