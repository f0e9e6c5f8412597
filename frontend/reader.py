"""Reads FlatZinc, as text or as JSON."""

import gc
import re

from fzncc.frontend.encoding import decode
from fzncc.frontend.items import Item
from fzncc.frontend.module_builder import ModuleBuilder
from fzncc.frontend.scanner import Scanner
from fzncc.ir.errors import InputError
from fzncc.ir.module import Module
from fzncc.ir.signals import check_signals

_JSON = re.compile(r"\s*\{\s*(\"|\}\s*$|$)")
_MINIZINC = re.compile(
    r'^[ \t]*(include\s*"|output\s*[\["]|enum\s|function\s|constraint\s+(forall|exists|sum)\s*\(\w+ in )', re.M
)


def read(data: bytes, file: str) -> Module:
    return read_text(decode(data, file), file)


def read_text(text: str, file: str) -> Module:
    collecting = gc.isenabled()
    gc.disable()  # nothing that is built here is garbage, and looking for some would double the time
    try:
        builder = ModuleBuilder()
        (_add_json if _JSON.match(text) else _add_text)(builder, text)
        return builder.finish(text.count("\n", 0, len(text) - 1) + 1)
    except InputError as error:
        raise InputError(error.cause + _advice(text, file), error.line, file) from None
    finally:
        if collecting:
            gc.enable()


def _add_text(builder: ModuleBuilder, text: str) -> None:
    scanner: Scanner = Scanner(text)
    while scanner.advance():
        check_signals()  # declarations make no statement, and there may be seconds of them
        builder.add(scanner.scan() or _parse_unusual(scanner.source(), scanner.line), scanner.line)


def _parse_unusual(source: str, line: int) -> Item:
    from fzncc.frontend.grammar import parse

    return parse(source, line)


def _add_json(builder: ModuleBuilder, text: str) -> None:
    from fzncc.frontend.json_items import json_items

    for line, item in json_items(text):
        builder.add(item, line)


def _advice(text: str, file: str) -> str:
    if file.endswith(".mzn") or _MINIZINC.search(text, 0, 100_000):
        return " (this looks like a MiniZinc model, not FlatZinc: run it with `minizinc --solver fzncc`)"
    return ""
