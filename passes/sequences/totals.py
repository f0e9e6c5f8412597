"""The limits of a `sequence` that bound a total over one row: its load, its length, its number of stops."""

from collections.abc import Iterator

import numpy as np

from fzncc.ir.ops.access import ELEMENT
from fzncc.ir.ops.arithmetic import TIMES
from fzncc.ir.ops.linear import LE, LINEAR
from fzncc.ir.terms import Sum, Var
from fzncc.passes.analysis.graph import constraints, ordered_definitions
from fzncc.passes.analysis.tabulation import LARGEST
from fzncc.passes.routes.limits import Limit
from fzncc.passes.sequences.nodes import Nodes
from fzncc.passes.sequences.positions import Legs

MOST_LIMITS = 8  # each has a table over all arcs


def total_limits(nodes: Nodes) -> Iterator[Limit]:
    rows = nodes.rows
    if rows.is_ring or len(nodes.inner) > len(nodes.customers):
        yield from _by_trip(nodes) if not rows.is_ring else ()
        return
    alike: dict[bytes, dict[int, Legs]] = {}
    for row, form in _bounded_totals(nodes):
        legs = rows.legs(form, rows.runs[row])
        known = alike.setdefault(legs.between.tobytes(), {})
        if row not in known or legs.constant > known[row].constant:
            known[row] = legs
    for by_row in list(alike.values())[:MOST_LIMITS]:
        typical = next(iter(by_row.values()))
        highs = {row: -legs.constant for row, legs in by_row.items()}
        yield _limit(nodes, [by_row.get(row, typical) for row in range(nodes.outer)], highs)
    if rows.ends_in_padding and min(map(len, rows.runs)) < len(nodes.customers):
        ones = np.ones(len(rows.values), np.int64)
        ones[len(nodes.customers) :] = 0
        counting = Legs(ones, ones + np.zeros((len(ones), 1), np.int64), ones * 0, 0)
        yield _limit(nodes, [counting] * nodes.outer, dict(enumerate(map(len, rows.runs))))


def _by_trip(nodes: Nodes) -> Iterator[Limit]:
    """Where the depot parts one row into trips: `sum(k)(demand[stop[k]] * (trip[k] = v)) <= capacity` for each trip.

    That the Booleans number the trips is a guess, from there being such a sum for each. The engine has the last word.
    """
    rows, run = nodes.rows, nodes.rows.runs[0]
    middle, trips = run[len(run) // 2], len(nodes.inner) - len(nodes.customers) + 1
    amounts = {var for var, roots in rows.functions.roots_of.items() if roots == (middle,)}
    rooms: dict[tuple[int, Var], list[int]] = {}
    for product in rows.module.uses_of_any(amounts):
        is_switched = product.op is TIMES or (product.op is ELEMENT and product.args.cells[:1] == (0,))
        if is_switched and len(product.inputs) == 2 and not amounts.issuperset(product.inputs):
            (amount,) = amounts.intersection(product.inputs)
            for total in rows.module.uses_of_any(product.outputs):
                if total.op is LE and total.must_hold and 2 * len(total.inputs) >= len(run) // 2:
                    weight = total.args.form.coefficient_of(product.outputs[0])
                    rooms.setdefault((weight, amount), []).append(-total.args.form.constant)
    for (weight, amount), found in rooms.items():
        if len(found) >= trips - 1:
            sizes = rows.table(Sum((weight,), (amount,)), (middle,))
            steps = nodes.arcs([Legs(sizes, sizes + 0 * sizes[:, None], 0 * sizes, 0)])
            is_depot = nodes.spread(np.arange(len(sizes)) == len(nodes.customers), 1) != 0
            yield Limit(steps, np.where(is_depot, 0, -LARGEST), np.where(is_depot, min(max(found), LARGEST), LARGEST))


def _limit(nodes: Nodes, legs_by_row: list[Legs], highs_by_row: dict[int, int]) -> Limit:
    lows, highs = np.full(nodes.size, -LARGEST), np.full(nodes.size, LARGEST)
    lows[: nodes.outer] = 0
    for row, high in highs_by_row.items():
        highs[nodes.end_of(row)] = max(0, min(high, LARGEST))
    return Limit(nodes.arcs(legs_by_row), lows, highs)


def _bounded_totals(nodes: Nodes) -> Iterator[tuple[int, Sum]]:
    """Forms that must not be positive, each with the row that it sums over."""
    module, roots_of, runs = nodes.rows.module, nodes.rows.functions.roots_of, nodes.rows.runs
    row_of = {position: row for row, run in enumerate(runs) for position in run}
    sums: dict[Var, Sum] = {}  # of functions of the positions

    def opened(form: Sum) -> Sum | None:
        if not all(var in roots_of or var in sums for var in form.variables):
            return None
        for var in [var for var in form.variables if var in sums]:
            form = form.expanded(var, sums[var])
        return form

    bounded = []
    for definition in ordered_definitions(module):
        total = definition.outputs[0]
        if definition.op is LINEAR and total not in roots_of and (form := opened(definition.args.form)):
            sums[total] = form
            if total is not module.objective and total.domain.high < form.bounds()[1]:
                bounded.append(form.shifted(-total.domain.high))
    bounded += filter(None, [opened(inequality.args.form) for inequality in constraints(module, LE)])
    for form in bounded:
        positions = {root for var in form.variables for root in roots_of[var]}
        own = {row_of[position] for position in positions}
        if len(own) == 1 and len(positions) == len(runs[min(own)]):
            yield min(own), form
