"""Global constraints that list what is allowed: as rows, or as an automaton."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from fzncc.ir.domain import Domain
from fzncc.ir.operation import Narrowing, Predicate, declare
from fzncc.ir.ops.tables import once_per_table
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Ints, Terms, domain_of


def rows_within(rows: Sequence[int], domains: Sequence[Domain]) -> list[tuple[int, ...]]:
    """The distinct rows that have each value in its column's domain."""
    width = len(domains)
    kept = list(dict.fromkeys(zip(*[iter(rows)] * width, strict=True)))
    for column, domain in enumerate(domains):
        if barred := {value for value in set(rows[column::width]) if value not in domain}:
            kept = [row for row in kept if row[column] not in barred]
    return kept


@once_per_table
def _supported(rows: Sequence[int], domains: tuple[Domain, ...]) -> list[Domain]:
    kept = rows_within(rows, domains)
    return [Domain.of([row[column] for row in kept]) for column in range(len(domains))]


class Table(Predicate):
    name = "table"

    class Operands(NamedTuple):
        xs: Terms
        rows: Ints

    def evaluate(self, xs: Sequence[int], rows: Sequence[int]) -> bool:
        return tuple(xs) in zip(*[iter(rows)] * len(xs), strict=True)

    def narrow(self, statement: Statement) -> Iterable[Narrowing]:
        xs, rows = statement.args
        return zip(xs, _supported(rows, tuple(map(domain_of, xs))), strict=True) if statement.must_hold else ()

    def flaw(self, args: Operands) -> str | None:
        xs, rows = args
        return f"{len(rows)} values do not make rows of {len(xs)}" if not xs or len(rows) % len(xs) else None


class Regular(Predicate):
    """States and symbols count from 1, and state 0 rejects. The transitions stand state by state."""

    name = "regular"

    class Operands(NamedTuple):
        xs: Terms
        states: int
        symbols: int
        transitions: Ints
        start: int
        accepting: Domain

    def evaluate(
        self, xs: Sequence[int], states: int, symbols: int, transitions: Sequence[int], start: int, accepting: Domain
    ) -> bool:
        state = start
        for x in xs:
            if not state or not 1 <= x <= symbols:
                return False
            state = transitions[(state - 1) * symbols + x - 1]
        return state in accepting

    def narrow(self, statement: Statement) -> Iterable[Narrowing]:
        alphabet = Domain.between(1, statement.args.symbols)
        return [(x, alphabet) for x in statement.args.xs] if statement.must_hold else ()

    def flaw(self, args: Operands) -> str | None:
        states, symbols, transitions, accepting = args.states, args.symbols, args.transitions, args.accepting
        if states < 1 or symbols < 1 or len(transitions) != states * symbols:
            return f"{len(transitions)} transitions do not fit {states} states and {symbols} symbols"
        named = [args.start, *filter(None, transitions), *((accepting.low, accepting.high) if accepting else ())]
        return next((f"state {state} is outside 1..{states}" for state in named if not 1 <= state <= states), None)


TABLE = declare(Table)
REGULAR = declare(Regular)
