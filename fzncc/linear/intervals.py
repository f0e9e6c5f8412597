"""Bounds that the constraints imply for variables that were declared with none, or with very wide ones.

A big-M row needs them: in `var float: x; x + y <= 40` with `y >= 0`, no `x` is above 40.
"""

from math import inf

from fzncc.ir.ops.access import ELEMENT, ELEMENT2D, LOOKUP, LOOKUP2D
from fzncc.ir.ops.arithmetic import ABS, TIMES
from fzncc.ir.ops.extremes import MAX, MIN
from fzncc.ir.ops.float_functions import FLOAT_ABS, FLOAT_DIV, FLOAT_MAX, FLOAT_MIN, FLOAT_TIMES
from fzncc.ir.ops.floats import FLOAT_EQ, FLOAT_FLOOR, FLOAT_LE, FLOAT_LINEAR, FLOAT_LT, FloatAccess
from fzncc.ir.ops.linear import EQ, LE, LINEAR
from fzncc.ir.reals import interval_of, is_float
from fzncc.ir.statement import Statement
from fzncc.ir.terms import REALS, FloatTerm, Interval, Var
from fzncc.linear.model import Model

WIDE = 1e5  # a declared bound that is nearer to zero is good enough
ROUNDS = 3
MARGIN = 1e-3  # relative; an implied bound is moved out by this, so that round-off in it can never cut a solution off

_Terms = list[tuple[float, FloatTerm]]


def implied_intervals(model: Model) -> dict[Var, Interval]:
    """For each variable with a wide bound."""
    narrowing = _Narrowing(model)
    statements = [each for each in (*model.constraints, *model.definitions) if each.touches(narrowing.wide)]
    for _ in range(ROUNDS):
        for statement in statements:
            narrowing.apply(statement)
    return {var: _with_margin(var, interval) for var, interval in narrowing.intervals.items()}


class NaturalRanges:
    """What the definitions alone allow, whatever the constraints say: a sum of magnitudes is never negative."""

    def __init__(self, model: Model) -> None:
        self._narrowing = narrowing = _Narrowing(model)
        self.of_definitions: dict[Var, Interval] = {}  # for the variables with a wide bound
        for definition in model.definitions:
            if len(definition.outputs) == 1 and (var := definition.outputs[0]) in narrowing.wide:
                self.of_definitions[var] = narrowing.reach(definition)
                narrowing.narrow(var, *self.of_definitions[var])

    def entail(self, constraint: Statement) -> bool:
        """MiniZinc states such bounds as constraints. As rows, they would make each `abs` need a big constant."""
        if not constraint.must_hold or constraint.op not in (LE, FLOAT_LE):
            return False
        return constraint.touches(self.of_definitions) and self._narrowing.total(_terms_of(constraint))[1] <= 0


def _terms_of(statement: Statement) -> _Terms:
    """Of a linear form, or of the left side of a comparison with zero."""
    op, args = statement.op, statement.args
    if not op.on_floats:
        return [*args.form.items(), (args.form.constant, 1)]
    return [*zip(args.weights, args.xs, strict=True), (args.constant if op is FLOAT_LINEAR else -args.bound, 1)]


def _with_margin(var: Var, implied: Interval) -> Interval:
    (low, high), (declared_low, declared_high) = implied, interval_of(var)
    if low > high:  # there is no solution, which HiGHS will see for itself
        low, high = high, low
    low, high = low - MARGIN * (1 + abs(low)), high + MARGIN * (1 + abs(high))
    if not is_float(var):
        low, high = (end if abs(end) == inf else round(end) for end in (low, high))
    return min(max(low, declared_low), declared_high), max(min(high, declared_high), declared_low)


class _Narrowing:
    def __init__(self, model: Model) -> None:
        wide = [var for var in model.folded.variables if max(map(abs, interval_of(var))) > WIDE]
        self.wide = set(wide)
        self.intervals = {var: interval_of(var) for var in wide}

    def of(self, term: FloatTerm) -> Interval:
        return self.intervals[term] if isinstance(term, Var) and term in self.wide else interval_of(term)

    def narrow(self, term: FloatTerm, low: float, high: float) -> None:
        if isinstance(term, Var) and term in self.wide and low < inf and high > -inf:
            self.intervals[term] = max(low, self.intervals[term][0]), min(high, self.intervals[term][1])

    def apply(self, statement: Statement) -> None:
        op = statement.op
        if op not in (FLOAT_LINEAR, FLOAT_EQ, FLOAT_LE, FLOAT_LT, LINEAR, EQ, LE):
            if len(statement.outputs) == 1:
                self.narrow(statement.outputs[0], *self.reach(statement))
            return
        terms = _terms_of(statement)
        if not op.is_predicate:
            terms.append((-1, statement.results[0]))
        elif not statement.must_hold:
            return
        self._at_most_zero(terms)
        if op not in (LE, FLOAT_LE, FLOAT_LT):
            self._at_most_zero([(-weight, x) for weight, x in terms])

    def _at_most_zero(self, terms: _Terms) -> None:
        """Each term is at most what the least values of the others leave."""
        terms = [(weight, x) for weight, x in terms if weight]
        leasts = [weight * self.of(x)[weight < 0] for weight, x in terms]
        unbounded, total = leasts.count(-inf), sum(least for least in leasts if least > -inf)
        for (weight, x), least in zip(terms, leasts, strict=True):
            if unbounded == (least == -inf):
                end = ((0 if least == -inf else least) - total) / weight
                self.narrow(x, *((-inf, end) if weight > 0 else (end, inf)))

    def total(self, terms: _Terms) -> Interval:
        parts = [_product((weight, weight), self.of(x)) for weight, x in terms]
        return sum(low for low, _ in parts), sum(high for _, high in parts)

    def reach(self, statement: Statement) -> Interval:
        """Of a function's result."""
        op, args = statement.op, statement.args
        if op in (LINEAR, FLOAT_LINEAR):
            return self.total(_terms_of(statement))
        if op in (MAX, MIN, FLOAT_MAX, FLOAT_MIN):
            low, high = map(max if op in (MAX, FLOAT_MAX) else min, zip(*map(self.of, args.xs), strict=True))
            return low, high
        if isinstance(op, FloatAccess) or op in (LOOKUP, LOOKUP2D, ELEMENT, ELEMENT2D):
            lows, highs = zip(*map(self.of, args.cells), strict=True) if args.cells else ((-inf,), (inf,))
            return min(lows), max(highs)
        if op is ABS or op is FLOAT_ABS:
            return 0, max(map(abs, self.of(args.x)))
        if op is FLOAT_FLOOR:
            return self.of(args.x)[0] - 1, self.of(args.x)[1]
        if op is TIMES or op is FLOAT_TIMES:
            return _product(self.of(args.x), self.of(args.y))
        if op is FLOAT_DIV and (divisor := self.of(args.y))[0] * divisor[1] > 0:
            return _product(self.of(args.x), (1 / divisor[1], 1 / divisor[0]))
        return REALS


def _product(one: Interval, other: Interval) -> Interval:
    corners = [x * y if x and y else 0.0 for x in one for y in other]
    return min(corners), max(corners)
