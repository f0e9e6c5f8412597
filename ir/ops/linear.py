"""Linear forms, and their comparisons with zero."""

from collections.abc import Iterable, Sequence
from math import gcd
from typing import Any, NamedTuple

from fzncc.ir.domain import EMPTY, INT_MAX, Domain, Range
from fzncc.ir.operation import Narrowing, Operation, Predicate, declare
from fzncc.ir.statement import TRUE, Statement
from fzncc.ir.terms import Sum, Var

MOST_LISTED_VALUES = 1000

Total = Any
"""An integer, or a NumPy array of them: a form can be evaluated for a whole table at once."""


def equation(statement: Statement, form: Sum) -> Statement:
    """In place of a function's statement: its result is `form`. As an equation it can define other variables too."""
    (result,) = statement.results
    hint = statement.hint or (result if isinstance(result, Var) and result.introduced else None)
    difference = Sum.of([*form.items(), (-1, result)], form.constant)
    return Statement(EQ, (difference,), TRUE, statement.role, statement.line, hint)


def values_of(form: Sum) -> Domain:
    """Exact for a form of one variable, unless that would list too many values. Otherwise the bounds."""
    if len(form.variables) == 1:
        coefficient, domain = form.coefficients[0], form.variables[0].domain
        if abs(coefficient) == 1:
            return (domain if coefficient > 0 else domain.negated()).shifted(form.constant)
        if domain.size <= MOST_LISTED_VALUES:
            return Domain.of([coefficient * value + form.constant for value in domain])
    return Domain.between(*form.bounds())


def _at_most_zero(form: Sum) -> Iterable[Narrowing]:
    slack = -form.bounds()[0]
    narrowings: list[Narrowing] = []
    for position in range(len(form.variables)):
        coefficient, var = form.coefficients[position], form.variables[position]
        low, high = var.domain.low, var.domain.high
        step = slack // abs(coefficient)
        if step < high - low:
            allowed = Domain.between(-INT_MAX, low + step) if coefficient > 0 else Domain.between(high - step, INT_MAX)
            narrowings.append((var, allowed))
    return narrowings


def _root(form: Sum) -> Domain:
    """Where a form of one variable is zero."""
    value, remainder = divmod(-form.constant, form.coefficients[0])
    return EMPTY if remainder else Domain.between(value, value)


class Linear(Operation):
    name = "linear"

    class Operands(NamedTuple):
        form: Sum

    def evaluate(self, total: Total) -> Total:
        return total

    def bounds(self, form: Sum) -> Range:
        return form.bounds()

    def image(self, args: Operands) -> Sequence[Domain]:
        return (values_of(args.form),)

    def slopes(self, args: Operands) -> Sequence[int]:
        return [1 if coefficient > 0 else -1 for coefficient in args.form.coefficients]

    def simplify(self, statement: Statement) -> Sequence[Statement]:
        (result,) = statement.outputs or (None,)
        hinted = Statement(self, statement.args, statement.results, statement.role, statement.line, result)
        return (equation(hinted, statement.args.form),)


class Comparison(Predicate):
    class Operands(NamedTuple):
        form: Sum

    def negation(self, form: Sum) -> tuple["Comparison", Sum]:
        raise NotImplementedError

    def simplify(self, statement: Statement) -> Sequence[Statement] | None:
        form: Sum = statement.args.form
        result = statement.results[0]
        if not statement.outputs and result == 0:
            op, form = self.negation(form)
            return (statement.rewritten(op, (form,), TRUE),)
        divisor = 1 if 1 in form.coefficients else gcd(*form.coefficients)
        if divisor > 1:  # `truth` has settled an equation that it does not divide
            divided = Sum(
                tuple([c // divisor for c in form.coefficients]), form.variables, -(-form.constant // divisor)
            )
            return (statement.rewritten(self, (divided,)),)
        if len(form.variables) == 1 and isinstance(result, Var):
            return self._simplify_test(statement, form)
        return None

    def _simplify_test(self, statement: Statement, form: Sum) -> Sequence[Statement] | None:
        """The test of a variable that is 0 or 1 is that variable, or its negation."""
        domain = form.variables[0].domain
        if domain.low != 0 or domain.high != 1:
            return None
        at_zero, at_one = (int(self.evaluate(form.constant + form.coefficients[0] * value)) for value in (0, 1))
        return (equation(statement, Sum.of([(at_one - at_zero, form.variables[0])], at_zero)),)


class AtMostZero(Comparison):
    name = "le"

    def evaluate(self, total: Total) -> Total:
        return total <= 0

    def negation(self, form: Sum) -> tuple[Comparison, Sum]:
        return self, form.scaled(-1).shifted(1)

    def truth(self, args: Comparison.Operands) -> bool | None:
        form: Sum = args.form
        low, high = form.bounds()
        return True if high <= 0 else False if low > 0 else None

    def slopes(self, args: Comparison.Operands) -> Sequence[int]:
        return [-1 if coefficient > 0 else 1 for coefficient in args.form.coefficients]

    def narrow(self, statement: Statement) -> Iterable[Narrowing]:
        return _at_most_zero(statement.args.form) if statement.must_hold else ()


class Zero(Comparison):
    name = "eq"

    def evaluate(self, total: Total) -> Total:
        return total == 0

    def negation(self, form: Sum) -> tuple[Comparison, Sum]:
        return NE, form

    def truth(self, args: Comparison.Operands) -> bool | None:
        form: Sum = args.form
        coefficients, variables, constant = form.coefficients, form.variables, form.constant
        if len(variables) == 1:
            value, remainder = divmod(-constant, coefficients[0])
            domain = variables[0].domain
            return False if remainder or value not in domain else True if domain.low == domain.high else None
        low, high = form.bounds()
        if low > 0 or high < 0 or (constant and constant % gcd(*coefficients)):
            return False
        return True if low == high else None

    def narrow(self, statement: Statement) -> Iterable[Narrowing]:
        if not statement.must_hold:
            return
        form: Sum = statement.args.form
        yield from _at_most_zero(form)
        yield from _at_most_zero(form.scaled(-1))
        if len(form.variables) == 2 and set(form.coefficients) <= {1, -1}:  # so holes carry over too
            for coefficient, var in form.items():
                if var.domain.has_holes:
                    other = form.without(var)
                    image = values_of(Sum((coefficient,), (var,), form.constant).scaled(-other.coefficients[0]))
                    yield other.variables[0], image

    def definable(self, statement: Statement) -> Sequence[Var]:
        if not statement.must_hold:
            return super().definable(statement)
        return [var for coefficient, var in statement.args.form.items() if abs(coefficient) == 1]

    def solved_for(self, statement: Statement, var: Var) -> Sequence[Statement]:
        if not statement.must_hold:
            return (statement,)
        form = statement.args.form
        rest = form.without(var)
        return (statement.rewritten(LINEAR, (rest if form.coefficient_of(var) < 0 else rest.scaled(-1),), (var,)),)


class NotZero(Comparison):
    name = "ne"

    def evaluate(self, total: Total) -> Total:
        return total != 0

    def negation(self, form: Sum) -> tuple[Comparison, Sum]:
        return EQ, form

    def truth(self, args: Comparison.Operands) -> bool | None:
        is_zero = EQ.truth(args)
        return None if is_zero is None else not is_zero

    def narrow(self, statement: Statement) -> Iterable[Narrowing]:
        form = statement.args.form
        if statement.must_hold and len(form.variables) == 1:
            return ((form.variables[0], form.variables[0].domain - _root(form)),)
        return ()


LINEAR = declare(Linear)
LE = declare(AtMostZero)
EQ = declare(Zero)
NE = declare(NotZero)
