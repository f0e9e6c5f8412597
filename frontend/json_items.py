"""FlatZinc's JSON form, turned into the items that its text form gives."""

import re
from collections.abc import Callable, Iterator
from typing import Any, TypeVar

from fzncc.frontend.items import Call, Constraint, Declaration, Expression, Item, Solve
from fzncc.frontend.json_document import Entry, Located, read_sections
from fzncc.frontend.literals import abbreviated, has_float
from fzncc.ir.errors import InputError

_T = TypeVar("_T")
_JSON_NAMES: dict[type, str] = {dict: "an object", list: "an array", str: "a string"}
_BARE_INFINITY = re.compile(r"(?<=[-\[\s,:])infinity(?=\s*[,\]}])")
_VALUE_TYPES = {"int": "int", "bool": "bool", "float": "float", "set of int": "set"}


def json_items(text: str) -> Iterator[tuple[int, Item]]:
    if "infinity" in text:  # MiniZinc writes that bare, and Python reads it only with a capital
        text = _BARE_INFINITY.sub("Infinity", text)
    return _Translator(read_sections(text)).items()


class _Translator:
    def __init__(self, sections: dict[str, Located]) -> None:
        self.sections = sections
        self.outputs = {_located(line, _name, name): line for line, _, name in self._section("output", list)}
        self.types: dict[str, str] = {}  # of the variables, because an array does not state its own

    def items(self) -> Iterator[tuple[int, Item]]:
        variables, arrays = self._section("variables", dict), self._section("arrays", dict)
        aliases = [entry for entry in variables if isinstance(entry.value, dict) and "rhs" in entry.value]
        plain = [entry for entry in variables if not isinstance(entry.value, dict) or "rhs" not in entry.value]
        for entries, translate in ((plain + _sources_first(aliases), self._variable), (arrays, self._array)):
            for line, name, fields in entries:
                yield line, _located(line, translate, name, fields)
        declared = {entry.key for entry in variables + arrays}
        for name, line in self.outputs.items():
            if name not in declared:
                raise InputError(f"unknown name {abbreviated(name)} in the output", line)
        for line, _, fields in self._section("constraints", list):
            yield line, _located(line, _constraint, fields)
        if solve := self.sections.get("solve"):
            fields = {entry.key: entry.value for entry in self._section("solve", dict)}
            yield solve.line, _located(solve.line, _solve, fields)

    def _section(self, name: str, wanted: type) -> list[Entry]:
        section = self.sections.get(name)
        if section and section.type is not wanted:
            raise InputError(f'"{name}" must be {_JSON_NAMES[wanted]}', section.line)
        return section.entries if section else []

    def _variable(self, name: str, fields: Any) -> Declaration:
        type = _VALUE_TYPES.get(_field(fields, "type", str))
        if type is None:
            raise InputError(f"{name} has the unknown type {abbreviated(repr(fields['type']))}")
        self.types[_name(name)] = type
        base = "int" if type == "set" else type
        if base != "bool" and "domain" in fields:
            base = _set(fields["domain"], as_floats=type == "float")
        flags = {"var_is_introduced": fields.get("introduced") is True, "output_var": name in self.outputs}
        value = _expression(fields["rhs"]) if "rhs" in fields else None
        annotations: list[Expression] = [flag for flag in flags if flags[flag]]
        if "ann" in fields:
            annotations += _annotations(fields)
        return Declaration(name, None, True, type == "set", base, annotations, value)

    def _array(self, name: str, fields: Any) -> Declaration:
        cells = [_expression(cell) for cell in _field(fields, "a", list)]
        atoms = [cell for cell in cells if isinstance(cell, str)]
        type = self._type_of(atoms[0]) if atoms else "int"
        if type == "int" and any(self._type_of(atom) == "float" for atom in atoms):  # JSON may write 2.0 as 2
            type = "float"
        annotations = _annotations(fields) + ["var_is_introduced"] * (fields.get("introduced") is True)
        if name in self.outputs:
            annotations.append(Call("output_array", [[f"1..{len(cells)}"]]))
        is_variable = not self.types.keys().isdisjoint(atoms)
        base = "int" if type == "set" else type
        return Declaration(_name(name), "int", is_variable, type == "set", base, annotations, cells)

    def _type_of(self, atom: str) -> str:
        if atom in self.types:
            return self.types[atom]
        return "bool" if atom in ("true", "false") else "float" if has_float(atom) else "set" if "{" in atom else "int"


def _located(line: int, translate: Callable[..., _T], *args: Any) -> _T:
    try:
        return translate(*args)
    except InputError as error:
        raise InputError(error.cause, line) from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply", line) from None


def _sources_first(aliases: list[Entry]) -> list[Entry]:
    """An object's keys have no order, so an alias may stand before the alias that it names."""
    waiting = {entry.key: entry for entry in reversed(aliases)}
    ordered: list[Entry] = []
    seen = set()
    for entry in aliases:
        if entry.key in seen:  # declared twice, which the builder reports
            ordered.append(entry)
        seen.add(entry.key)
        chain, name = [], entry.key
        while isinstance(name, str) and name in waiting:
            chain.append(waiting.pop(name))
            name = chain[-1].value["rhs"]
        ordered += reversed(chain)
    return ordered


def _field(fields: Any, key: str, wanted: type[_T], default: _T | None = None) -> _T:
    if not isinstance(fields, dict):
        raise InputError(f'expected an object with "{key}"')
    value = fields.get(key, default)
    if not isinstance(value, wanted):
        raise InputError(f'"{key}" must be {_JSON_NAMES[wanted]}')
    return value


def _name(name: Any) -> str:
    if not isinstance(name, str) or not (name.isidentifier() or (name[:1] == name[-1:] == "'" and name.isprintable())):
        raise InputError(f"{abbreviated(repr(name))} is not a name")
    return name


def _constraint(fields: Any) -> Constraint:
    name, args, annotations = _field(fields, "id", str), _field(fields, "args", list), _annotations(fields)
    if "defines" in fields:
        annotations.append(Call("defines_var", [_expression(fields["defines"])]))
    return Constraint(name, [_expression(arg) for arg in args], annotations)


def _solve(fields: Any) -> Solve:
    method = _field(fields, "method", str)
    if method not in ("satisfy", "minimize", "maximize"):
        raise InputError(f"unknown method {abbreviated(method)}")
    if method != "satisfy" and "objective" not in fields:
        raise InputError(f"there is no objective to {method}")
    return Solve(method, None if method == "satisfy" else _expression(fields["objective"]), _annotations(fields))


def _annotations(fields: Any) -> list[Expression]:
    return [_expression(annotation) for annotation in _field(fields, "ann", list, [])]


def _expression(value: Any) -> Expression:
    match value:
        case str():
            return _name(value)
        case bool():
            return "true" if value else "false"
        case int() | float():
            return _number(value)
        case list():
            return [_expression(cell) for cell in value]
        case {"set": ranges}:
            return _set(ranges)
        case {"string": str(text)}:
            return f'"{text}"'
        case {"id": str(name)}:
            return Call(name, [_expression(arg) for arg in _field(value, "args", list, [])])
    raise InputError(f"{abbreviated(repr(value))} is not a FlatZinc value")


def _number(value: float) -> str:
    return repr(value).replace("inf", "infinity")


def _set(ranges: Any, as_floats: bool = False) -> str:
    if not isinstance(ranges, list) or not all(map(_is_range, ranges)):
        raise InputError("a set must be an array of [low, high] pairs of numbers")
    if as_floats:  # JSON may write 2.0 as 2
        ranges = [[_number(float(end)) for end in ends] for ends in ranges or [[1, 0]]]
    return "{" + ",".join([f"{low}..{high}" for low, high in ranges]) + "}"


def _is_range(pair: Any) -> bool:
    return isinstance(pair, list) and len(pair) == 2 and {int, float}.issuperset(map(type, pair))
