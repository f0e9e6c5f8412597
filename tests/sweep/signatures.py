"""Reads the global constraints of a standard library from its files, so that none can be left out."""

import re
from functools import cache
from typing import NamedTuple

from support.flattening import standard_file

INTERNAL = re.compile(r"^(fzn_|analyse_)|_(total|helper|reif|imp)$|^arg_(sort|m.._weak|val_weak)_")
"""The names that the library keeps for its own use. Other globals call them."""

OPERATORS = """
function var int: max(array[$X] of var opt $$E: xs);
function var int: min(array[$X] of var opt $$E: xs);
function var int: sum(array[int] of var opt int: xs);
function var int: max(var set of int: s);
function var int: min(var set of int: s);
function var set of int: array_union(array[int] of var set of int: xs);
function var set of int: array_intersect(array[int] of var set of int: xs);
"""
"""Functions of the language that are decomposed as globals are."""

_COMMENT = re.compile(r"/\*.*?\*/|%[^\n]*", re.DOTALL)
_DECLARATION = re.compile(r"^\s*(?:predicate|function\s+([^:;]+):)\s*(\w+)\s*\(([^()]*)\)", re.MULTILINE)
_TYPE = re.compile(r"(?:array\s*\[(.*?)\]\s*of\s+)?(var\s+)?(opt\s+)?(set\s+of\s+)?(\S+)")


class Type(NamedTuple):
    """`array[$$I] of var opt int` has the index sets `("$$I",)` and the base `int`."""

    index_sets: tuple[str, ...]
    is_var: bool
    is_opt: bool
    is_set: bool
    base: str

    @staticmethod
    def parse(text):
        index_sets, is_var, is_opt, is_set, base = _TYPE.fullmatch(text.strip()).groups()
        indices = tuple(index.strip() for index in index_sets.split(",")) if index_sets else ()
        return Type(indices, bool(is_var), bool(is_opt), bool(is_set), base)

    def __str__(self):
        array = f"[{','.join(self.index_sets)}]" if self.index_sets else ""
        return array + "var " * self.is_var + "opt " * self.is_opt + "set " * self.is_set + self.base


class Parameter(NamedTuple):
    name: str
    type: Type


class Signature(NamedTuple):
    """One overload. A function's result is its last parameter, named `result`."""

    name: str
    parameters: tuple[Parameter, ...]
    is_function: bool

    @property
    def types(self):
        return [parameter.type for parameter in self.parameters]

    def __str__(self):
        types = list(map(str, self.types))
        result = f" -> {types.pop()}" if self.is_function else ""
        return f"{self.name}({', '.join(types)}){result}"


@cache
def signatures(version):
    """Every overload that `globals.mzn` gives a model, and that takes a variable."""
    texts = [text for name, text in library_files(version).items() if not name.startswith("fzn_")]
    found = {str(signature): signature for text in [*texts, OPERATORS] for signature in declared_in(text)}
    return [
        signature
        for _, signature in sorted(found.items())
        if not INTERNAL.search(signature.name) and any(type.is_var for type in signature.types)
    ]


@cache
def library_files(version):
    """The text of `globals.mzn` and of all that it includes, by name and without comments."""
    texts, waiting = {}, ["globals.mzn"]
    while waiting:
        name = waiting.pop()
        if name not in texts:
            texts[name] = _COMMENT.sub("", standard_file(name, version))
            waiting += includes_of(texts[name])
    return texts


def includes_of(text):
    return re.findall(r'include\s+"(.*?)"', text)


def declared_in(text):
    for result, name, listed in _DECLARATION.findall(re.sub(r"::\s*\w+", "", text)):
        parameters = []
        for declaration in filter(str.strip, re.split(r",(?![^\[]*\])", listed)):
            type_text, parameter = declaration.split("=")[0].split(":")
            parameters.append(Parameter(parameter.strip(), Type.parse(type_text)))
        if result:
            parameters.append(Parameter("result", Type.parse(result)))
        yield Signature(name, tuple(parameters), bool(result))
