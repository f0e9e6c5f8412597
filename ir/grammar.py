"""The grammar of one line of the IR's text. It knows no operation. Slow to import, so imported on demand."""

import json
from functools import cache
from typing import Any, NamedTuple

from lark import Lark, Token, Transformer, UnexpectedInput, v_args

from fzncc.ir.domain import Domain
from fzncc.ir.errors import InputError
from fzncc.ir.syntax_errors import syntax_error
from fzncc.ir.terms import Interval

GRAMMAR = r"""
?line: "preserves" WORD                                      -> preserves
     | "passes" WORD ("," WORD)*                             -> passes
     | "contradiction" STRING                                -> contradiction
     | "table" TABLE "=" "[" _list{number} "]"               -> table
     | "var" declaration [level]                             -> var
     | ROLE [results "="] call [level] [hint] [place]        -> statement
     | "|" NAME [LABEL] _list{field}                         -> row
     | "satisfy"                                             -> satisfy
     | GOAL sum                                              -> optimize
     | "unscaled" atom "," "unit=" number "," "error=" number -> unscaled
     | "output" NAME ":" TYPE "=" (atom | array)             -> output
     | MARK _list{VARIABLE}                                  -> mark
     | "branching" integer STRING STRING _list{VARIABLE}     -> branching
     | "start" _list{assignment}                             -> start
     | "option" STRING "=" (STRING | integer)                -> option
     | "source" place STRING                                 -> source
     | "remark" place STRING ["advice" STRING] [TENTATIVE]   -> remark

declaration: VARIABLE ":" TYPE [SET | INTERVAL] [STRING] [AUX]
?result: declaration | atom
results: result | "[" _list{result} "]"
call: NAME _list{argument} | atom "in" SET -> membership
argument: [KEY] (cell | TABLE | cells)
?cell: sum | SET | "!" atom -> negation
cells: "[" _list{cell} "]"
field: KEY (entry | entries) -> argument
?entry: VARIABLE | integer | NAME -> word
entries: "[" _list{entry} "]"
sum: [SIGN] product (SIGN product)*
product: NUMBER "*" VARIABLE | NUMBER | FLOAT | VARIABLE
?atom: VARIABLE | number | SET
number: [SIGN] (NUMBER | FLOAT) -> integer
integer: [SIGN] NUMBER
array: DIMENSIONS (SET ",")+ "[" atoms "]" ")"
atoms: _list{atom}
assignment: VARIABLE "=" number
?level: "level" NUMBER
?hint: "defines" VARIABLE
?place: "@" NUMBER
_list{x}: (x ("," x)*)?

ROLE: /(soft|guard|def|implicit|implied|structure|recover)\b/
GOAL: "minimize" | "maximize"
MARK: "annotated" | "searched"
TYPE: /(bool|int|set|float)\b/
AUX: "aux"
TENTATIVE: "tentative"
SIGN: "+" | "-"
KEY.2: /[a-z_]\w*=/
NAME: /[^\W\d]\w*|'[^'\n]+'/
LABEL: /-?[0-9][^:=#]*:/
WORD: /[a-z][-a-z0-9_]*/
DIMENSIONS: /array[0-9]+d\(/
VARIABLE: /%('[^'\n]+'|\w)(\w|\.|\[-?[0-9]+\])*/
TABLE: /\$\w+/
STRING: /"([^"\\]|\\.)*"/
NUMBER: /[0-9]{1,400}(?![0-9])/
FLOAT.2: /[0-9]+(\.[0-9]+(e[-+]?[0-9]+)?|e[-+]?[0-9]+)/
INTERVAL.3: /-?/ (FLOAT | "inf") ".." /-?/ (FLOAT | "inf")
_INTEGER: /-?[0-9]{1,400}/
_RANGE: _INTEGER ".." _INTEGER
SET.2: _RANGE | /\{ */ ((_RANGE | _INTEGER) (/ *, */ (_RANGE | _INTEGER))*)? / *\}/

%ignore /[ \t]+/
%ignore /#.*/
"""


class Reference(NamedTuple):
    """A variable's name, without its `%`."""

    name: str


class Declaration(NamedTuple):
    name: str
    type: str
    domain: Domain | Interval | None
    label: str | None
    introduced: bool


class Form(NamedTuple):
    """A linear form as written. A lone variable or number is one too."""

    products: list[tuple[int, Reference | None]]


class Negation(NamedTuple):
    atom: Any


class Table(NamedTuple):
    name: str


@v_args(inline=True)
class _Values(Transformer[Any, Any]):
    """Leaves a line as a tree of plain values."""

    def VARIABLE(self, token: Token) -> Reference:
        return Reference(token[1:])

    def TABLE(self, token: Token) -> Table:
        return Table(str(token))

    def LABEL(self, token: Token) -> str:
        return " ".join(token[:-1].split())

    def word(self, token: Token) -> str:
        return str(token)

    def NUMBER(self, token: Token) -> int:
        return int(token)

    def FLOAT(self, token: Token) -> float:
        return float(token)

    def INTERVAL(self, token: Token) -> Interval:
        low, high = token.split("..")
        return float(low), float(high)

    def STRING(self, token: Token) -> str:
        try:
            return str(json.loads(token).encode().decode())
        except ValueError:
            raise InputError(f"syntax error: {token[:40]} is not a JSON string") from None

    def SET(self, token: Token) -> Domain:
        members = [member.split("..") for member in token.strip("{} ").split(",") if member]
        return Domain.covering((int(bounds[0]), int(bounds[-1])) for bounds in members)

    def integer(self, sign: str | None, number: float) -> float:
        return -number if sign == "-" else number

    def product(self, *factors: Any) -> tuple[Any, Reference | None]:
        first, last = factors[0], factors[-1]
        return first if isinstance(first, int | float) else 1, last if isinstance(last, Reference) else None

    def sum(self, *parts: Any) -> Form:
        return Form([(-c if sign == "-" else c, var) for sign, (c, var) in zip(parts[::2], parts[1::2], strict=True)])

    def negation(self, atom: Any) -> Negation:
        return Negation(atom)

    def declaration(self, var: Reference, type: str, domain: Any, label: str | None, aux: Any) -> Declaration:
        return Declaration(var.name, str(type), domain, label, bool(aux))

    def argument(self, key: str | None, value: Any) -> tuple[str, Any]:
        return key[:-1] if key else "", value

    def call(self, name: str, *arguments: tuple[str, Any]) -> tuple[str, list[tuple[str, Any]]]:
        return str(name), list(arguments)

    def membership(self, x: Any, values: Domain) -> tuple[str, list[tuple[str, Any]]]:
        return "in", [("", x), ("", values)]

    def array(self, _: str, *parts: Any) -> list[Any]:
        return list(parts)

    results = cells = entries = atoms = assignment = lambda _, *values: list(values)


@cache
def _parser() -> Lark:
    return Lark(GRAMMAR, start="line", parser="lalr", transformer=_Values())


def parse_line(text: str, line: int) -> tuple[str, list[Any]]:
    """The name of the line's rule, and its parts."""
    try:
        tree = _parser().parse(text)
    except UnexpectedInput as error:
        raise syntax_error(error, _parser(), line, "end of line") from None
    return str(tree.data), tree.children
