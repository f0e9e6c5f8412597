"""For which values of one variable, or of the difference of two, a Boolean is true.

`s <= 7 /\\ 7 < s + 3` is true for `s` in 5..7, and `abs(a - b) >= 2` is false for `a - b` in -1..1, however many
Booleans and offsets MiniZinc has spent on them.
"""

from typing import NamedTuple

from fzncc.ir.domain import EMPTY, Domain
from fzncc.ir.module import Module
from fzncc.ir.ops.arithmetic import ABS
from fzncc.ir.ops.extremes import MAX, MIN
from fzncc.ir.ops.linear import EQ, LE, NE
from fzncc.ir.ops.logic import AND, CLAUSE, IN
from fzncc.ir.statement import Statement, has_any
from fzncc.ir.terms import Literals, Sum, Term, Var
from fzncc.passes.analysis.affine import affine_forms
from fzncc.passes.analysis.caching import per_module
from fzncc.passes.analysis.meanings import LONGEST_CONJUNCTION, Literal, meanings_of

FAR = 2**256  # stands for infinity: no form of 64-bit integers comes near it, even after it is divided by their factors
EVERYTHING = Domain.between(-FAR, FAR)
DEEPEST = 8  # connectives and functions within each other

_AT_MOST_ZERO, _NOT_NEGATIVE = Domain.between(-FAR, 0), Domain.between(0, FAR)
_ZERO, _ONE = Domain.between(0, 0), Domain.between(1, 1)
_new_tuple = tuple.__new__  # a NamedTuple's own constructor is interpreted
_PASSING = {LE: _AT_MOST_ZERO, EQ: _ZERO, NE: EVERYTHING - _ZERO}

Subject = tuple[Var, ...]
"""`(x,)` is a variable, and `(x, y)` is `x - y`. A condition on `()` is decided: it has all values or none."""
Multiple = tuple[Subject, Var, Domain, int, int]
"""`factor * flag + offset`, whose flag tests a subject for some values: subject, flag, values, factor and offset."""


class Condition(NamedTuple):
    """The subject has one of the values. These are not cut to the subject's domain."""

    subject: Subject
    values: Domain


class Conditions:
    def __init__(self, module: Module) -> None:
        self.affine, self.meanings = affine_forms(module), meanings_of(module).of
        functions: list[Statement] = module.with_op(ABS, MAX, MIN)
        self.functions = {each.outputs[0]: each for each in functions if each.outputs and len(each.inputs) <= 2}
        self._if_true: dict[Var, Condition] = {}
        self._if_false: dict[Var, Condition] = {}
        self._multiples: dict[Var, Multiple | None] = {}
        self._subjects: dict[Subject, Subject] = {}  # so that equal ones are one object

    def of(self, literal: Literal) -> Condition:
        """A Boolean that stands for nothing simpler is its own subject."""
        return self._of(literal[0], literal[1], DEEPEST)

    def as_multiple(self, var: Var) -> Multiple | None:
        """None unless the variable is a Boolean that tests another, or a multiple of one."""
        if var not in self._multiples:
            flag, factor, offset = var, 1, 0
            if var not in self.meanings:
                form: Sum = self.affine.of(var)
                if len(form.variables) == 1:
                    flag, factor, offset = form.variables[0], form.coefficients[0], form.constant
            subject, values = self._of(flag, True, DEEPEST) if flag in self.meanings else ((flag,), EMPTY)
            is_test = subject != (flag,)
            subject = self._subjects.setdefault(subject, subject)
            self._multiples[var] = (subject, flag, values, factor, offset) if is_test else None
        return self._multiples[var]

    def of_predicate(self, predicate: Statement) -> Condition | None:
        return self._of_predicate(predicate, DEEPEST)

    def lying_in(self, term: Term, values: Domain) -> Condition | None:
        return self._lying_in(self.affine.of(term), values, DEEPEST)

    def _of(self, var: Var, sign: bool, depth: int) -> Condition:
        known = self._if_true if sign else self._if_false
        if var not in known:
            known[var] = _condition((var,), _ONE if sign else _ZERO)  # which also ends a cycle of definitions
            if not sign and (found := self._of(var, True, depth)).subject != (var,):
                known[var] = negated(found)
            elif sign and depth and (deeper := self._look_into(var, depth - 1)):
                known[var] = deeper
        return known[var]

    def _look_into(self, var: Var, depth: int) -> Condition | None:
        if var in self.meanings:
            return self._of_predicate(self.meanings[var], depth)
        form: Sum = self.affine.of(var)
        if form.coefficients == (-1,) and form.constant == 1:
            return self._of(form.variables[0], False, depth)
        return None

    def _of_predicate(self, predicate: Statement, depth: int) -> Condition | None:
        op = predicate.op
        if op in _PASSING:
            return self._lying_in(self.affine.expand(predicate.args.form), _PASSING[op], depth)
        if op is IN:
            return self._lying_in(self.affine.of(predicate.args.x), predicate.args.values, depth)
        if (op is AND or op is CLAUSE) and len(predicate.inputs) <= LONGEST_CONJUNCTION:
            literals: Literals = predicate.args.literals
            if len(predicate.inputs) == len(literals.positive) + len(literals.negative):
                positive = len(literals.positive)
                parts = [self._of(var, place < positive, depth) for place, var in enumerate(predicate.inputs)]
                return _combined(parts, op is AND)
        return None

    def _lying_in(self, form: Sum, values: Domain, depth: int) -> Condition | None:
        variables, coefficients = form.variables, form.coefficients
        if not variables:
            return Condition((), EVERYTHING if form.constant in values else EMPTY)
        if depth and has_any(variables, self.functions) and (unfolded := self._unfolded(form, values, depth - 1)):
            return unfolded
        if len(variables) == 1:
            return _condition(variables, preimage(values, coefficients[0], form.constant))
        if len(variables) == 2 and coefficients[0] == -coefficients[1]:
            if variables[0].name > variables[1].name:
                variables, coefficients = variables[::-1], coefficients[::-1]
            return _condition(variables, preimage(values, coefficients[0], form.constant))
        return None

    def _unfolded(self, form: Sum, values: Domain, depth: int) -> Condition | None:
        """Through a magnitude, or in an inequality through a maximum or a minimum."""
        var = next(var for var in form.variables if var in self.functions)
        function, coefficient = self.functions[var], form.coefficient_of(var)
        if function.op is ABS and len(form.variables) == 1:
            magnitudes = preimage(values, coefficient, form.constant) & _NOT_NEGATIVE
            return self._lying_in(self.affine.of(function.args.x), magnitudes | magnitudes.negated(), depth)
        if function.op is ABS or values is not _AT_MOST_ZERO:
            return None
        parts = []
        for term in function.args.xs:
            part = self._lying_in(form.expanded(var, self.affine.of(term)), values, depth)
            if part is None:
                return None
            parts.append(part)
        return _combined(parts, (function.op is MAX) == (coefficient > 0))


@per_module
def conditions_of(module: Module) -> Conditions:
    return Conditions(module)


def _condition(subject: Subject, values: Domain) -> Condition:
    return _new_tuple(Condition, (subject, values))


def negated(condition: Condition) -> Condition:
    return Condition(condition.subject, EVERYTHING - condition.values)


def range_of(subject: Subject) -> Domain:
    """The values that it can have, and perhaps more."""
    if len(subject) == 1:
        return subject[0].domain
    return Domain.between(*Sum((1, -1), subject).bounds()) if subject else _ZERO


def preimage(values: Domain, factor: int, offset: int) -> Domain:
    """The `x` for which `factor * x + offset` is one of the values."""
    ranges = []
    for low, high in values.ranges:
        first = -FAR if low == -FAR else -((offset - low) // abs(factor))
        last = FAR if high == FAR else (high - offset) // abs(factor)
        ranges.append((first, last) if factor > 0 else (-last, -first))
    return Domain.between(*ranges[0]) if len(ranges) == 1 else Domain.covering(ranges)


def _combined(parts: list[Condition], needs_all: bool) -> Condition | None:
    subject: Subject = ()
    values = EVERYTHING if needs_all else EMPTY
    for part in parts:
        if part.subject and subject and part.subject != subject:
            return None
        subject = subject or part.subject
        values = values & part.values if needs_all else values | part.values
    return _condition(subject, values)
