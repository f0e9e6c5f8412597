"""Writes the definitions that put a variable at the tightest of its bounds."""

from bisect import bisect_left, bisect_right

from fzncc.ir.domain import BOOLEANS
from fzncc.ir.module import Module
from fzncc.ir.ops.access import ELEMENT, LOOKUP
from fzncc.ir.ops.arithmetic import DIV
from fzncc.ir.ops.extremes import MAX, MIN
from fzncc.ir.ops.linear import EQ, LE, LINEAR
from fzncc.ir.ops.logic import AND, CLAUSE
from fzncc.ir.statement import Role
from fzncc.ir.terms import Literals, Sum, Term, Type, Var, bounds_of
from fzncc.passes.definitions.bounds.limits import Limit
from fzncc.passes.definitions.bounds.monotony import FALL
from fzncc.passes.editing import Rewrite

MOST_ROUNDED_VALUES = 1000
"""A table rounds a bound into a domain with holes."""


class BoundWriter(Rewrite):
    """It removes the constraints that then hold in every state."""

    def __init__(self, module: Module) -> None:
        super().__init__(module, Role.DEF)

    def define(self, var: Var, direction: int, limits: list[Limit]) -> None:
        self.line = next((limit.whole.line for limit in limits if limit.whole), 0)
        edge = var.domain.low if direction == FALL else var.domain.high
        limits = [self._with_literals_only(limit) for limit in limits]
        if not limits:
            self.state(var, LINEAR, Sum((), (), edge))
        elif var.domain == BOOLEANS:
            self._define_flag(var, edge, limits)
        else:
            self._define_integer(var, direction, edge, limits)

    def _with_literals_only(self, limit: Limit) -> Limit:
        selected = tuple([self.value(EQ, Sum.of([(1, index)], -value)) for index, value in limit.when])
        return Limit(limit.form, Literals(limit.unless.positive, limit.unless.negative + selected), limit.whole)

    def _define_flag(self, var: Var, edge: int, limits: list[Limit]) -> None:
        """It leaves its edge if some limit is broken there."""
        positive: list[Term] = []
        negative: list[Term] = []
        for form, unless, whole, _ in limits:
            rest, coefficient = form.without(var), form.coefficient_of(var)
            broken = self._is_positive(rest.shifted(coefficient * edge))
            causes = Literals(broken.positive + unless.negative, broken.negative + unless.positive)
            if len(causes.positive) + len(causes.negative) != 1:
                causes = Literals((self.value(AND, causes) if any(causes.sides) else 1,))
            positive += causes.positive
            negative += causes.negative
            if rest.bounds()[1] + coefficient * (1 - edge) <= 0:
                self.remove([whole])
        if edge:
            self.state(var, AND, Literals(tuple(negative), tuple(positive)))
        else:
            self.state(var, CLAUSE, Literals(tuple(positive), tuple(negative)))

    def _is_positive(self, form: Sum) -> Literals:
        """As a conjunction of one literal, or of none."""
        low, high = form.bounds()
        if low > 0 or high <= 0:
            return Literals(() if low > 0 else (0,))
        if len(form.variables) == 1 and form.variables[0].type is Type.BOOL:
            return Literals(form.variables) if form.coefficients[0] > 0 else Literals((), form.variables)
        return Literals((self.value(LE, LE.negation(form)[1]),))

    def _define_integer(self, var: Var, direction: int, edge: int, limits: list[Limit]) -> None:
        sign, op = (1, MAX) if direction == FALL else (-1, MIN)
        terms = [self._unless(limit.unless, self._bound(var, sign, limit.form), edge) for limit in limits]
        if all(min(sign * bound for bound in bounds_of(term)) < sign * edge for term in terms):
            terms.append(edge)
        self.remove(limit.whole for limit in limits)
        if var.domain.has_holes:
            self._round(var, direction, self.value(op, tuple(terms)))
        elif len(terms) == 1:
            self.state(var, LINEAR, Sum.of([(1, terms[0])]))
        else:
            self.state(var, op, tuple(terms))

    def _bound(self, var: Var, sign: int, form: Sum) -> Term:
        rest, divisor = form.without(var), abs(form.coefficient_of(var))
        if divisor == 1:
            return self.term(rest.scaled(sign))
        base = rest.bounds()[0] // divisor  # taken out, so that truncation rounds one way
        quotient = self.value(DIV, self.term(rest.shifted(divisor - 1 - divisor * base)), divisor)
        return self.term(Sum((sign,), (quotient,), sign * base))

    def _unless(self, literals: Literals, bound: Term, edge: int) -> Term:
        positive, negative = literals.sides
        if not positive and not negative:
            return bound
        op = ELEMENT if isinstance(bound, Var) else LOOKUP
        if len(positive) + len(negative) > 1:
            return self.value(op, self.value(CLAUSE, literals), 0, (bound, edge))
        return (
            self.value(op, positive[0], 0, (bound, edge)) if positive else self.value(op, negative[0], 0, (edge, bound))
        )

    def _round(self, var: Var, direction: int, bound: Var) -> None:
        values = list(var.domain)
        every = range(values[0], values[-1] + 1)
        places = [bisect_left(values, at) if direction == FALL else bisect_right(values, at) - 1 for at in every]
        self.state(var, LOOKUP, bound, values[0], tuple([values[place] for place in places]))
