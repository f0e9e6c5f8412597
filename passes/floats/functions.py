"""Non-linear functions of scaled integers: exact where they can be, tabulated where small, and otherwise rounded."""

from fractions import Fraction
from itertools import product
from math import inf, pi

from fzncc.ir.domain import Domain
from fzncc.ir.module import Preserves
from fzncc.ir.ops.access import LOOKUP, LOOKUP2D
from fzncc.ir.ops.arithmetic import ABS, TIMES
from fzncc.ir.ops.extensional import TABLE
from fzncc.ir.ops.float_functions import ELEMENTARY, FLOAT_ABS, FLOAT_DIV, FLOAT_POW, FLOAT_TIMES, FloatFunction
from fzncc.ir.ops.linear import LE, NE
from fzncc.ir.reals import ROUND_OFF
from fzncc.ir.terms import Floats, Interval, Sum, bounds_of
from fzncc.passes.editing import contradiction, restrict
from fzncc.passes.floats.grids import clipped
from fzncc.passes.floats.scaled import EXACT_STEPS, Scaled, ScaledBuilder
from fzncc.passes.floats.units import decimal_unit, exact_table_unit, magnitude_of, table_in

MOST_CELLS = 2000  # of a function's table
TABLE_STEPS = 2**30  # of a table's largest cell, so that a route's costs stay below 2^31
RESULT_STEPS = 2**34  # of a rounded result; near a pole, most of them go unused
LARGEST_RESULT = 1e15  # that is searched, where the model gives no bound

_NO_ARGUMENT = Scaled(0, Fraction(1))


def scaled_table(cells: Floats, grid: Fraction | None) -> tuple[tuple[int, ...], Fraction, float]:
    """The cells, their unit and their error. `grid` is the unit of the floats that they are added to, if any."""
    unit = exact_table_unit(cells, TABLE_STEPS)
    if unit is not None and (grid is None or (unit / grid).denominator == 1):
        return table_in(cells, unit), unit, 0.0
    rounded = max(decimal_unit(magnitude_of(cells), TABLE_STEPS), grid or Fraction(0))
    return table_in(cells, rounded), rounded, float(rounded) / 2


def scaled_function(build: ScaledBuilder, op: FloatFunction, args: list[Scaled], declared: Interval) -> Scaled:
    """`declared` is the interval of the result."""
    x, y = (*args, _NO_ARGUMENT)[:2]
    is_free = x.is_free or y.is_free
    if op is FLOAT_ABS:
        return x._replace(term=build.value(ABS, x.term))
    if op is FLOAT_POW and y.interval == (2, 2):
        op, y = FLOAT_TIMES, x
    if op is FLOAT_DIV and isinstance(y.term, int) and y.term and not y.error:
        quotient = build.total([(1 / (y.term * y.unit), x)], Fraction(0))
        return Scaled(build.term(quotient.form), quotient.unit, quotient.error, is_free)
    product_error = x.magnitude * y.error + y.magnitude * x.error + x.error * y.error
    if op is FLOAT_TIMES and x.steps * y.steps <= EXACT_STEPS:
        return Scaled(build.value(TIMES, x.term, y.term), x.unit * y.unit, product_error, is_free)
    if op is not FLOAT_TIMES and (x.error or y.error):
        build.module.preserve_at_most(Preserves.NOTHING)  # a steep function may make anything of the error
    result = _tabulated(build, op, args) or _rounded(build, op, x, y, declared)
    return result._replace(error=result.error + product_error * (op is FLOAT_TIMES), is_free=is_free)


def _tabulated(build: ScaledBuilder, op: FloatFunction, args: list[Scaled]) -> Scaled | None:
    x, y = (*args, _NO_ARGUMENT)[:2]
    (top, bottom), (left, right) = bounds_of(x.term), bounds_of(y.term)
    if (bottom - top + 1) * (right - left + 1) > MOST_CELLS:
        return None
    pairs = list(product(range(top, bottom + 1), range(left, right + 1)))
    values = [op.evaluate(*(float(i * x.unit), float(j * y.unit))[: len(args)]) for i, j in pairs]
    defined = [pair for pair, value in zip(pairs, values, strict=True) if value is not None]
    filler = next((value for value in values if value is not None), None)
    if filler is None:
        raise contradiction(build.line)
    rows, columns = (Domain.of(side) for side in zip(*defined, strict=True))
    restrict(x.term, rows, build.line)
    restrict(y.term, columns, build.line)
    if len(defined) < rows.size * columns.size:
        build.require(TABLE, (x.term, y.term), tuple([index for pair in defined for index in pair]))
    cells, unit, error = scaled_table(tuple([filler if value is None else value for value in values]), None)
    if left == right:
        return Scaled(build.value(LOOKUP, x.term, top, cells), unit, error)
    return Scaled(build.value(LOOKUP2D, x.term, y.term, top, left, right - left + 1, cells), unit, error)


def _rounded(build: ScaledBuilder, op: FloatFunction, x: Scaled, y: Scaled, declared: Interval) -> Scaled:
    _require_arguments(build, op, x, y)
    low, high = _reach(op, x, y)
    slack = ROUND_OFF * max(1.0, *(abs(end) for end in declared if abs(end) < inf), 0.0)
    low, high = max(low, declared[0] - slack), min(high, declared[1] + slack)
    if any(max(map(abs, bounds_of(each.term))) > each.steps for each in (x, y)):  # only a part of it was tried
        build.module.preserve_at_most(Preserves.NOTHING)
    if low > high:
        raise contradiction(build.line)
    if low == inf or high == -inf:
        raise OverflowError
    reach = clipped((low, high), LARGEST_RESULT)
    if reach != (low, high):
        build.module.preserve_at_most(Preserves.NOTHING)
    unit = decimal_unit(max(map(abs, reach)), RESULT_STEPS)
    return Scaled(build.rounded(op.rounded, x, y, unit, reach), unit, float(unit))


def _require_arguments(build: ScaledBuilder, op: FloatFunction, x: Scaled, y: Scaled) -> None:
    """The rounded operation rules out the rest too, but these constraints say which way to go."""
    for sign, end in zip((-1, 1), op.reach, strict=True):
        if abs(end) < inf:
            build.require(LE, Sum.of([(sign, x.term)], -(sign * Fraction(end) // x.unit)))
    if op is FLOAT_DIV:
        build.require(NE, Sum.of([(1, y.term)]))


def _reach(op: FloatFunction, x: Scaled, y: Scaled) -> Interval:
    """Holds every result. Between the points that are tried, each function is monotone in each argument."""
    if op is ELEMENTARY["sin"] or op is ELEMENTARY["cos"]:
        return -1.0, 1.0
    if op is ELEMENTARY["tan"] and max(map(abs, x.interval)) >= pi / 2:
        return -inf, inf
    xs, ys = _turning_points(x), _turning_points(y)
    is_signed_power = op is FLOAT_POW and len(ys) > 1 and xs[0] < 0  # its sign changes with each whole exponent
    points = product(map(abs, xs) if is_signed_power else xs, ys)
    results = []
    for point in points:
        try:
            results.append(op.function(*point[: op.rounded.arity]))
        except OverflowError:
            results += [inf] if point[0] > 0 else [-inf, inf]
        except (ValueError, ZeroDivisionError):
            continue
    if not results:
        return inf, -inf
    return -max(results) if is_signed_power else min(results), max(results)


def _turning_points(x: Scaled) -> list[float]:
    """The ends, and the steps at and around -1, 0 and 1, where functions turn or stop being defined."""
    low, high = x.interval
    steps = {around // x.unit + offset for around in (-1, 0, 1) for offset in (-1, 0, 1)}
    return sorted({low, high, *(value for step in steps if low <= (value := step * float(x.unit)) <= high)})
