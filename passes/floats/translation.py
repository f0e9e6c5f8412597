"""Translates each statement on floats into statements on scaled integers."""

from collections.abc import Sequence
from fractions import Fraction
from math import ceil, floor
from typing import Any

from fzncc.ir.domain import INT_MAX, Domain
from fzncc.ir.errors import Contradiction, InputError
from fzncc.ir.module import FloatObjective, Module, Preserves, Remark
from fzncc.ir.naming import name_of, nearest_name
from fzncc.ir.operation import Operation
from fzncc.ir.ops.arithmetic import DIV
from fzncc.ir.ops.extremes import MAX, MIN
from fzncc.ir.ops.float_functions import FloatExtreme, FloatFunction
from fzncc.ir.ops.floats import FLOAT_EQ, FLOAT_FLOOR, FLOAT_LE, FLOAT_LINEAR, FLOAT_LT, FloatAccess, FloatComparison
from fzncc.ir.ops.linear import EQ, LE, NE
from fzncc.ir.ops.logic import AND, CLAUSE
from fzncc.ir.reals import is_float, round_off, tolerance
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import FloatTerm, Literals, Sum, Term, Type, Var
from fzncc.passes.analysis.network import Definition, network_of
from fzncc.passes.editing import restrict
from fzncc.passes.floats.functions import scaled_function, scaled_table
from fzncc.passes.floats.grids import choose_grids
from fzncc.passes.floats.scaled import Scaled, ScaledBuilder, ScaledSum
from fzncc.passes.floats.units import as_fraction


def translate(module: Module, statements: list[Statement], floats: list[Var]) -> None:
    network = network_of(statements, floats, module.objective)
    free = [var for var in network.free if var.interval[0] < var.interval[1]]
    if free:
        module.has_free_floats = True
        module.preserve_at_most(Preserves.NOTHING)
    translation = _Translation(module, statements, free)
    try:
        for var in network.free:
            translation.place_on_grid(var)
        for definition in network.definitions:
            translation.define(definition)
        for constraint in network.constraints:
            translation.constrain(constraint)
    except OverflowError:
        name = nearest_name(
            module, [var for each in statements if each.line == translation.line for var in each.variables]
        )
        cause = f"the floats that are computed from {name or 'these constants'} may overflow; give it narrower bounds"
        raise InputError(cause, translation.line) from None
    except Contradiction:
        if free or any(each.error for each in translation.scaled.values()):
            module.preserve_at_most(Preserves.NOTHING)
        raise
    translation.finish(statements)


class _Translation(ScaledBuilder):
    def __init__(self, module: Module, statements: Sequence[Statement], free: Sequence[Var]) -> None:
        super().__init__(module)
        self.grids = choose_grids(statements, free)
        self.scaled: dict[Var, Scaled] = {}
        self.recovers: list[Statement] = []  # each after those that it reads
        self._arrays: dict[tuple[FloatTerm, ...], list[Scaled]] = {}  # many elements read the same
        self.declared = set(module.variables)  # the network adds others, which nothing needs to recover

    def of(self, term: FloatTerm) -> Scaled:
        if isinstance(term, Var):
            return self.scaled.get(term) or Scaled(term, Fraction(1))
        value = as_fraction(term)
        return Scaled((value > 0) - (value < 0), abs(value) or Fraction(1))

    def place_on_grid(self, var: Var) -> None:
        if var not in self.grids.intervals:  # its bounds are equal
            self.scaled[var] = self.of(var.interval[0])
            self._recover(Statement(FLOAT_LINEAR, ((), (), var.interval[0]), (var,)))
            return
        unit, (low, high) = self.grids.units[var], map(as_fraction, self.grids.intervals[var])
        steps = Domain.between(ceil(low / unit), floor(high / unit)) or Domain.of([round(low / unit)])
        integer = self.module.fresh(var.name, Type.INT, steps)
        self.scaled[var] = Scaled(integer, unit, is_free=True)
        self._inherit(var, integer)
        if var in self.module.start:
            self.module.start[integer] = min(max(round(self.module.start[var] / unit), steps.low), steps.high)
        self._recover(Statement(FLOAT_LINEAR, ((integer,), (float(unit),), 0.0), (var,)))
        text = (
            f"{name_of(self.module, var)} is a free float: it moves in steps of {float(unit):g}, and HiGHS finishes it"
        )
        self.module.remarks.append(Remark(0, text))

    def _inherit(self, var: Var, integer: Term) -> None:
        if isinstance(integer, Var) and integer not in self.declared and integer.introduced and not var.introduced:
            integer.introduced = False
            self.module.labels[integer] = name_of(self.module, var)

    def _recover(self, function: Statement) -> None:
        if function.results[0] in self.declared:
            self.recovers.append(function.with_role(Role.RECOVER))

    def define(self, definition: Definition) -> None:
        (var,), self.line = definition.function.outputs, definition.statement.line
        scaled = self.scaled[var] = self._computed(definition.statement, var)
        self._inherit(var, scaled.term)
        self._recover(definition.function)
        low, high = (self._steps_to(end, side, scaled) for side, end in zip((-1, 1), var.interval, strict=True))
        restrict(scaled.term, Domain.between(low, high), self.line)

    @staticmethod
    def _steps_to(end: float, side: int, x: Scaled) -> int:
        """MiniZinc works out the bounds of its own variables in floats, so they are not taken exactly."""
        if side * end > INT_MAX * x.unit:
            return side * INT_MAX
        return side * floor((side * Fraction(end) + Fraction(x.error + round_off(end))) / x.unit)

    def _computed(self, statement: Statement, var: Var) -> Scaled:
        op, args = statement.op, statement.args
        if op is FLOAT_EQ:
            terms = [(as_fraction(weight), x) for weight, x in zip(args.weights, args.xs, strict=True)]
            own = sum(weight for weight, x in terms if x is var)
            rest = [(-weight / own, self.of(x)) for weight, x in terms if x is not var]
            return self._variable(self.total(rest, as_fraction(args.bound) / own))
        if op is FLOAT_LINEAR:
            return self._variable(self._weighted(args, as_fraction(args.constant)))
        if isinstance(op, FloatFunction):
            return scaled_function(self, op, list(map(self.of, args)), var.interval)
        if isinstance(op, FloatExtreme):
            xs = self.aligned(list(map(self.of, args.xs)))
            return _one_of(xs, self.value(MAX if op.sign > 0 else MIN, tuple([x.term for x in xs])))
        assert isinstance(op, FloatAccess)
        if not op.signature["cells"].holds_variables:
            cells, unit, error = scaled_table(args.cells, self.grids.units.get(var))
            return Scaled(self.value(op.twin, *args._replace(cells=cells)), unit, error)
        xs = self._aligned_cells(args.cells)
        return _one_of(xs, self.value(op.twin, *args._replace(cells=tuple([x.term for x in xs]))))

    def _aligned_cells(self, cells: tuple[FloatTerm, ...]) -> list[Scaled]:
        if cells not in self._arrays:
            self._arrays[cells] = self.aligned(list(map(self.of, cells)))
        return self._arrays[cells]

    def _weighted(self, args: Any, constant: Fraction) -> ScaledSum:
        return self.total([(as_fraction(w), self.of(x)) for w, x in zip(args.weights, args.xs, strict=True)], constant)

    def _variable(self, total: ScaledSum) -> Scaled:
        return Scaled(self.term(total.form), total.unit, total.error, total.is_free)

    def constrain(self, statement: Statement) -> None:
        self.line = statement.line
        if statement.op is FLOAT_FLOOR:
            self._floor(self.of(statement.args.x), statement)
            return
        assert isinstance(statement.op, FloatComparison)
        excess = self._weighted(statement.args, -as_fraction(statement.args.bound))
        form, band = excess.form, self._band(statement, excess)
        op: Operation
        operand: Sum | Literals
        if statement.op is FLOAT_LE or statement.op is FLOAT_LT:
            op, operand = LE, form.shifted(-band if statement.op is FLOAT_LE else band + 1)
        elif band <= 0:
            op, operand = EQ if statement.op is FLOAT_EQ else NE, form
        else:
            near = tuple([self.value(LE, side.shifted(-band)) for side in (form, form.scaled(-1))])
            op, operand = (AND, Literals(near)) if statement.op is FLOAT_EQ else (CLAUSE, Literals((), near))
        self.statements.append(statement.rewritten(op, (operand,)))

    def _band(self, comparison: Statement, excess: ScaledSum) -> int:
        """Up to so many steps between them, the two sides count as equal. Below 0, they must stay clear of that."""
        if excess.is_free:  # a grid seldom meets an equation exactly, unless some term can make up any difference
            sizes = list(map(abs, excess.form.coefficients))
            return 0 if comparison.op is not FLOAT_EQ or 1 in sizes or not sizes else max(sizes) // 2
        steps = floor(excess.error / excess.unit)
        if 2 * excess.error <= tolerance(comparison.args.bound):
            return steps
        self.module.preserve_at_most(Preserves.NOTHING)
        return -steps if comparison.op is FLOAT_LE and comparison.must_hold else steps

    def _floor(self, x: Scaled, statement: Statement) -> None:
        """Integer division rounds towards zero, so the least quotient is taken out first."""
        if x.error:
            self.module.preserve_at_most(Preserves.NOTHING)
        total = self.total([(Fraction(1), x)], Fraction(0))
        divisor = total.unit.denominator
        dividend = total.form.scaled(total.unit.numerator).shifted(floor(total.error * divisor))
        base = floor(x.interval[0]) - 1
        quotient = self.value(DIV, self.term(dividend.shifted(-base * divisor)), divisor)
        if Domain.between(*dividend.bounds()).is_unbounded:
            self.require(LE, dividend.scaled(-1).shifted(base * divisor))
            self.module.preserve_at_most(Preserves.NOTHING)
        (result,) = statement.results
        hint = result if isinstance(result, Var) else None
        self.statements.append(Statement(EQ, (Sum.of([(1, quotient), (-1, result)], base),), line=self.line, hint=hint))

    def finish(self, replaced: list[Statement]) -> None:
        module = self.module
        if is_float(module.objective):
            objective = self.scaled[module.objective]
            module.float_objective = FloatObjective(module.objective, float(objective.unit), objective.error)
            module.objective = objective.term
        module.variables = [var for var in module.variables if var.type is not Type.FLOAT]
        module.recovers += reversed(self.recovers)
        module.annotated, module.searched = self._integers(module.annotated), self._integers(module.searched)
        self.remove(replaced)
        self.apply()

    def _integers(self, variables: list[Var]) -> list[Var]:
        terms = [self.of(var).term for var in variables if not is_float(var) or var in self.grids.intervals]
        return [term for term in terms if isinstance(term, Var)]


def _one_of(xs: list[Scaled], term: Term) -> Scaled:
    return Scaled(term, xs[0].unit, max(x.error for x in xs), any(x.is_free for x in xs))
