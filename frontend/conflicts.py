"""How much is wrong in a table or a packing, for soft constraints. Each amount is 0 wherever its constraint holds."""

from collections.abc import Sequence
from itertools import combinations

from fzncc.frontend.emitter import Emitter, difference
from fzncc.ir.ops.arithmetic import TIMES
from fzncc.ir.ops.counting import NVALUE
from fzncc.ir.ops.extensional import TABLE
from fzncc.ir.ops.extremes import MAX, MIN
from fzncc.ir.ops.linear import LE, LINEAR, NE
from fzncc.ir.ops.logic import AND
from fzncc.ir.ops.packing import CUMULATIVE, DIFFN, DISJUNCTIVE
from fzncc.ir.ops.permutations import CIRCUIT, INVERSE, SUBCIRCUIT
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Literals, Sum, Term, bounds_of

MOST_PARTS = 2_500
"""Cells of a table, or pairs of tasks."""

Span = tuple[Term, Term]
"""A start and a length."""


def conflicts(emit: Emitter, meaning: Statement) -> list[Term]:
    """Amounts to be added. None for another operation, or where they would be too many."""
    op, args = meaning.op, meaning.args
    if op is TABLE:
        return [_changes(emit, args.xs, args.rows)] if 0 < len(args.rows) <= MOST_PARTS else []
    if op in (CIRCUIT, SUBCIRCUIT, INVERSE):
        xs = args.xs if op is INVERSE else args.successors
        return [emit.value(LINEAR, difference(len(xs), emit.value(NVALUE, xs)))]
    if op not in (CUMULATIVE, DISJUNCTIVE, DIFFN) or len(args.xs if op is DIFFN else args.starts) ** 2 > MOST_PARTS:
        return []
    if op is CUMULATIVE:
        return _overloads(emit, args.starts, args.durations, args.usages, args.capacity)
    if op is DISJUNCTIVE:
        tasks = zip(args.starts, args.durations, args.present, strict=True)
        boxes = [[(start, length)] for start, length, present in tasks if present == 1]
    else:
        sized = zip(args.xs, args.ys, args.widths, args.heights, strict=True)
        boxes = [[(x, width), (y, height)] for x, y, width, height in sized]
    solid = [box for box in boxes if all(bounds_of(length)[0] > 0 for _, length in box)]
    return [_overlap(emit, one, other) for one, other in combinations(solid, 2)]


def _changes(emit: Emitter, xs: Sequence[Term], rows: Sequence[int]) -> Term:
    """The fewest variables that must change to reach a row."""
    cells = [(xs[at % len(xs)], value) for at, value in enumerate(rows)]
    differs = {cell: emit.value(NE, difference(*cell)) for cell in dict.fromkeys(cells)}
    starts = range(0, len(cells), len(xs))
    totals = [Sum.of((1, differs[cell]) for cell in cells[start : start + len(xs)]) for start in starts]
    return emit.value(MIN, tuple([emit.value(LINEAR, total) for total in totals]))


def _overlap(emit: Emitter, one: Sequence[Span], other: Sequence[Span]) -> Term:
    """The shortest shift that parts two boxes."""
    shifts = [
        emit.value(LINEAR, _overrun(first, second[0]))
        for spans in zip(one, other, strict=True)
        for first, second in (spans, spans[::-1])
    ]
    return emit.value(MAX, (emit.value(MIN, tuple(shifts)), 0))


def _overloads(
    emit: Emitter, starts: Sequence[Term], durations: Sequence[Term], usages: Sequence[Term], capacity: Term
) -> list[Term]:
    """At each start, by how much the running tasks pass the capacity."""
    tasks = [((s, d), u) for s, d, u in zip(starts, durations, usages, strict=True) if bounds_of(u)[0] >= 0]
    overloads: list[Term] = []
    for time in starts:
        load: list[tuple[int, Term]] = [(-1, capacity)]
        for span, usage in tasks:
            begun, ended = emit.value(LE, difference(span[0], time)), emit.value(LE, _overrun(span, time))
            runs = emit.value(AND, Literals((begun,), (ended,)))
            load.append((usage, runs) if isinstance(usage, int) else (1, emit.value(TIMES, usage, runs)))
        overloads.append(emit.value(MAX, (emit.value(LINEAR, Sum.of(load)), 0)))
    return overloads


def _overrun(span: Span, time: Term) -> Sum:
    return Sum.of(((1, span[0]), (1, span[1]), (-1, time)))
