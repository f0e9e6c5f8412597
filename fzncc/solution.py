"""A checked solution, in FlatZinc's output format and as Python values."""

from collections.abc import Callable, Sequence
from math import prod
from typing import Any

from fzncc.ir.domain import Domain
from fzncc.ir.evaluate import Assignment
from fzncc.ir.module import Goal, Output
from fzncc.ir.terms import Type
from fzncc.original import Original


def _set_text(members: Domain) -> str:
    return repr(members) if len(members.ranges) == 1 else "{" + ", ".join(map(str, members)) + "}"


def _float_text(value: float) -> str:
    """The shortest digits that read back to the same value. MiniZinc's output needs a point or an exponent."""
    return repr(float(value) + 0.0)


_TO_TEXT: dict[Type, Callable[[Any], str]] = {
    Type.INT: str,
    Type.BOOL: ("false", "true").__getitem__,
    Type.SET: _set_text,
    Type.FLOAT: _float_text,
}
_TO_PYTHON: dict[Type, Callable[[Any], Any]] = {
    Type.INT: int,
    Type.BOOL: bool,
    Type.SET: frozenset,
    Type.FLOAT: float,
}


class Solution:
    """The values of the output variables. `str` gives them as FlatZinc prints them."""

    objective: int | float | None
    """A `float` only if the model's objective is one, and None for a satisfaction problem."""

    def __init__(self, original: Original, values: Assignment) -> None:
        get: Callable[[Any, Any], Any] = values.get  # a constant stands for itself
        self.objective = None if original.goal is Goal.SATISFY else get(original.objective, original.objective)
        self._cells = [(output, list(map(get, output.terms, output.terms))) for output in original.outputs]
        # Formatted now, as there may be no time for it once a signal has come.
        self._text = "".join([f"{output.name} = {_text(output, cells)};\n" for output, cells in self._cells])

    @property
    def values(self) -> dict[str, Any]:
        """By name: an `int`, `bool`, `float` or `frozenset`, or for an array a list of them, nested by dimension."""
        return {output.name: _python_value(output, cells) for output, cells in self._cells}

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return f"Solution(objective={self.objective}, values={self.values})"


def _text(output: Output, cells: Sequence[Any]) -> str:
    listed = ", ".join(map(_TO_TEXT[output.type], cells))
    if output.index_sets is None:
        return listed
    index_sets = "".join(f"{low}..{high}, " for low, high in output.index_sets)
    return f"array{len(output.index_sets)}d({index_sets}[{listed}])"


def _python_value(output: Output, cells: Sequence[Any]) -> Any:
    converted = list(map(_TO_PYTHON[output.type], cells))
    if output.index_sets is None:
        return converted[0]
    return _nested(converted, [max(0, high - low + 1) for low, high in output.index_sets])


def _nested(cells: list[Any], shape: list[int]) -> list[Any]:
    if len(shape) <= 1:
        return cells
    width = prod(shape[1:])
    return [_nested(cells[row * width : (row + 1) * width], shape[1:]) for row in range(shape[0])]
