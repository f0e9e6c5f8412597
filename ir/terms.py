"""Variables, and the values that an operation's arguments are made of."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from enum import Enum
from math import inf

from fzncc.ir.domain import Domain, Range

Interval = tuple[float, float]
"""The least and the greatest value, either of which may be infinite."""
REALS = (-inf, inf)


class Type(Enum):
    BOOL = "bool"
    INT = "int"
    SET = "set"
    FLOAT = "float"

    __hash__ = object.__hash__  # an enum's own hash is interpreted, and slow


class Var:
    """A variable, compared by identity. A Boolean is 0 or 1, and may stand wherever an integer does.

    A set variable's domain is its universe. A float variable has an `interval`, and its domain is empty.
    """

    def __init__(self, name: str, type: Type, domain: Domain, introduced: bool = False) -> None:
        self.name = name
        self.type = type
        self.domain = domain
        self.introduced = introduced  # by MiniZinc or by a pass, not by the modeller
        self.interval: Interval = REALS

    def __reduce__(self) -> tuple[object, ...]:
        return Var, (self.name, self.type, self.domain, self.introduced), self.interval

    def __setstate__(self, interval: Interval) -> None:
        self.interval = interval

    def __repr__(self) -> str:
        return f"%{self.name}"


Term = Var | int
Terms = tuple[Term, ...]
Ints = tuple[int, ...]
Vars = tuple[Var, ...]
Cells = tuple[object, ...]
SetTerm = Var | Domain
FloatTerm = Var | float  # an integer may stand wherever a float does
FloatTerms = tuple[FloatTerm, ...]
Floats = tuple[float, ...]
Value = int | Domain


def domain_of(term: Term) -> Domain:
    if isinstance(term, Var):
        var: Var = term
        return var.domain
    return Domain(((term, term),))


def bounds_of(term: Term) -> Range:
    if isinstance(term, Var):
        var: Var = term
        return var.domain.low, var.domain.high
    return term, term


def variables_among(terms: Cells) -> Vars:
    """The same tuple if it holds nothing else, which saves both time and memory."""
    for term in terms:
        if not isinstance(term, Var):
            return tuple([each for each in terms if isinstance(each, Var)])
    return terms  # type: ignore[return-value]


def union_of(terms: Iterable[Term]) -> Domain:
    """The values that any of the terms can have."""
    distinct = {term.domain.ranges if isinstance(term, Var) else ((term, term),) for term in terms}
    return Domain.covering([span for ranges in distinct for span in ranges])


class Sum:
    """A linear form, such as `2*x - y + 3`. Its variables are distinct, and no coefficient is zero."""

    def __init__(self, coefficients: tuple[int, ...], variables: tuple[Var, ...], constant: int = 0) -> None:
        self.coefficients = coefficients
        self.variables = variables
        self.constant = constant

    @staticmethod
    def of(weighted: Iterable[tuple[int, Term]], constant: int = 0) -> Sum:
        """From pairs of a coefficient and a term. The terms may repeat, and may be constants."""
        coefficients, terms = [], []
        for coefficient, term in weighted:
            coefficients.append(coefficient)
            terms.append(term)
        return sum_of(coefficients, terms, constant)

    def items(self) -> Iterable[tuple[int, Var]]:
        return zip(self.coefficients, self.variables)  # noqa: B905 (a keyword doubles the cost)

    def scaled(self, factor: int) -> Sum:
        return new_sum(tuple([factor * c for c in self.coefficients]), self.variables, factor * self.constant)

    def shifted(self, offset: int) -> Sum:
        return new_sum(self.coefficients, self.variables, self.constant + offset)

    def coefficient_of(self, var: Var) -> int:
        return self.coefficients[self.variables.index(var)]

    def without(self, var: Var) -> Sum:
        at = self.variables.index(var)
        coefficients, variables = self.coefficients, self.variables
        return new_sum(coefficients[:at] + coefficients[at + 1 :], variables[:at] + variables[at + 1 :], self.constant)

    def expanded(self, var: Var, form: Sum) -> Sum:
        """With `form` in place of `var`."""
        rest, scaled = self.without(var), form.scaled(self.coefficient_of(var))
        coefficients, variables = rest.coefficients + scaled.coefficients, rest.variables + scaled.variables
        return sum_of(coefficients, variables, rest.constant + scaled.constant)

    def bounds(self) -> Range:
        low = high = self.constant
        for position in range(len(self.variables)):
            var: Var = self.variables[position]
            coefficient = self.coefficients[position]
            if coefficient > 0:
                low += coefficient * var.domain.low
                high += coefficient * var.domain.high
            else:
                low += coefficient * var.domain.high
                high += coefficient * var.domain.low
        return low, high

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Sum):
            return False
        that: Sum = other
        same_terms = self.variables == that.variables and self.coefficients == that.coefficients
        return same_terms and self.constant == that.constant

    def __hash__(self) -> int:
        return hash((self.coefficients, self.variables, self.constant))

    def __reduce__(self) -> tuple[object, ...]:
        return Sum, (self.coefficients, self.variables, self.constant)

    def __repr__(self) -> str:
        return f"Sum({self.coefficients}, {self.variables}, {self.constant})"


def new_sum(coefficients: Ints, variables: Vars, constant: int) -> Sum:
    """The same as `Sum(...)`, but compiled code calls it without going through Python."""
    form: Sum = Sum.__new__(Sum)
    form.coefficients, form.variables, form.constant = coefficients, variables, constant
    return form


def sum_of(coefficients: Sequence[int], terms: Sequence[Term], constant: int) -> Sum:
    """From a coefficient for each term. The terms may repeat, and may be constants."""
    if 0 not in coefficients and are_distinct_variables(tuple(terms)):
        return new_sum(tuple(coefficients), tuple(terms), constant)  # type: ignore[arg-type]
    merged: dict[Var, int] = {}
    for position in range(len(terms)):
        coefficient, term = coefficients[position], terms[position]
        if isinstance(term, Var):
            merged[term] = merged.get(term, 0) + coefficient
        else:
            constant += coefficient * term
    if 0 in merged.values():
        merged = {var: coefficient for var, coefficient in merged.items() if coefficient}
    return new_sum(tuple(merged.values()), tuple(merged), constant)


def are_distinct_variables(terms: Terms) -> bool:
    if variables_among(terms) is not terms:
        return False
    if len(terms) <= 2:
        return len(terms) < 2 or terms[0] is not terms[1]
    return len(set(terms)) == len(terms)


class Literals:
    """Booleans as they are, and Booleans negated."""

    def __init__(self, positive: Terms, negative: Terms = ()) -> None:
        self.positive = positive
        self.negative = negative

    @property
    def sides(self) -> tuple[Terms, Terms]:
        return self.positive, self.negative

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Literals):
            return False
        that: Literals = other
        return self.positive == that.positive and self.negative == that.negative

    def __hash__(self) -> int:
        return hash((self.positive, self.negative))

    def __reduce__(self) -> tuple[object, ...]:
        return Literals, (self.positive, self.negative)

    def __repr__(self) -> str:
        return f"Literals({self.positive}, {self.negative})"
