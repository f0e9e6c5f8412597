"""Array access: `lookup` in constants, `element` in variables. The search clamps an index that is outside."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from fzncc.ir.domain import Domain, Range
from fzncc.ir.operation import Kind, Narrowing, Operation, declare
from fzncc.ir.ops.linear import equation
from fzncc.ir.ops.logic import membership
from fzncc.ir.ops.tables import once_per_table
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Ints, Sum, Term, Terms, Var, bounds_of, domain_of, union_of

MOST_LISTED_CELLS = 64
"""The image of more cells than this is only their range."""


def reach(index: Term, first: int, length: int) -> Range:
    """The first and last position that an index can select."""
    low, high = bounds_of(index)
    return min(max(low - first, 0), length - 1), min(max(high - first, 0), length - 1)


def access(statement: Statement, index: Term, first: int, cells: tuple[Term, ...]) -> Statement:
    """A lookup or an element, as the cells require, in a statement's place."""
    return statement.rewritten(ELEMENT if _has_variables(cells) else LOOKUP, (index, first, cells))


@once_per_table
def strided(cells: tuple[Term, ...], start: int, step: int, count: int) -> tuple[Term, ...]:
    return cells[start::step][:count] if step != 1 else cells[start : start + count]


@once_per_table
def _has_variables(cells: Sequence[Term]) -> bool:
    return Var in map(type, cells)


def _selected(cells: Sequence[Any], positions: Domain) -> list[Any]:
    return [cell for low, high in positions.ranges for cell in cells[low : high + 1]]


@once_per_table
def _constants_at(cells: Sequence[int], positions: Domain) -> Domain:
    selected = _selected(cells, positions)
    return Domain.of(selected) if len(selected) <= MOST_LISTED_CELLS else Domain.between(min(selected), max(selected))


def _hull(terms: Sequence[Term]) -> Range:
    lows = [term.domain.low if isinstance(term, Var) else term for term in terms]
    highs = [term.domain.high if isinstance(term, Var) else term for term in terms]
    return min(lows), max(highs)


@once_per_table
def _extremes(cells: Sequence[int], low: int, high: int) -> Range:
    part = cells[low : high + 1]
    return min(part), max(part)


@once_per_table
def _slope(cells: Sequence[int]) -> int:
    return 1 if all(a <= b for a, b in pairwise(cells)) else -1 if all(a >= b for a, b in pairwise(cells)) else 0


class Access(Operation):
    """Selects one of the `cells`."""

    def indices(self, args: Any) -> Terms:
        raise NotImplementedError

    def index_sets(self, args: Any) -> list[Domain]:
        raise NotImplementedError

    def positions(self, args: Any) -> Domain:
        """Those of the cells that valid indices can select, and perhaps more."""
        raise NotImplementedError

    def hull(self, cells: Sequence[Any], low: int, high: int) -> Range:
        return _extremes(cells, low, high) if self.signature["cells"] is Kind.INTS else _hull(cells[low : high + 1])

    def flaw(self, args: Any) -> str | None:
        return None if args.cells else "the array is empty"

    def image(self, args: Any) -> Sequence[Domain]:
        if self.signature["cells"] is Kind.INTS:
            return (_constants_at(args.cells, self.positions(args)),)
        selected = _selected(args.cells, self.positions(args))
        return (union_of(selected) if len(selected) <= MOST_LISTED_CELLS else Domain.between(*_hull(selected)),)

    def preconditions(self, statement: Statement) -> Sequence[Statement]:
        indexed = zip(self.indices(statement.args), self.index_sets(statement.args), strict=True)
        return [inside for index, values in indexed for inside in membership(index, values)]

    def slopes(self, args: Any) -> Sequence[int]:
        indices = [0 for index in self.indices(args) if isinstance(index, Var)]
        return (
            indices
            if self.signature["cells"] is Kind.INTS
            else indices + [1 for cell in args.cells if isinstance(cell, Var)]
        )

    def narrow(self, statement: Statement) -> Iterable[Narrowing]:
        return zip(self.indices(statement.args), self.index_sets(statement.args), strict=True)


class Access1d(Access):
    def evaluate(self, index: int, first: int, cells: Sequence[Term]) -> Term | None:
        return cells[index - first] if 0 <= index - first < len(cells) else None

    def bounds(self, index: Term, first: int, cells: Sequence[Term]) -> Range:
        return self.hull(cells, *reach(index, first, len(cells)))

    def indices(self, args: Any) -> Terms:
        return (args.index,)

    def index_sets(self, args: Any) -> list[Domain]:
        return [Domain.between(args.first, args.first + len(args.cells) - 1)]

    def positions(self, args: Any) -> Domain:
        return (domain_of(args.index) & self.index_sets(args)[0]).shifted(-args.first)

    def simplify(self, statement: Statement) -> Sequence[Statement] | None:
        index, first, cells = statement.args
        if not isinstance(index, Var):
            cell = self.evaluate(index, first, cells)
            return self.preconditions(statement) if cell is None else (equation(statement, Sum.of([(1, cell)])),)
        if self is ELEMENT and len(statement.inputs) == 1:
            return (statement.rewritten(LOOKUP, statement.args),)
        return None

    def narrow(self, statement: Statement) -> Iterable[Narrowing]:
        yield from super().narrow(statement)
        index, first, cells = statement.args
        allowed = domain_of(statement.results[0])
        if not self.image(statement.args)[0] <= allowed:
            fitting = [at for at in self.positions(statement.args) if _may_be(cells[at], allowed)]
            yield index, Domain.of(fitting).shifted(first)


def _may_be(cell: Term, values: Domain) -> bool:
    if isinstance(cell, Var):
        return cell.domain.low <= values.high and values.low <= cell.domain.high
    return cell in values


class Access2d(Access):
    """The cells stand row by row."""

    def evaluate(self, row: int, column: int, top: int, left: int, width: int, cells: Sequence[Term]) -> Term | None:
        position = (row - top) * width + column - left
        return cells[position] if 0 <= column - left < width and 0 <= position < len(cells) else None

    def bounds(self, row: Term, column: Term, top: int, left: int, width: int, cells: Sequence[Term]) -> Range:
        low, high = reach(row, top, len(cells) // width)
        return self.hull(cells, low * width, high * width + width - 1)

    def indices(self, args: Any) -> Terms:
        return args.row, args.column

    def index_sets(self, args: Any) -> list[Domain]:
        height = len(args.cells) // args.width
        return [Domain.between(args.top, args.top + height - 1), Domain.between(args.left, args.left + args.width - 1)]

    def positions(self, args: Any) -> Domain:
        low, high = reach(args.row, args.top, len(args.cells) // args.width)
        return Domain.between(low * args.width, (high + 1) * args.width - 1)

    def flaw(self, args: Any) -> str | None:
        width, cells = args.width, args.cells
        if width < 1 or len(cells) % width:
            return f"{len(cells)} cells do not make rows of {width}"
        return super().flaw(args)

    def simplify(self, statement: Statement) -> Sequence[Statement] | None:
        row, column, top, left, width, cells = statement.args
        rows, columns = self.index_sets(statement.args)
        if not isinstance(row, Var) and row in rows:
            return (access(statement, column, left, strided(cells, (row - top) * width, 1, width)),)
        if not isinstance(column, Var) and column in columns:
            return (access(statement, row, top, strided(cells, column - left, width, rows.size)),)
        if self is ELEMENT2D and not _has_variables(cells):
            return (statement.rewritten(LOOKUP2D, statement.args),)
        return None


class Lookup(Access1d):
    name = "lookup"

    class Operands(NamedTuple):
        index: Term  # type: ignore[assignment]
        first: int
        cells: Ints

    def slopes(self, args: Operands) -> Sequence[int]:
        return [_slope(args.cells)] * isinstance(args.index, Var)


class Element(Access1d):
    name = "element"

    class Operands(NamedTuple):
        index: Term  # type: ignore[assignment]
        first: int
        cells: Terms


class Lookup2d(Access2d):
    name = "lookup2d"

    class Operands(NamedTuple):
        row: Term
        column: Term
        top: int
        left: int
        width: int
        cells: Ints


class Element2d(Access2d):
    name = "element2d"

    class Operands(NamedTuple):
        row: Term
        column: Term
        top: int
        left: int
        width: int
        cells: Terms


LOOKUP = declare(Lookup)
ELEMENT = declare(Element)
LOOKUP2D = declare(Lookup2d)
ELEMENT2D = declare(Element2d)
