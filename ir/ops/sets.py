"""Operations on sets of integers. `expand-sets` replaces them all, and leaves `set_of` to recover the sets.

The `bounds` of a set are those of its universe.
"""

from collections.abc import Sequence
from itertools import compress
from typing import Any

from fzncc.ir.domain import Domain, Range
from fzncc.ir.operation import Kind, Operation, Predicate, declare, unequal_lengths
from fzncc.ir.terms import SetTerm, Term, Type, Var, bounds_of

_TWO_SETS = {"a": Kind.SET_TERM, "b": Kind.SET_TERM}


def universe_of(term: SetTerm) -> Domain:
    return term.domain if isinstance(term, Var) else term


class Contains(Predicate):
    name = "set_in"
    signature = {"x": Kind.TERM, "a": Kind.SET_TERM}

    def evaluate(self, x: int, a: Domain) -> bool:
        return x in a


class Cardinality(Operation):
    name = "set_card"
    signature = {"a": Kind.SET_TERM}

    def evaluate(self, a: Domain) -> int:
        return a.size

    def bounds(self, a: SetTerm) -> Range:
        return 0, universe_of(a).size


class Equal(Predicate):
    name = "set_eq"
    signature = _TWO_SETS

    def evaluate(self, a: Domain, b: Domain) -> bool:
        return a == b


class Subset(Predicate):
    name = "set_subset"
    signature = _TWO_SETS

    def evaluate(self, a: Domain, b: Domain) -> bool:
        return a <= b


class Less(Predicate):
    """Compares the sorted lists of members, where a prefix comes first."""

    name = "set_less"
    signature = _TWO_SETS | {"strict": Kind.INT}

    def evaluate(self, a: Domain, b: Domain, strict: int) -> bool:
        if a == b:
            return not strict
        parting = ((a - b) | (b - a)).low
        return bool(b) and b.high > parting if parting in a else not a or a.high < parting


class SetFunction(Operation):
    result_type = Type.SET

    def universe(self, *args: Any) -> Domain:
        """A superset of the result, for all values of the arguments."""
        raise NotImplementedError

    def bounds(self, *args: Any) -> Range:
        universe = self.universe(*args)
        return universe.low, universe.high


class Combination(SetFunction):
    signature = _TWO_SETS

    def universe(self, *args: SetTerm) -> Domain:
        return universe_of(args[0]) | universe_of(args[1])


class Union(Combination):
    name = "set_union"

    def evaluate(self, a: Domain, b: Domain) -> Domain:
        return a | b


class Intersection(Combination):
    name = "set_intersect"

    def evaluate(self, a: Domain, b: Domain) -> Domain:
        return a & b

    def universe(self, *args: SetTerm) -> Domain:
        return universe_of(args[0]) & universe_of(args[1])


class Difference(Combination):
    name = "set_diff"

    def evaluate(self, a: Domain, b: Domain) -> Domain:
        return a - b

    def universe(self, *args: SetTerm) -> Domain:
        return universe_of(args[0])


class SymmetricDifference(Combination):
    name = "set_symdiff"

    def evaluate(self, a: Domain, b: Domain) -> Domain:
        return (a - b) | (b - a)


class SetElement(SetFunction):
    name = "set_element"
    signature = {"index": Kind.TERM, "first": Kind.INT, "cells": Kind.SET_TERMS}

    def evaluate(self, index: int, first: int, cells: Sequence[Domain]) -> Domain | None:
        return cells[index - first] if 0 <= index - first < len(cells) else None

    def universe(self, *args: Any) -> Domain:
        return Domain.covering(span for cell in args[-1] for span in universe_of(cell).ranges)

    def flaw(self, args: tuple[Any, ...]) -> str | None:
        return None if args[-1] else "the array is empty"


class SetOf(SetFunction):
    """The values whose Boolean is true."""

    name = "set_of"
    signature = {"members": Kind.TERMS, "values": Kind.INTS}

    def evaluate(self, members: Sequence[Term], values: Sequence[int]) -> Domain:
        return Domain.of(compress(values, members))

    def universe(self, *args: Any) -> Domain:
        return Domain.of(args[1])

    def flaw(self, args: tuple[Any, ...]) -> str | None:
        members, values = args
        if any(not 0 <= low <= high <= 1 for low, high in map(bounds_of, members)):
            return "a member is not a Boolean"
        return (
            "a value is named twice"
            if len(set(values)) < len(values)
            else unequal_lengths(members=members, values=values)
        )


SET_IN = declare(Contains)
SET_CARD = declare(Cardinality)
SET_EQ = declare(Equal)
SET_SUBSET = declare(Subset)
SET_LESS = declare(Less)
SET_UNION = declare(Union)
SET_INTERSECT = declare(Intersection)
SET_DIFF = declare(Difference)
SET_SYMDIFF = declare(SymmetricDifference)
SET_ELEMENT = declare(SetElement)
SET_OF = declare(SetOf)
