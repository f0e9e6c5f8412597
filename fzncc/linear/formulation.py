"""Writes a model as a mixed-integer linear program.

Definitions are written last to first, so each knows how its result is read. A `max` that is only ever bounded from
above then needs no 0/1 column, and a reified constraint that only has to hold needs one implication. The result's
column may then differ from the function, but never for the better, so only the free variables are read off a solution.
"""

from collections.abc import Callable, Sequence
from itertools import product
from math import inf
from typing import Any

from fzncc.ir.operation import Operation
from fzncc.ir.ops.access import ELEMENT, ELEMENT2D, LOOKUP, LOOKUP2D
from fzncc.ir.ops.arithmetic import ABS, DIV, MOD, TIMES
from fzncc.ir.ops.counting import ALL_DIFFERENT, AMONG, COUNT, LOADS
from fzncc.ir.ops.extremes import MAX, MIN
from fzncc.ir.ops.float_functions import (
    ELEMENTARY,
    FLOAT_ABS,
    FLOAT_DIV,
    FLOAT_MAX,
    FLOAT_MIN,
    FLOAT_POW,
    FLOAT_TIMES,
    FloatFunction,
)
from fzncc.ir.ops.floats import (
    FLOAT_ELEMENT,
    FLOAT_ELEMENT2D,
    FLOAT_EQ,
    FLOAT_FLOOR,
    FLOAT_LE,
    FLOAT_LINEAR,
    FLOAT_LOOKUP,
    FLOAT_LOOKUP2D,
    FLOAT_LT,
    FLOAT_NE,
    FloatAccess,
    FloatComparison,
)
from fzncc.ir.ops.linear import EQ, LE, LINEAR, NE
from fzncc.ir.ops.logic import AND, CLAUSE, IN, XOR
from fzncc.ir.reals import is_float
from fzncc.ir.statement import Statement
from fzncc.ir.terms import FloatTerm, Var, domain_of
from fzncc.linear.columns import LARGEST_BIG_M, MOST_VALUES, Columns, NotLinear, tested_value
from fzncc.linear.linear_program import BOTH, FALL, RISE, Affine, combined, minus
from fzncc.linear.model import Model
from fzncc.linear.tabulation import Tables

MOST_FACTOR_VALUES = 32  # of the integer in a product, each of which gets two big-M rows

_TRUE_SIGNS = {LE: (-1, 0), EQ: (0,), NE: (-1, 1)}


def formulate(model: Model) -> Columns:
    """Raises `NotLinear`."""
    formulation = _Formulation(model)
    formulation.minimise(formulation.of(model.folded.objective).scaled(model.sign) if model.sign else Affine({}))
    for var in model.free:
        formulation.of(var)
    constraints = [each for each in model.constraints if not formulation.natural.entail(each)]
    for statement in [*constraints, *reversed(model.definitions)]:
        if statement.op not in ENCODINGS:
            raise NotLinear
        is_tabulated = isinstance(statement.op, FloatFunction) and formulation.tables.of(statement.outputs[0])
        (_Formulation.function if is_tabulated else ENCODINGS[statement.op])(formulation, statement)
    return formulation


class _Formulation(Columns):
    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.tables = Tables(model.definitions)

    def cases(self, predicate: Statement) -> list[tuple[bool, Affine]]:
        """Each truth that must really be so if the result says it, with the condition that the result does."""
        (result,) = predicate.results
        if not isinstance(result, Var):
            return [(bool(result), Affine({}, 1))]
        needs, truth = self.needs(result, (0, 1)), self.of(result)
        return [(True, truth)] * bool(needs & FALL) + [(False, truth.negation())] * bool(needs & RISE)

    def equate(self, result: Var, form: Affine) -> None:
        self.lock(form, self.needs(result, self.bounds(form)))
        if form.weights != self.of(result).weights:
            self.row(minus(form, self.of(result)), 0, 0)

    def select(self, result: Var, options: Sequence[tuple[Affine, Affine]]) -> None:
        """The result is the value of the option whose condition is 1. Exactly one is."""
        if len(options) == 1:
            self.equate(result, options[0][1])
            return
        if not any(value.weights for _, value in options):
            self.equate(result, combined([(value.constant, condition) for condition, value in options]))
            return
        lows, highs = zip(*[self.bounds(value) for _, value in options], strict=True)
        needs, own = self.needs(result, (min(lows), max(highs))), self.of(result)
        for direction, sign, ends in ((RISE, 1, lows), (FALL, -1, highs)):
            if not needs & direction:
                continue
            is_bounded = all(abs(end) < LARGEST_BIG_M for end in ends)
            if is_bounded:  # this row is exact for the constant options, and tightens the others
                reach = combined([(end, condition) for end, (condition, _) in zip(ends, options, strict=True)])
                self.at_most_zero(minus(reach, own).scaled(sign))
            for condition, value in options:
                if value.weights or not is_bounded:
                    self.implies(condition, minus(value, own).scaled(sign))

    def linear(self, statement: Statement) -> None:
        args = statement.args
        form = self.of_sum(args.form) if statement.op is LINEAR else self._weighted(args, args.constant)
        self.equate(statement.outputs[0], form)

    def _weighted(self, args: Any, constant: float) -> Affine:
        return combined(zip(args.weights, map(self.of, args.xs), strict=True), constant)

    def comparison(self, statement: Statement) -> None:
        op, value = statement.op, tested_value(statement)
        if value is not None and statement.outputs and self.suits_one_hot(statement.inputs[0]):
            has_value = self.one_hot(statement.inputs[0]).get(value, Affine({}))
            self.equate(statement.outputs[0], has_value if op is EQ else has_value.negation())
            return
        if isinstance(op, FloatComparison):
            form, true_signs = self._weighted(statement.args, -statement.args.bound), op.true_signs
        else:
            form, true_signs = self.of_sum(statement.args.form), _TRUE_SIGNS[op]  # type: ignore[index]
        for truth, condition in self.cases(statement):
            signs = tuple(sign for sign in (-1, 0, 1) if (sign in true_signs) == truth)
            if signs == (0,) and not condition.weights:
                self.zero(form)
            else:
                self.implies_signs(condition, form, signs, is_whole=not op.on_floats)
            if statement.outputs and any(is_float(var) or var.domain.size > 2 for var in statement.inputs):
                self.switches += condition.weights

    def _literals(self, statement: Statement) -> list[Affine]:
        positive, negative = statement.args.literals.sides
        return [*map(self.of, positive), *(self.of(term).negation() for term in negative)]

    def junction(self, statement: Statement) -> None:
        for truth, condition in self.cases(statement):
            literals = [each if truth else each.negation() for each in self._literals(statement)]
            if truth == (statement.op is CLAUSE):
                self.at_most_zero(combined([(1, condition), *((-1, literal) for literal in literals)]))
            else:
                for literal in literals:
                    self.at_most_zero(minus(condition, literal))

    def parity(self, statement: Statement) -> None:
        literals = self._literals(statement)
        pairs = self.column(0, len(literals) // 2, is_integer=True)
        self.zero(combined([*((1, each) for each in literals), (-2, pairs), (-1, self.of(statement.results[0]))]))

    def membership(self, statement: Statement) -> None:
        inside = [flag for value, flag in self.one_hot(statement.args.x).items() if value in statement.args.values]
        self.zero(combined([*((1, flag) for flag in inside), (-1, self.of(statement.results[0]))]))

    def access(self, statement: Statement) -> None:
        op, args = statement.op.twin if isinstance(statement.op, FloatAccess) else statement.op, statement.args
        indices = op.indices(args)  # type: ignore[attr-defined]
        if len(indices) == 2 and domain_of(indices[0]).size * domain_of(indices[1]).size > MOST_VALUES:
            raise NotLinear
        options = []
        for values, condition in self._combinations(indices):
            cell = op.evaluate(*values, *args[len(values) :])
            if cell is None:
                self.at_most_zero(condition)
            else:
                options.append((condition, self.of(cell)))
        self.select(statement.outputs[0], options)

    def _combinations(self, indices: Sequence[Any]) -> list[tuple[tuple[int, ...], Affine]]:
        """Each combination of values, with whether the indices have it."""
        flags = [self.one_hot(index) for index in indices]
        if len(flags) == 1:
            return [((value,), flag) for value, flag in flags[0].items()]
        pairs = {values: self.column(0, 1) for values in product(*flags)}
        for axis, own in enumerate(flags):
            for value, flag in own.items():
                self.zero(
                    combined([(-1, flag), *((1, both) for values, both in pairs.items() if values[axis] == value)])
                )
        return list(pairs.items())

    def extreme(self, statement: Statement) -> None:
        if statement.op in (ABS, FLOAT_ABS):
            xs = [self.of(statement.args.x), self.of(statement.args.x).scaled(-1)]
        else:
            xs = list(map(self.of, statement.args.xs))
        sign, pick = (-1, min) if statement.op in (MIN, FLOAT_MIN) else (1, max)
        low, high = map(pick, zip(*map(self.bounds, xs), strict=True))
        (result,), outward = statement.outputs, RISE if sign > 0 else FALL
        needs = self.needs(result, (max(low, 0) if statement.op in (ABS, FLOAT_ABS) else low, high))
        if needs & outward:
            for x in xs:
                self.at_most_zero(minus(x, self.of(result)).scaled(sign))
        if needs & (BOTH - outward):
            reaches = [self.switch() for _ in xs]
            self.zero(combined([(1, flag) for flag in reaches], -1))
            for flag, x in zip(reaches, xs, strict=True):
                self.implies(flag, minus(self.of(result), x).scaled(sign))

    def product(self, statement: Statement) -> None:
        """One factor must be a constant, or have few values."""
        factor, other = sorted((statement.args.x, statement.args.y), key=self._value_count)
        self._scale(statement.outputs[0], self.of(other), factor, lambda value: value)

    def float_quotient(self, statement: Statement) -> None:
        """So must the divisor."""
        args = statement.args
        self._scale(statement.outputs[0], self.of(args.x), args.y, lambda value: 1 / value if value else None)

    def function(self, statement: Statement) -> None:
        """Any other, of what one small integer decides."""
        self._scale(statement.outputs[0], Affine({}, 1), statement.outputs[0], lambda value: value)

    def _scale(self, result: Var, form: Affine, term: FloatTerm, factor_for: Callable[[float], float | None]) -> None:
        """The result is the form times a factor that depends on the term. Where there is none, it is undefined."""
        cases: list[tuple[Affine, float | None]]
        if not isinstance(term, Var):
            cases = [(Affine({}, 1), term)]
        elif (table := self.tables.of(term)) and (not form.weights or len(table.values) <= MOST_FACTOR_VALUES):
            cases = [(flag, table.values.get(value)) for value, flag in self.one_hot(table.integer).items()]
        else:
            raise NotLinear
        options = []
        for condition, value in cases:
            factor = None if value is None else factor_for(value)
            if factor is None:
                self.at_most_zero(condition)
            else:
                options.append((condition, combined([(factor, form)])))
        self.select(result, options)

    def _value_count(self, term: FloatTerm) -> float:
        table = self.tables.of(term)
        return len(table.values) if table else inf if isinstance(term, Var) else 0

    def quotient(self, statement: Statement) -> None:
        x, y, (result,) = statement.args.x, statement.args.y, statement.outputs
        if isinstance(y, Var) or y <= 0 or domain_of(x).low < 0:
            raise NotLinear
        whole, rest = self.column(0, self.bounds(self.of(x))[1] / y, True), self.column(0, y - 1, True)
        self.zero(combined([(y, whole), (1, rest), (-1, self.of(x))]))
        self.equate(result, whole if statement.op is DIV else rest)

    def floor(self, statement: Statement) -> None:
        beyond = minus(self.of(statement.args.x), self.of(statement.results[0]))
        self.at_most_zero(beyond.scaled(-1))
        self.implies_signs(Affine({}, 1), beyond.scaled(1, -1), (-1,), is_whole=False)

    def _totals(self, xs: Sequence[Any], weights: Sequence[int]) -> dict[int, Affine]:
        """For each value, the weight of the terms that have it."""
        parts: dict[int, list[tuple[float, Affine]]] = {}
        for x, weight in zip(xs, weights, strict=True):
            for value, flag in self.one_hot(x).items():
                parts.setdefault(value, []).append((weight, flag))
        return {value: combined(own) for value, own in parts.items()}

    def counts(self, statement: Statement) -> None:
        op, args = statement.op, statement.args
        if (op is COUNT and isinstance(args.y, Var)) or (op is ALL_DIFFERENT and not statement.must_hold):
            raise NotLinear
        totals = self._totals(args.xs, args.weights if op is LOADS else [1] * len(args.xs))
        if op is ALL_DIFFERENT:
            for total in [total for value, total in totals.items() if value not in args.exempt]:
                self.at_most_zero(total.scaled(1, -1))
        elif op is AMONG:
            self.equate(statement.outputs[0], combined([(1, totals[v]) for v in totals if v in args.values]))
        else:
            for result, value in zip(statement.outputs, args.bins if op is LOADS else [args.y], strict=True):
                self.equate(result, totals.get(value, Affine({})))


_ACCESSES = (LOOKUP, ELEMENT, LOOKUP2D, ELEMENT2D, FLOAT_LOOKUP, FLOAT_ELEMENT, FLOAT_LOOKUP2D, FLOAT_ELEMENT2D)
_BY_METHOD: dict[Callable[[_Formulation, Statement], None], tuple[Operation, ...]] = {
    _Formulation.linear: (LINEAR, FLOAT_LINEAR),
    _Formulation.comparison: (LE, EQ, NE, FLOAT_LE, FLOAT_LT, FLOAT_EQ, FLOAT_NE),
    _Formulation.junction: (AND, CLAUSE),
    _Formulation.parity: (XOR,),
    _Formulation.membership: (IN,),
    _Formulation.access: _ACCESSES,
    _Formulation.extreme: (MAX, MIN, ABS, FLOAT_MAX, FLOAT_MIN, FLOAT_ABS),
    _Formulation.product: (TIMES, FLOAT_TIMES),
    _Formulation.quotient: (DIV, MOD),
    _Formulation.float_quotient: (FLOAT_DIV,),
    _Formulation.function: (FLOAT_POW, *ELEMENTARY.values()),
    _Formulation.floor: (FLOAT_FLOOR,),
    _Formulation.counts: (ALL_DIFFERENT, AMONG, COUNT, LOADS),
}
ENCODINGS = {op: method for method, operations in _BY_METHOD.items() for op in operations}
