"""Variables, and the values that an operation's arguments are made of."""

from __future__ import annotations

from collections.abc import Iterable
from enum import Enum
from typing import NamedTuple

from fzncc.ir.domain import Domain, Range


class Type(Enum):
    BOOL = "bool"
    INT = "int"
    SET = "set"


class Var:
    """A variable, compared by identity. A Boolean is 0 or 1, and may stand wherever an integer does.

    A set variable's domain is its universe.
    """

    __slots__ = ("domain", "introduced", "name", "type")

    def __init__(self, name: str, type: Type, domain: Domain, introduced: bool = False) -> None:
        self.name = name
        self.type = type
        self.domain = domain
        self.introduced = introduced  # by MiniZinc or by a pass, not by the modeller

    def __repr__(self) -> str:
        return f"%{self.name}"


Term = Var | int
Terms = tuple[Term, ...]
Ints = tuple[int, ...]
SetTerm = Var | Domain
Value = int | Domain


def domain_of(term: Term) -> Domain:
    return term.domain if isinstance(term, Var) else Domain.between(term, term)


def bounds_of(term: Term) -> Range:
    return (term.domain.low, term.domain.high) if isinstance(term, Var) else (term, term)


def union_of(terms: Iterable[Term]) -> Domain:
    """The values that any of the terms can have."""
    distinct = {term.domain.ranges if isinstance(term, Var) else ((term, term),) for term in terms}
    return Domain.covering([span for ranges in distinct for span in ranges])


class Sum(NamedTuple):
    """A linear form. Its variables are distinct, and no coefficient is zero."""

    coefficients: tuple[int, ...]
    variables: tuple[Var, ...]
    constant: int = 0

    @staticmethod
    def of(weighted: Iterable[tuple[int, Term]], constant: int = 0) -> Sum:
        merged: dict[Var, int] = {}
        for coefficient, term in weighted:
            if isinstance(term, Var):
                merged[term] = merged.get(term, 0) + coefficient
            else:
                constant += coefficient * term
        if 0 in merged.values():
            merged = {var: coefficient for var, coefficient in merged.items() if coefficient}
        return Sum(tuple(merged.values()), tuple(merged), constant)

    def items(self) -> Iterable[tuple[int, Var]]:
        return zip(self.coefficients, self.variables)  # noqa: B905

    def scaled(self, factor: int) -> Sum:
        return Sum(tuple([factor * c for c in self.coefficients]), self.variables, factor * self.constant)

    def shifted(self, offset: int) -> Sum:
        return Sum(self.coefficients, self.variables, self.constant + offset)

    def coefficient_of(self, var: Var) -> int:
        return self.coefficients[self.variables.index(var)]

    def without(self, var: Var) -> Sum:
        at = self.variables.index(var)
        coefficients, variables, constant = self
        return Sum(coefficients[:at] + coefficients[at + 1 :], variables[:at] + variables[at + 1 :], constant)

    def expanded(self, var: Var, form: Sum) -> Sum:
        """With `form` in place of `var`."""
        rest, scaled = self.without(var), form.scaled(self.coefficient_of(var))
        return Sum.of([*rest.items(), *scaled.items()], rest.constant + scaled.constant)

    def bounds(self) -> Range:
        low = high = self.constant
        for coefficient, var in zip(self.coefficients, self.variables):  # noqa: B905 (a keyword doubles the cost)
            domain = var.domain
            if coefficient > 0:
                low += coefficient * domain.low
                high += coefficient * domain.high
            else:
                low += coefficient * domain.high
                high += coefficient * domain.low
        return low, high


class Literals(NamedTuple):
    """Booleans as they are, and Booleans negated."""

    positive: tuple[Term, ...]
    negative: tuple[Term, ...] = ()
