"""Finds the best floats for given integers: by one LP, or with products and functions by sequential linear programming.

Each step of that solves the tangent LP within move limits, with an exact penalty for what it cannot meet. A step is
kept if the true objective plus penalty falls. The result is a local optimum, and proves nothing.
"""

from collections.abc import Callable
from math import inf
from typing import Any, NamedTuple

from fzncc.ir.evaluate import operand_values
from fzncc.ir.ops.float_functions import FLOAT_ABS, FLOAT_DIV, FLOAT_TIMES, FloatExtreme, FloatFunction
from fzncc.ir.ops.floats import FLOAT_LINEAR, FloatAccess
from fzncc.ir.reals import is_float
from fzncc.ir.statement import Statement
from fzncc.ir.terms import FloatTerm, Var
from fzncc.linear.conditions import Condition, conditions_of
from fzncc.linear.highs import solve_lp
from fzncc.linear.linear_program import BOTH, FALL, RISE, Affine, ProgramBuilder, combined, minus
from fzncc.linear.model import Model, Values, evaluate, tidied

MOST_STEPS = 300
WORK_PER_TERM = 600  # to evaluate and write it in one step
FIRST_MOVE = 0.1  # of a variable's range
LEAST_MOVE = 1e-10  # likewise; below it the search has converged
LEAST_GAIN = 1e-10  # that the tangent LP must promise, relative to the objective
GROWTH, SHRINKAGE = 1.5, 0.5  # of a move limit, when its variable keeps its direction and when it turns
FIRST_PENALTY = 10.0  # for a unit of violation, relative to the objective's magnitude
PENALTY_GROWTH, PENALTY_RAISES = 30.0, 4  # each time that the steps end outside the constraints
FEASIBLE = 1e-8  # a total violation that is far within the tolerance
DIFFERENCE_STEP = 1e-6  # relative, for derivatives


class Polished(NamedTuple):
    solution: Values | None
    work: int


class Polisher:
    def __init__(self, model: Model, ranges: dict[Var, float], should_stop: Callable[[], bool]) -> None:
        """`ranges` has the width in which each free float is expected."""
        self.model, self.ranges, self.should_stop = model, ranges, should_stop
        self.moving = set(ranges)  # the floats that change while the integers stay
        self.definitions: list[Statement] = []
        for definition in model.definitions:
            if is_float(definition.outputs[0]) and not self.moving.isdisjoint(definition.inputs):
                self.moving.update(definition.outputs)
                self.definitions.append(definition)
        self.is_linear = not any(map(self._is_curved, self.definitions))
        self._others = [each for each in model.definitions if is_float(each.outputs[0])]

    def _is_curved(self, definition: Statement) -> bool:
        op, args = definition.op, definition.args
        if op is FLOAT_TIMES:
            return args.x in self.moving and args.y in self.moving
        return args.y in self.moving if op is FLOAT_DIV else isinstance(op, FloatFunction) and op is not FLOAT_ABS

    def polish(self, start: Values, first_move: float = FIRST_MOVE) -> Polished:
        """The start has a value for every integer and every free float. It need not be a solution."""
        values = dict(start)
        if not evaluate(self._others, values):
            return Polished(None, WORK_PER_TERM * self.model.size)
        conditions = conditions_of(self.model, self.moving, values)
        if self.is_linear:
            step = self._step(values, conditions, None, 0.0)
            values, work = step.values or values, step.work
        else:
            values, work = self._descend(values, conditions, first_move)
        return Polished(self.model.solution_from(values), work + WORK_PER_TERM * self.model.size)

    def _descend(self, values: Values, conditions: list[Condition], first_move: float) -> tuple[Values, int]:
        limits = {var: first_move * width for var, width in self.ranges.items()}
        last_moves = dict.fromkeys(limits, 0.0)
        penalty, raises, work = FIRST_PENALTY * max(1.0, abs(self.model.cost(values))), 0, 0
        for _ in range(MOST_STEPS):
            merit = self.model.cost(values) + penalty * _violation(conditions, values)
            step = self._step(values, conditions, limits, penalty)
            work += step.work
            is_stuck = merit - step.promise <= LEAST_GAIN * max(1.0, abs(merit))
            if is_stuck or all(limits[var] <= LEAST_MOVE * width for var, width in self.ranges.items()):
                if raises == PENALTY_RAISES or _violation(conditions, values) <= FEASIBLE:
                    break
                penalty, raises = penalty * PENALTY_GROWTH, raises + 1
                limits = {var: first_move * width / PENALTY_GROWTH for var, width in self.ranges.items()}
            elif step.values and self.model.cost(step.values) + penalty * _violation(conditions, step.values) < merit:
                for var in limits:
                    move = step.values[var] - values[var]
                    if move * last_moves[var] < 0:
                        limits[var] *= SHRINKAGE
                    elif abs(move) >= 0.99 * limits[var]:
                        limits[var] *= GROWTH
                    last_moves[var] = move
                values = step.values
            else:
                limits = {var: limit * SHRINKAGE for var, limit in limits.items()}
            if self.should_stop():
                break
        return values, work

    def _step(
        self, values: Values, conditions: list[Condition], limits: dict[Var, float] | None, penalty: float
    ) -> "_Step":
        tangent = _Tangent(self.moving, values)
        for var in self.ranges:
            (low, high), reach = var.interval, limits[var] if limits else inf
            tangent.forms[var] = tangent.column(max(low, values[var] - reach), min(high, values[var] + reach))
        costs = [(float(self.model.sign), tangent.of(self.model.folded.objective))]
        for condition in conditions:
            excess = combined([(weight, tangent.of(x)) for weight, x in condition.terms], condition.constant)
            if limits:
                costs.append((penalty, slack := tangent.column(0, inf)))
                excess = minus(excess, slack)
            tangent.at_most_zero(excess)
        tangent.minimise(combined(costs))
        for definition in reversed(self.definitions):
            tangent.define(definition)
        program = tangent.program()
        answer = solve_lp(program, self.should_stop)
        work = answer.work + WORK_PER_TERM * len(program.entry_values)
        if answer.x is None:
            return _Step(None, -inf, work)
        moved = values | {var: tidied(answer.x[min(tangent.forms[var].weights)], var) for var in self.ranges}
        return _Step(moved if evaluate(self.definitions, moved) else None, answer.bound, work)


class _Step(NamedTuple):
    values: Values | None
    promise: float  # the objective plus penalty that the tangent LP expects
    work: int


def _violation(conditions: list[Condition], values: Values) -> float:
    return sum(max(0.0, condition.excess(values)) for condition in conditions)


class _Tangent(ProgramBuilder):
    """The linear program that agrees with the floats' definitions at some values, and near them."""

    def __init__(self, moving: set[Var], values: Values) -> None:
        super().__init__()
        self.moving, self.values = moving, values
        self.forms: dict[Var, Affine] = {}

    def value(self, term: FloatTerm) -> Any:
        return self.values[term] if isinstance(term, Var) else term

    def of(self, term: FloatTerm) -> Affine:
        if not isinstance(term, Var) or term not in self.moving:
            return Affine({}, self.value(term))
        if term not in self.forms:
            self.forms[term] = self.column(-inf, inf)
        return self.forms[term]

    def define(self, definition: Statement) -> None:
        """After all that reads its result."""
        op, args, (var,) = definition.op, definition.args, definition.outputs
        if var not in self.forms:
            return
        result = self.forms[var]
        needs = self.locks_of(result)
        if op is FLOAT_ABS:
            sides = [self.of(args.x).scaled(sign) for sign in (1, -1)]
            self._extreme(result, 1, sides, sides[self.value(args.x) < 0])
            return
        if isinstance(op, FloatExtreme):
            leader = max(args.xs, key=lambda x: op.sign * self.value(x))
            self._extreme(result, op.sign, list(map(self.of, args.xs)), self.of(leader))
            return
        if op is FLOAT_LINEAR:
            form = combined(zip(args.weights, map(self.of, args.xs), strict=True), args.constant)
        elif isinstance(op, FloatAccess):
            *indices, _ = operand_values(definition, self.values)
            form = self.of(op.twin.evaluate(*indices, args.cells))
        else:
            form = self._linearised(definition)
        self.lock(form, needs)
        self.row(minus(form, result), 0, 0)

    def _extreme(self, result: Affine, sign: int, xs: list[Affine], leader: Affine) -> None:
        """Where it would pay to pass the extreme, the term that leads now stays the one that leads."""
        needs, outward = self.locks_of(result), RISE if sign > 0 else FALL
        if needs & outward:
            for x in xs:
                self.at_most_zero(minus(x, result).scaled(sign))
        if needs & (BOTH - outward):
            self.at_most_zero(minus(result, leader).scaled(sign))

    def _linearised(self, definition: Statement) -> Affine:
        point, here = list(map(self.value, definition.args)), self.values[definition.outputs[0]]
        parts, constant = [], here
        for place, term in enumerate(definition.args):
            if term in self.moving:
                slope = point[1 - place] if definition.op is FLOAT_TIMES else _slope(definition, point, place, here)
                parts.append((slope, self.of(term)))
                constant -= slope * point[place]
        return combined(parts, constant)


def _slope(definition: Statement, point: list[float], place: int, here: float) -> float:
    """A central difference, or a one-sided one at the edge of where the function is defined."""
    if definition.op is FLOAT_DIV:
        return -here / point[1] if place else 1 / point[1]
    step = DIFFERENCE_STEP * max(abs(point[place]), 1e-3)
    samples = []
    for offset in (-step, step):
        value = definition.op.evaluate(*point[:place], point[place] + offset, *point[place + 1 :])
        samples.append((0.0, here) if value is None else (offset, value))
    (left, before), (right, after) = samples
    return (after - before) / (right - left) if right > left else 0.0
