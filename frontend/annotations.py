"""What the annotations of the solve item and of constraints say. Those that are unknown or malformed are ignored."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from fzncc.frontend.items import Call, Expression
from fzncc.frontend.symbols import Shape, Symbols
from fzncc.ir.errors import InputError
from fzncc.ir.module import Branching, Module
from fzncc.ir.reals import is_within
from fzncc.ir.terms import Type, Var

_SEARCHES = ("int_search", "bool_search", "set_search", "float_search")

# An `mzn_path` lists the steps by which MiniZinc came to an item. A step is `file|line|column|line|column|what;`.
_PATH_STEP = re.compile(r'(?<![^;"])([^|;"]+)\|([0-9]{1,9})\|')
_PATH_OF_CELL = re.compile(r'"[^;]*\|id\|([^;]+);\|0\|0\|0\|0\|il\|([0-9]{1,9});')


def read_solve_annotations(annotations: Sequence[Expression], symbols: Symbols, module: Module) -> None:
    earlier = set(module.annotated)
    for stage, (name, args) in enumerate(_calls(annotations)):
        if name in _SEARCHES and args:
            variables = _variables(args[0], symbols)
            branching = Branching(stage, *[word for word in args[1:3] if isinstance(word, str) and word.isidentifier()])
            if branching != Branching(stage):
                module.branchings.update([(var, branching) for var in variables if var not in earlier])
            module.annotated += variables
            earlier.update(variables)
        elif name == "fzncc_search" and args:
            module.searched += _variables(args[0], symbols)
        elif name == "warm_start" and len(args) == 2:
            for var, value in zip(_array(args[0], symbols), _array(args[1], symbols), strict=False):
                if isinstance(var, Var) and _may_have(var, value):
                    module.start.setdefault(var, value)
        elif name in ("fzncc_strategy", "fzncc_parameter"):
            module.options.update([_option(name, args, symbols)])
    module.annotated = list(dict.fromkeys(module.annotated))
    module.searched = list(dict.fromkeys(module.searched))


def _may_have(var: Var, value: Any) -> bool:
    if var.type is Type.FLOAT:
        return isinstance(value, int | float) and is_within(value, var.interval)
    return var.type is not Type.SET and isinstance(value, int) and value in var.domain


def source_of(path: str) -> str | None:
    """From an `mzn_path`: the innermost place in the model before it calls into another file."""
    steps = _PATH_STEP.findall(path)
    place = None
    for file, line in steps:
        if file != steps[0][0]:
            break
        if line != "0":
            place = re.split(r"[/\\]", file)[-1] + f":{line}"
    return place


def cell_label_of(annotations: Sequence[Expression]) -> str | None:
    """`x[#3]`, if a variable's `mzn_path` calls it the third cell of the model's array `x`. It gives no index sets."""
    for annotation in annotations:
        match annotation:
            case Call("mzn_path", [str(path)]) if found := _PATH_OF_CELL.match(path):
                return f"{found[1]}[#{int(found[2]) + 1}]"
    return None


def _calls(annotations: Sequence[Expression]) -> Iterator[Call]:
    """Every call at any depth, in the order of the text."""
    pending = list(reversed(annotations))
    while pending:
        expression = pending.pop()
        if isinstance(expression, Call):
            yield expression
            pending += reversed(expression.args)
        elif isinstance(expression, list):
            pending += reversed(expression)


def _array(expression: Expression, symbols: Symbols) -> Sequence[Any]:
    for shape in (Shape.VAR_INTS, Shape.VAR_BOOLS, Shape.VAR_SETS, Shape.VAR_FLOATS):
        with suppress(InputError):
            return symbols[shape].value(expression)  # type: ignore[no-any-return]
    return ()


def _variables(expression: Expression, symbols: Symbols) -> list[Var]:
    return [cell for cell in _array(expression, symbols) if isinstance(cell, Var)]


def _option(annotation: str, args: Sequence[Expression], symbols: Symbols) -> tuple[str, int | str]:
    """These are ours, so a malformed one is an error."""
    match annotation, args:
        case "fzncc_strategy", [str(name)] if name.startswith('"'):
            return "strategy", name[1:-1]
        case "fzncc_parameter", [str(name), value] if name.startswith('"'):
            return name[1:-1], symbols[Shape.INT].value(value)
    raise InputError(f"{annotation} takes a string" + " and an integer" * (annotation == "fzncc_parameter"))
