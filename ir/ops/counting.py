"""Global constraints on how often values occur."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from fzncc.ir.domain import INTEGERS, Domain, Range
from fzncc.ir.operation import Narrowing, Operation, Predicate, declare, unequal_lengths
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Ints, Term, Terms, Var


def without_constants(xs: Sequence[Term], exempt: Domain) -> Iterable[Narrowing]:
    """Among different values, no variable has that of a constant."""
    taken = Domain.of([x for x in xs if not isinstance(x, Var) and x not in exempt])
    if not taken:
        return ()
    free = INTEGERS - taken
    return [(x, free) for x in xs if isinstance(x, Var)]


class AllDifferent(Predicate):
    """Only the exempt values may repeat."""

    name = "all_different"
    permutes = True

    class Operands(NamedTuple):
        xs: Terms
        exempt: Domain

    def evaluate(self, xs: Sequence[int], exempt: Domain) -> bool:
        counted = [x for x in xs if x not in exempt] if exempt else xs
        return len(set(counted)) == len(counted)

    def truth(self, args: Operands) -> bool | None:
        return True if len(args.xs) < 2 else None

    def narrow(self, statement: Statement) -> Iterable[Narrowing]:
        return without_constants(*statement.args) if statement.must_hold else ()


class AllEqual(Predicate):
    name = "all_equal"
    builtin_name = "all_equal_int"

    class Operands(NamedTuple):
        xs: Terms

    def evaluate(self, xs: Sequence[int]) -> bool:
        return len(set(xs)) <= 1


class Member(Predicate):
    name = "member"

    class Operands(NamedTuple):
        xs: Terms
        y: Term

    def evaluate(self, xs: Sequence[int], y: int) -> bool:
        return y in xs


class NValue(Operation):
    name = "nvalue"

    class Operands(NamedTuple):
        xs: Terms

    def evaluate(self, xs: Sequence[int]) -> int:
        return len(set(xs))

    def bounds(self, xs: Sequence[Term]) -> Range:
        return min(1, len(xs)), len(xs)


class Count(Operation):
    name = "count"

    class Operands(NamedTuple):
        xs: Terms
        y: Term

    def evaluate(self, xs: Sequence[int], y: int) -> int:
        return xs.count(y)

    def bounds(self, xs: Sequence[Term], y: Term) -> Range:
        return 0, len(xs)


class Among(Operation):
    name = "among"

    class Operands(NamedTuple):
        xs: Terms
        values: Domain

    def evaluate(self, xs: Sequence[int], values: Domain) -> int:
        return sum(x in values for x in xs)

    def bounds(self, xs: Sequence[Term], values: Domain) -> Range:
        return 0, len(xs)


class Loads(Operation):
    """For each bin, the total weight of the items whose variable has that value. Other values count nowhere.

    This is `bin_packing_load`, and with unit weights `global_cardinality`.
    """

    name = "loads"
    many_results = True

    class Operands(NamedTuple):
        xs: Terms
        weights: Ints
        bins: Ints

    def evaluate(self, xs: Sequence[int], weights: Sequence[int], bins: Sequence[int]) -> list[int]:
        loads: Counter[int] = Counter()
        for x, weight in zip(xs, weights, strict=True):
            loads[x] += weight
        return [loads[value] for value in bins]

    def bounds(self, xs: Sequence[Term], weights: Sequence[int], bins: Sequence[int]) -> list[Range]:
        return [(sum(w for w in weights if w < 0), sum(w for w in weights if w > 0))] * len(bins)

    def image(self, args: Operands) -> Sequence[Domain]:
        """A bin holds at least the items that are fixed in it."""
        xs, weights, bins = args
        low, high = (
            sum(w for x, w in zip(xs, weights, strict=True) if isinstance(x, Var) and w * s > 0) for s in (-1, 1)
        )
        fixed = self.evaluate(xs, weights, bins)  # type: ignore[arg-type]  # a variable equals no bin
        return [Domain.between(load + low, load + high) for load in fixed]

    def extent(self, args: Operands) -> int:
        return 2 * sum(map(abs, args.weights))

    def flaw(self, args: Operands) -> str | None:
        xs, weights, bins = args
        return "a bin is named twice" if len(set(bins)) < len(bins) else unequal_lengths(items=xs, weights=weights)


ALL_DIFFERENT = declare(AllDifferent)
ALL_EQUAL = declare(AllEqual)
MEMBER = declare(Member)
NVALUE = declare(NValue)
COUNT = declare(Count)
AMONG = declare(Among)
LOADS = declare(Loads)
