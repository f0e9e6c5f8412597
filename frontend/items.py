"""FlatZinc's items, as the scanner, the grammar and the JSON reader all give them.

An atom is a name or a literal, kept as its text without spaces: `x`, `q[2]`, `-3`, `1..4`, `{1,3}`, `"a string"`.
`Symbols` gives it a value with one dictionary look-up, which is what makes large files quick to read.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

NAME = r"[^\W\d]\w*|'[^'\n]+'"
STRING = r'"[^"\\\n]*(?:\\.[^"\\\n]*)*"'


class Call(NamedTuple):
    name: str
    args: Sequence[Expression]


Expression = str | Call | list["Expression"]


class Declaration(NamedTuple):
    name: str
    index_set: str | None  # None for a scalar; `int` where the value gives the length
    is_variable: bool
    is_set: bool
    base: str  # `int`, `bool`, `float`, or the atom of a domain
    annotations: Sequence[Expression]
    value: Expression | None


class Constraint(NamedTuple):
    name: str
    args: Sequence[Expression]
    annotations: Sequence[Expression]


class Solve(NamedTuple):
    goal: str
    objective: Expression | None
    annotations: Sequence[Expression]


class Prototype(NamedTuple):
    """A `predicate` item, which tells a solver nothing that it does not know."""

    name: str


Item = Declaration | Constraint | Solve | Prototype
