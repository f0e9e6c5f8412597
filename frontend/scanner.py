"""Takes the item shapes that MiniZinc writes, many times faster than the grammar does.

It reports no errors: an item that it cannot take, or whose atoms turn out to mean nothing, goes to the grammar.
"""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from fzncc.frontend.items import STRING, Call, Constraint, Declaration, Expression, Item, Prototype, Solve

_PLAIN = r"""[^;"'%]*"""
_ITEM = re.compile(rf"""(\s*(?:%.*\s*)*)({_PLAIN}(?:(?:{STRING}|'[^'\n]+'|%.*){_PLAIN})*.?)""")

_NAME = r"[A-Za-z_][A-Za-z0-9_]*"
_KEYWORD = r"(?:array|bool|constraint|float|infinity|int|m(?:ax|in)imize|of|predicate|satisfy|set|solve|var)\b"
_NEW_NAME = rf"(?!{_KEYWORD}){_NAME}"  # where no look-up would find a keyword out
_INTEGERS = r"-?[0-9]+(?:\.\.-?[0-9]+)?"
_SET = r"\{(?:-?[0-9]+(?:, ?-?[0-9]+)*)?\}"
_ATOM = rf"{_NAME}|{_INTEGERS}|{_SET}"
_FLAT = rf"\[[-A-Za-z0-9_., ]*\]|{_ATOM}"  # an array's atoms are checked when they are looked up

_ARGUMENT = re.compile(r"\[[^\]]*\]|\{[^}]*\}|[^, ]+")
_FLAT_CONSTRAINT = re.compile(rf"constraint ({_NAME})\(((?:{_FLAT})(?:, ?(?:{_FLAT}))*)\) *(::.*)?;")
_ANY_CONSTRAINT = re.compile(r"constraint (.*);", re.DOTALL)
_DECLARATION = re.compile(
    rf"(?:array ?\[({_INTEGERS})\] of )?(var )?(set of )?(int|bool|-?[0-9]+\.\.-?[0-9]+|{_SET}) ?: *({_NEW_NAME})"
    rf" *(::[^=]*)?(?:= *(?:({_FLAT})|(\[.*\])) *)?;"
)
_SOLVE = re.compile(rf"solve\b\s*(::.*\s)?(?:satisfy|(minimize|maximize) +({_ATOM})) *;", re.DOTALL)
_PARAMETER_TYPE = r"(?:array ?\[int(?:, ?int)*\] of )?(?:var )?(?:set of )?(?:int|bool|float)"
_PARAMETER = rf"{_PARAMETER_TYPE} ?: *{_NEW_NAME}(?: *:: *{_NEW_NAME})*"
_PROTOTYPE = re.compile(rf"predicate ({_NEW_NAME})\({_PARAMETER}(?:, ?{_PARAMETER})*\);")
_HINT = re.compile(rf":: ?defines_var\(({_NEW_NAME})\)")
_TOKEN = re.compile(rf"\s*(?:({_NEW_NAME})\(|({_NEW_NAME}|{_INTEGERS}|{_SET}|{STRING})|(::|\S))")


class _Unusual(Exception):
    """Not a shape that the scanner takes."""


def split_items(text: str) -> Iterator[tuple[int, str]]:
    """Each item's first line and its text. One that is cut short, or has an open quote, lacks its semicolon."""
    line = 1
    for match in _ITEM.finditer(text):
        gap, item = match.groups()
        line += gap.count("\n")
        if item:
            yield line, item
            if "\n" in item:
                line += item.count("\n")


def scan(text: str) -> Item | None:
    try:
        if match := _FLAT_CONSTRAINT.fullmatch(text):
            name, args, annotations = match.groups()
            arguments = [arg if arg[0] not in "[{" else _flat(arg) for arg in _ARGUMENT.findall(args)]
            return Constraint(name, arguments, _annotations(annotations) if annotations else ())
        if match := _DECLARATION.fullmatch(text):
            return _declaration(match)
        return _rare_item(text)
    except _Unusual:
        return None


def _declaration(match: re.Match[str]) -> Declaration:
    index_set, variable, is_set, base, name, annotations, flat, nested = match.groups()
    value = _flat(flat) if flat else _single(nested) if nested else None
    annotations = _annotations(annotations) if annotations else ()
    return Declaration(name, index_set, bool(variable), bool(is_set), base.replace(" ", ""), annotations, value)


def _rare_item(text: str) -> Item | None:
    if match := _ANY_CONSTRAINT.fullmatch(text):
        call, *annotations = _chain(match[1])
        return Constraint(call.name, call.args, tuple(annotations)) if isinstance(call, Call) else None
    if match := _SOLVE.fullmatch(text):
        objective = match[3] and _flat(match[3])
        return Solve(match[2] or "satisfy", objective, _annotations(match[1]) if match[1] else ())
    match = _PROTOTYPE.fullmatch(text)
    return Prototype(match[1]) if match else None


def _flat(text: str) -> Expression:
    text = text.replace(", ", ",")
    if text[0] != "[":
        return text
    return text[1:-1].split(",") if len(text) > 2 else []  # type: ignore[return-value]


def _annotations(text: str) -> Sequence[Expression]:
    match = _HINT.fullmatch(text)
    return (Call("defines_var", [match[1]]),) if match else _other_annotations(text)


@lru_cache(maxsize=64)
def _other_annotations(text: str) -> Sequence[Expression]:
    return tuple(_chain(text[2:]))


def _single(text: str) -> Expression:
    expression, *others = _chain(text)
    if others:
        raise _Unusual
    return expression


def _chain(text: str) -> list[Expression]:
    """Expressions of any depth, with `::` between them."""
    chain: list[Expression] = []
    current, closer, after_value = chain, "", False
    outer: list[tuple[list[Expression], str]] = []
    for called, atom, mark in _TOKEN.findall(text.rstrip()):
        if atom and not after_value:
            current.append(atom.replace(" ", "") if atom[0] == "{" else atom)
            after_value = True
        elif (called or mark == "[") and not after_value:
            inner: list[Expression] = []
            current.append(Call(called, inner) if called else inner)
            outer.append((current, closer))
            current, closer = inner, ")" if called else "]"
        elif outer and mark == closer and (after_value or not current):
            (current, closer), after_value = outer.pop(), True
        elif mark == ("," if outer else "::") and after_value:
            after_value = False
        else:
            raise _Unusual
    if outer or not after_value:
        raise _Unusual
    return chain
