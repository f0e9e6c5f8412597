"""Finds the classes of a package's modules, so that a new kind needs no line outside its own file."""

from collections.abc import Iterable
from importlib import import_module
from pkgutil import iter_modules
from typing import Any


def gather(package: str, path: Iterable[str]) -> dict[str, Any]:
    """Merge the `KINDS` of the modules, each a dict from an operation's name to its class."""
    kinds: dict[str, Any] = {}
    for module in iter_modules(path):
        kinds |= getattr(import_module(f"{package}.{module.name}"), "KINDS", {})
    return kinds
