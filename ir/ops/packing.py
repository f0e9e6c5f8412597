"""Global constraints on tasks in time and boxes in the plane."""

from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

from fzncc.ir.domain import INT_MAX, Domain
from fzncc.ir.operation import Kind, Narrowing, Predicate, declare, unequal_lengths
from fzncc.ir.ops.arithmetic import magnitude
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Term, Terms, Var, bounds_of

Values = Sequence[int]


class Packing(Predicate):
    def flaw(self, args: Any) -> str | None:
        named = zip(self.signature.items(), args, strict=True)
        return unequal_lengths(**{name: arg for (name, kind), arg in named if kind is Kind.TERMS})

    def extent(self, args: Any) -> int:
        """From the first start to the last end, counted in halves."""
        arrays = [arg for kind, arg in zip(self.kinds, args, strict=True) if kind is Kind.TERMS]
        return 4 * sum(max(map(magnitude, array), default=0) for array in arrays) + 4


class Cumulative(Packing):
    """The capacity is never negative. A task whose duration or usage is not positive uses nothing."""

    name = "cumulative"

    class Operands(NamedTuple):
        starts: Terms
        durations: Terms
        usages: Terms
        capacity: Term

    def evaluate(self, starts: Values, durations: Values, usages: Values, capacity: int) -> bool:
        tasks = [(s, d, u) for s, d, u in zip(starts, durations, usages, strict=True) if d > 0 and u > 0]
        events = sorted([(s, u) for s, _, u in tasks] + [(s + d, -u) for s, d, u in tasks])
        return max(accumulate((change for _, change in events), initial=0)) <= capacity

    def extent(self, args: Operands) -> int:
        return max(super().extent(args), 2 * sum(map(magnitude, args.usages)))

    def slopes(self, args: Operands) -> Sequence[int]:
        arrays = zip((0, -1, -1, 1), (args.starts, args.durations, args.usages, (args.capacity,)), strict=True)
        return [slope for slope, terms in arrays for term in terms if isinstance(term, Var)]

    def narrow(self, statement: Statement) -> Iterable[Narrowing]:
        durations, usages, capacity = statement.args.durations, statement.args.usages, statement.args.capacity
        if statement.must_hold and isinstance(capacity, Var):
            needs = [bounds_of(u)[0] for d, u in zip(durations, usages, strict=True) if bounds_of(d)[0] > 0]
            yield capacity, Domain.between(max([0, *needs]), INT_MAX)


class Disjunctive(Packing):
    """No two tasks overlap. Those that are absent or of negative duration take no part.

    A task of duration 0 takes part only if `strict`, and may then not stand inside another.
    """

    name = "disjunctive"

    class Operands(NamedTuple):
        starts: Terms
        durations: Terms
        present: Terms
        strict: int

    def evaluate(self, starts: Values, durations: Values, present: Values, strict: int) -> bool:
        shortest = 0 if strict else 1
        tasks = sorted((s, s + d) for s, d, p in zip(starts, durations, present, strict=True) if p and d >= shortest)
        return all(end <= start for (_, end), (start, _) in pairwise(tasks))

    def slopes(self, args: Operands) -> Sequence[int]:
        times = [0 for term in args.starts + args.durations if isinstance(term, Var)]
        return times + [-1 if flag.domain.low >= 0 else 0 for flag in args.present if isinstance(flag, Var)]


class Diffn(Packing):
    """Of any two boxes, one ends before the other starts on some axis. Unless `strict`, a side of 0 exempts a box."""

    name = "diffn"

    class Operands(NamedTuple):
        xs: Terms
        ys: Terms
        widths: Terms
        heights: Terms
        strict: int

    def evaluate(self, xs: Values, ys: Values, widths: Values, heights: Values, strict: int) -> bool:
        sized = zip(xs, ys, widths, heights, strict=True)
        crossing: list[tuple[int, int, int, int]] = []
        for box in sorted((x, x + w, y, y + h) for x, y, w, h in sized if strict or (w and h)):
            left, right, bottom, top = box
            crossing = [other for other in crossing if other[1] > left]
            if any(other[0] < right and other[2] < top and bottom < other[3] for other in crossing):
                return False
            crossing.append(box)
        return True


CUMULATIVE = declare(Cumulative)
DISJUNCTIVE = declare(Disjunctive)
DIFFN = declare(Diffn)
