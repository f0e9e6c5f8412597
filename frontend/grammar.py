"""The definition of FlatZinc's text, and the source of its syntax errors. Slow to import, so imported on demand."""

from functools import cache
from typing import Any

from lark import Lark, Transformer, UnexpectedInput, v_args

from fzncc.frontend.items import NAME, STRING, Call, Constraint, Declaration, Expression, Item, Prototype, Solve
from fzncc.ir.syntax_errors import syntax_error

GRAMMAR = rf"""
?item: (prototype | declaration | constraint | solve) ";"

prototype: "predicate" NAME "(" _list{{parameter}} ")" annotations
parameter: type ":" NAME annotations
declaration: type ":" NAME annotations ["=" expression]
constraint: "constraint" NAME "(" _list{{expression}} ")" annotations
solve: "solve" annotations (SATISFY | (MINIMIZE | MAXIMIZE) expression)

type: ["array" "[" index_sets "]" "of"] [VAR] [SET "of"] (INT | BOOL | FLOAT | range | set)
index_sets: (INT | range) ("," (INT | range))*

annotations: ("::" expression)*
?expression: atom | range | set | cell | array | call
atom: NAME | NUMBER | STRING
range: NUMBER ".." NUMBER
set: "{{" _list{{NUMBER}} "}}"
cell: NAME "[" NUMBER "]"
array: "[" _list{{expression}} "]"
call: NAME "(" _list{{expression}} ")"
_list{{x}}: (x ("," x)* ","?)?

SATISFY: "satisfy"
MINIMIZE: "minimize"
MAXIMIZE: "maximize"
VAR: "var"
SET: "set"
INT: "int"
BOOL: "bool"
FLOAT: "float"
NAME: /{NAME}/
STRING: /{STRING}/
NUMBER.2: /[-+]?(infinity\b|0x[0-9A-Fa-f]+|0o[0-7]+|[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?)/

%ignore /\s+/
%ignore /%.*/
"""

_Type = tuple[str | None, bool, bool, str]


@v_args(inline=True)
class _Items(Transformer[Any, Item]):
    def prototype(self, name: str, *parameters: object) -> Prototype:
        return Prototype(str(name))

    def declaration(
        self, type: _Type, name: str, annotations: tuple[Expression, ...], value: Expression | None
    ) -> Declaration:
        return Declaration(str(name), *type, annotations, value)

    def constraint(self, name: str, *rest: Any) -> Constraint:
        return Constraint(str(name), list(rest[:-1]), rest[-1])

    def solve(self, annotations: tuple[Expression, ...], goal: str, objective: Expression | None = None) -> Solve:
        return Solve(str(goal), objective, annotations)

    def type(self, index_set: str | None, variable: str | None, is_set: str | None, base: str) -> _Type:
        return index_set, bool(variable), bool(is_set), str(base)

    def index_sets(self, *index_sets: str) -> str:
        return ",".join(index_sets)

    def annotations(self, *annotations: Expression) -> tuple[Expression, ...]:
        return annotations

    def atom(self, token: str) -> str:
        return str(token)

    def range(self, low: str, high: str) -> str:
        return f"{low}..{high}"

    def set(self, *members: str) -> str:
        return "{" + ",".join(members) + "}"

    def cell(self, name: str, index: str) -> str:
        return f"{name}[{index}]"

    def array(self, *cells: Expression) -> list[Expression]:
        return list(cells)

    def call(self, name: str, *args: Expression) -> Call:
        return Call(str(name), list(args))


@cache
def _parser() -> Lark:
    # With the basic lexer a keyword is a whole word, so `varint` is not `var int`.
    return Lark(GRAMMAR, start="item", parser="lalr", lexer="basic", transformer=_Items())


def parse(text: str, line: int) -> Item:
    """The item whose text begins on that line."""
    try:
        return _parser().parse(text)  # type: ignore[return-value]
    except UnexpectedInput as error:
        raise syntax_error(error, _parser(), line) from None
