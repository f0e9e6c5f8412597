"""Chooses the grid on which the local search moves each free float.

Floats that are added to each other or compared get the same unit. Then `arrival[j] >= arrival[i] + 3.5` keeps its
coefficients of 1 and -1, by which later passes know a route or a schedule.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from fzncc.ir.ops.float_functions import FloatExtreme
from fzncc.ir.ops.floats import FloatAccess, FloatComparison
from fzncc.ir.reals import is_float
from fzncc.ir.statement import Statement
from fzncc.ir.terms import FloatTerm, Interval, Var
from fzncc.passes.analysis.cycles import components_in_order
from fzncc.passes.floats.units import decimal_unit, magnitude_of

GRID_STEPS = 10**8  # at most, and at least a tenth of that; a route's costs must stay below 2^31
LEAST_REACH = 1000.0
REACH_PER_CONSTANT = 100.0  # a bound that is more times the model's largest constant only says "no bound"


class Grids(NamedTuple):
    intervals: dict[Var, Interval]  # that are searched of the free floats
    units: dict[Var, Fraction]  # of those, and of the floats that are measured like them


def choose_grids(statements: Sequence[Statement], free: Sequence[Var]) -> Grids:
    reach = plausible_reach(statements)
    intervals = {var: clipped(var.interval, reach) for var in free}
    alike: dict[Var, list[Var]] = {var: [] for var in free}
    for statement in statements if free else ():
        for first, *others in _groups_alike(statement):
            alike.setdefault(first, []).extend(others)
            for other in others:
                alike.setdefault(other, []).append(first)
    units: dict[Var, Fraction] = {}
    for component in components_in_order(alike):
        if ends := [abs(end) for var in component for end in intervals.get(var, ())]:
            units |= dict.fromkeys(component, decimal_unit(max(ends), GRID_STEPS))
    return Grids(intervals, units)


def plausible_reach(statements: Sequence[Statement]) -> float:
    """A magnitude that a float will hardly pass, going by the constants in the model."""
    constants = [0.0]
    for statement in statements:
        args = statement.args
        if isinstance(statement.op, FloatComparison):
            constants += map(abs, [args.bound, *args.weights, *(x for x in args.xs if not isinstance(x, Var))])
        elif isinstance(statement.op, FloatAccess) and not statement.op.signature["cells"].holds_variables:
            constants.append(magnitude_of(args.cells))
        elif statement.op.on_floats:
            constants += [abs(term) for term in (*args, *statement.results) if isinstance(term, float)]
    return max(LEAST_REACH, REACH_PER_CONSTANT * min(max(constants), 1e100))


def clipped(interval: Interval, reach: float) -> Interval:
    """The part that is within reach of the value nearest to zero."""
    low, high = interval
    nearest = min(max(low, 0.0), high)
    reach = max(reach, abs(nearest))
    return max(low, nearest - reach), min(high, nearest + reach)


def _groups_alike(statement: Statement) -> Iterator[list[Var]]:
    op, args = statement.op, statement.args
    groups: dict[float, list[FloatTerm]] = {}
    if isinstance(op, FloatComparison):
        for weight, x in zip(args.weights, args.xs, strict=True):
            groups.setdefault(abs(weight), []).append(x)
    elif isinstance(op, FloatAccess | FloatExtreme):
        groups[1] = [*statement.variables]
    for group in groups.values():
        if floats := [term for term in group if is_float(term)]:
            yield floats
