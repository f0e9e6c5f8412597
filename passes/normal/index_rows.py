"""Turns a row of Booleans of which one is true into an integer that says which.

Each Boolean becomes a test `x = v`, so the passes that follow see the model as if it had been written with integers.
A row in which none need be true gets one more value, if it is part of a matrix.
"""

from collections import Counter

from fzncc.ir.domain import Domain
from fzncc.ir.module import Module
from fzncc.ir.ops.linear import EQ
from fzncc.ir.statement import Role
from fzncc.ir.terms import Sum, Type, Var
from fzncc.passes.analysis.graph import claimed
from fzncc.passes.editing import Rewrite, stand_in
from fzncc.passes.normal.one_hot import Row, one_hot_rows
from fzncc.passes.normal.row_labels import Columns, Labels, is_summed, sums_by_flag, weighted_labels
from fzncc.passes.simplify.tidying import apply_and_tidy


def run(module: Module) -> None:
    candidates = one_hot_rows(module, claimed(module))
    if not candidates:
        return
    # Where both the rows and the columns of a matrix have one 1, the side that the model reads as numbers wins,
    # and then the side that it looks values up by.
    sums = sums_by_flag(module)
    weighted = {id(row): weighted_labels(row.flags, sums) for row in candidates}
    sides = _sides(candidates)
    votes = Counter([sides[id(row)] for row in candidates if is_summed(row.flags, sums)])
    turn = int(votes[1] > votes[0])
    rows = _disjoint(
        sorted(candidates, key=lambda row: (not row.is_exact, not weighted[id(row)], sides[id(row)] ^ turn))
    )
    if all([weighted[id(row)] for row in rows]):
        labels = {flag: label for row in rows for flag, label in (weighted[id(row)] or {}).items()}
    else:
        columns = Columns(module, rows)
        rows = [row for row in rows if row.is_exact or weighted[id(row)] or columns.is_in_a_matrix(row.flags)]
        labels = columns.labels(rows)
        if 2 * sum([weighted[id(row)] is not None for row in rows]) > len(rows):  # or they are costs, by chance
            labels |= {flag: label for row in rows for flag, label in (weighted[id(row)] or {}).items()}
    rewrite = Rewrite(module, Role.SOFT)
    stand_in(module, {_index(rewrite, row, labels): row.flags for row in rows})
    apply_and_tidy(rewrite)


def _sides(rows: list[Row]) -> dict[int, int]:
    """0 for the rows of a matrix and 1 for its columns. With no diagonal, a row and a column need not overlap."""
    rows_with: dict[Var, list[Row]] = {}
    for row in rows:
        for flag in row.flags:
            rows_with.setdefault(flag, []).append(row)
    sides: dict[int, int] = {}
    for start in rows:
        reached = [] if id(start) in sides else [start]
        sides.setdefault(id(start), 0)
        for row in reached:  # grows as it is walked
            for flag in row.flags:
                crossing = [other for other in rows_with.pop(flag, ()) if id(other) not in sides]
                sides |= {id(other): 1 - sides[id(row)] for other in crossing}
                reached += crossing
    return sides


def _disjoint(rows: list[Row]) -> list[Row]:
    taken: set[Var] = set()
    chosen = []
    for row in rows:
        if taken.isdisjoint(row.flags):
            taken.update(row.flags)
            chosen.append(row)
    return chosen


def _index(rewrite: Rewrite, row: Row, labels: Labels) -> Var:
    module, rewrite.line = rewrite.module, row.statements[0].line
    values = [labels[flag] for flag in row.flags]
    no_flag = [] if row.is_exact else [min(0, min(values) - 1)]
    index = module.fresh("column", Type.INT, Domain.of(values + no_flag))
    for flag in row.flags:
        rewrite.state(flag, EQ, Sum((1,), (index,), -labels[flag]))
    rewrite.remove(row.statements)
    starts = [module.start.pop(flag, None) for flag in row.flags]
    if 1 in starts or (no_flag and 0 in starts):
        module.start[index] = values[starts.index(1)] if 1 in starts else no_flag[0]
    return index
