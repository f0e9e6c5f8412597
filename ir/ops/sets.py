"""Operations on sets of integers. `expand-sets` replaces them all, and leaves `set_of` to recover the sets.

The `bounds` of a set are those of its universe.
"""

from collections.abc import Callable, Sequence
from itertools import compress
from typing import Any, NamedTuple

from fzncc.ir.domain import Domain, Range
from fzncc.ir.operation import Operation, Predicate, declare, unequal_lengths
from fzncc.ir.terms import Ints, SetTerm, Term, Terms, Type, Var, bounds_of


def universe_of(term: SetTerm) -> Domain:
    return term.domain if isinstance(term, Var) else term


class Contains(Predicate):
    name = "set_in"

    class Operands(NamedTuple):
        x: Term
        a: SetTerm

    def evaluate(self, x: int, a: Domain) -> bool:
        return x in a


class Cardinality(Operation):
    name = "set_card"

    class Operands(NamedTuple):
        a: SetTerm

    def evaluate(self, a: Domain) -> int:
        return a.size

    def bounds(self, a: SetTerm) -> Range:
        return 0, universe_of(a).size


class Equal(Predicate):
    name = "set_eq"

    class Operands(NamedTuple):
        a: SetTerm
        b: SetTerm

    def evaluate(self, a: Domain, b: Domain) -> bool:
        return a == b


class Subset(Predicate):
    name = "set_subset"

    class Operands(NamedTuple):
        a: SetTerm
        b: SetTerm

    def evaluate(self, a: Domain, b: Domain) -> bool:
        return a <= b


class Less(Predicate):
    """Compares the sorted lists of members, where a prefix comes first."""

    name = "set_less"

    class Operands(NamedTuple):
        a: SetTerm
        b: SetTerm
        strict: int

    def evaluate(self, a: Domain, b: Domain, strict: int) -> bool:
        if a == b:
            return not strict
        parting = ((a - b) | (b - a)).low
        return bool(b) and b.high > parting if parting in a else not a or a.high < parting


class SetFunction(Operation):
    result_type = Type.SET

    universe: Callable[..., Domain]
    """From the operands: a superset of the result, for all values of their variables."""

    def bounds(self, *args: Any) -> Range:
        universe = self.universe(*args)
        return universe.low, universe.high


class Combination(SetFunction):
    class Operands(NamedTuple):
        a: SetTerm
        b: SetTerm

    def universe(self, a: SetTerm, b: SetTerm) -> Domain:
        return universe_of(a) | universe_of(b)


class Union(Combination):
    name = "set_union"

    def evaluate(self, a: Domain, b: Domain) -> Domain:
        return a | b


class Intersection(Combination):
    name = "set_intersect"

    def evaluate(self, a: Domain, b: Domain) -> Domain:
        return a & b

    def universe(self, a: SetTerm, b: SetTerm) -> Domain:
        return universe_of(a) & universe_of(b)


class Difference(Combination):
    name = "set_diff"

    def evaluate(self, a: Domain, b: Domain) -> Domain:
        return a - b

    def universe(self, a: SetTerm, b: SetTerm) -> Domain:
        return universe_of(a)


class SymmetricDifference(Combination):
    name = "set_symdiff"

    def evaluate(self, a: Domain, b: Domain) -> Domain:
        return (a - b) | (b - a)


class SetElement(SetFunction):
    name = "set_element"

    class Operands(NamedTuple):
        index: Term  # type: ignore[assignment]
        first: int
        cells: tuple[SetTerm, ...]

    def evaluate(self, index: int, first: int, cells: Sequence[Domain]) -> Domain | None:
        return cells[index - first] if 0 <= index - first < len(cells) else None

    def universe(self, index: Term, first: int, cells: Sequence[SetTerm]) -> Domain:
        return Domain.covering(span for cell in cells for span in universe_of(cell).ranges)

    def flaw(self, args: Operands) -> str | None:
        return None if args.cells else "the array is empty"


class SetOf(SetFunction):
    """The values whose Boolean is true."""

    name = "set_of"

    class Operands(NamedTuple):
        members: Terms
        values: Ints

    def evaluate(self, members: Sequence[Term], values: Sequence[int]) -> Domain:
        return Domain.of(compress(values, members))

    def universe(self, members: Terms, values: Ints) -> Domain:
        return Domain.of(values)

    def flaw(self, args: Operands) -> str | None:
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
