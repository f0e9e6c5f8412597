"""Array access: `lookup` in constants, `element` in variables. The search clamps an index that is outside."""

from collections.abc import Sequence
from typing import Any

from fzncc.ir.domain import Range
from fzncc.ir.operation import Kind, Operation, declare
from fzncc.ir.terms import Term, bounds_of


def reach(index: Term, first: int, length: int) -> slice:
    """The positions that an index can select."""
    low, high = (min(max(bound - first, 0), length - 1) for bound in bounds_of(index))
    return slice(low, high + 1)


class Access(Operation):
    """The cells are the last argument."""

    def hull(self, cells: Sequence[Any]) -> Range:
        if self.kinds[-1] is Kind.INTS:
            return min(cells), max(cells)
        lows, highs = zip(*map(bounds_of, cells), strict=True)
        return min(lows), max(highs)

    def flaw(self, args: tuple[Any, ...]) -> str | None:
        return None if args[-1] else "the array is empty"


class Access1d(Access):
    def evaluate(self, index: int, first: int, cells: Sequence[int]) -> int | None:
        return cells[index - first] if 0 <= index - first < len(cells) else None

    def bounds(self, index: Term, first: int, cells: Sequence[Term]) -> Range:
        return self.hull(cells[reach(index, first, len(cells))])


class Access2d(Access):
    """The cells stand row by row."""

    def evaluate(self, row: int, column: int, top: int, left: int, width: int, cells: Sequence[int]) -> int | None:
        position = (row - top) * width + column - left
        return cells[position] if 0 <= column - left < width and 0 <= position < len(cells) else None

    def bounds(self, row: Term, column: Term, top: int, left: int, width: int, cells: Sequence[Term]) -> Range:
        rows = reach(row, top, len(cells) // width)
        return self.hull(cells[rows.start * width : rows.stop * width])

    def flaw(self, args: tuple[Any, ...]) -> str | None:
        width, cells = args[-2:]
        if width < 1 or len(cells) % width:
            return f"{len(cells)} cells do not make rows of {width}"
        return super().flaw(args)


_INDEX_1D = {"index": Kind.TERM, "first": Kind.INT}
_INDEX_2D = {"row": Kind.TERM, "column": Kind.TERM, "top": Kind.INT, "left": Kind.INT, "width": Kind.INT}


class Lookup(Access1d):
    name = "lookup"
    signature = _INDEX_1D | {"cells": Kind.INTS}


class Element(Access1d):
    name = "element"
    signature = _INDEX_1D | {"cells": Kind.TERMS}


class Lookup2d(Access2d):
    name = "lookup2d"
    signature = _INDEX_2D | {"cells": Kind.INTS}


class Element2d(Access2d):
    name = "element2d"
    signature = _INDEX_2D | {"cells": Kind.TERMS}


LOOKUP = declare(Lookup)
ELEMENT = declare(Element)
LOOKUP2D = declare(Lookup2d)
ELEMENT2D = declare(Element2d)
