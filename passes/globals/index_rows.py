"""Turns a 0/1 matrix with one 1 in each row, and a given number in each column, into an integer for each row.

Moves can keep only one side of the matrix true. On the integers they keep both, as a cardinality or a permutation.
"""

from collections.abc import Iterator

from fzncc.ir.domain import BOOLEANS, Domain
from fzncc.ir.module import Module
from fzncc.ir.ops.counting import ALL_DIFFERENT, LOADS
from fzncc.ir.ops.linear import EQ
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Sum, Type, Var
from fzncc.passes.analysis.graph import claimed, constraints
from fzncc.passes.editing import Rewrite

FEWEST_CELLS = 3

Lines = dict[Var, Statement]
"""The row or the column that each cell is in."""


def run(module: Module) -> None:
    sums = [s for s in constraints(module, EQ) if len(s.inputs) >= FEWEST_CELLS and _is_count(s)]
    if len(sums) < 2:
        return
    taken = {*claimed(module), *module.start}
    sums = [s for s in sums if taken.isdisjoint(s.inputs)]
    row_of = _disjoint([s for s in sums if _total(s) == 1])
    column_of = _disjoint([s for s in sums if _crosses(s, row_of)])
    build = Rewrite(module, Role.SOFT)
    for rows, columns in _matrices(row_of, column_of):
        _index(build, rows, columns, column_of)
        build.remove(rows + columns)
    build.apply()


def _is_count(equation: Statement) -> bool:
    coefficients, cells = equation.args.form.coefficients, equation.args.form.variables
    is_plain = equation.role is Role.SOFT and set(coefficients) in ({1}, {-1})
    return is_plain and all(cell.domain == BOOLEANS for cell in cells)


def _total(count: Statement) -> int:
    form: Sum = count.args.form
    return -form.constant * form.coefficients[0]


def _disjoint(counts: list[Statement]) -> Lines:
    line_of: Lines = {}
    for count in counts:
        if line_of.keys().isdisjoint(count.inputs):
            line_of.update(dict.fromkeys(count.inputs, count))
    return line_of


def _crosses(count: Statement, row_of: Lines) -> bool:
    rows = set(map(row_of.get, count.inputs))
    return None not in rows and len(rows) == len(count.inputs)


def _matrices(row_of: Lines, column_of: Lines) -> Iterator[tuple[list[Statement], list[Statement]]]:
    """The connected parts in which every cell has a column."""
    seen: set[Statement] = set()
    for start in column_of.values():
        if start in seen:
            continue
        lines = [start]
        seen.add(start)
        for line in lines:  # grows as it is walked
            for other in (side[cell] for cell in line.inputs for side in (row_of, column_of) if cell in side):
                if other not in seen:
                    seen.add(other)
                    lines.append(other)
        rows = [line for line in lines if row_of[line.inputs[0]] is line]
        if all(cell in column_of for row in rows for cell in row.inputs):
            yield rows, [line for line in lines if row_of[line.inputs[0]] is not line]


def _index(build: Rewrite, rows: list[Statement], columns: list[Statement], column_of: Lines) -> None:
    numbers = {column: number for number, column in enumerate(sorted(columns, key=lambda s: s.line), 1)}
    choices = []
    for row in sorted(rows, key=lambda s: s.line):
        build.line = row.line
        choice = build.module.fresh("column", Type.INT, Domain.of([numbers[column_of[cell]] for cell in row.inputs]))
        choices.append(choice)
        for cell in row.inputs:
            build.state(cell, EQ, Sum((1,), (choice,), -numbers[column_of[cell]]))
    totals = tuple(map(_total, numbers))
    if set(totals) == {1} and len(rows) == len(columns):
        whole = Statement(ALL_DIFFERENT, (tuple(choices), Domain(())), line=columns[0].line)
    else:
        whole = Statement(
            LOADS, (tuple(choices), (1,) * len(rows), tuple(numbers.values())), totals, line=columns[0].line
        )
    build.statements.append(whole)
    build.module.annotated += choices if build.module.annotated else []
