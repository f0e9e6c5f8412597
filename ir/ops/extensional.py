"""Global constraints that list what is allowed: as rows, or as an automaton."""

from collections.abc import Sequence
from typing import Any

from fzncc.ir.domain import Domain
from fzncc.ir.operation import Kind, Predicate, declare


class Table(Predicate):
    name = "table"
    signature = {"xs": Kind.TERMS, "rows": Kind.INTS}

    def evaluate(self, xs: Sequence[int], rows: Sequence[int]) -> bool:
        return tuple(xs) in zip(*[iter(rows)] * len(xs), strict=True)

    def flaw(self, args: tuple[Any, ...]) -> str | None:
        xs, rows = args
        return f"{len(rows)} values do not make rows of {len(xs)}" if not xs or len(rows) % len(xs) else None


class Regular(Predicate):
    """States and symbols count from 1, and state 0 rejects. The transitions stand state by state."""

    name = "regular"
    signature = {
        "xs": Kind.TERMS,
        "states": Kind.INT,
        "symbols": Kind.INT,
        "transitions": Kind.INTS,
        "start": Kind.INT,
        "accepting": Kind.SET,
    }

    def evaluate(
        self, xs: Sequence[int], states: int, symbols: int, transitions: Sequence[int], start: int, accepting: Domain
    ) -> bool:
        state = start
        for x in xs:
            if not state or not 1 <= x <= symbols:
                return False
            state = transitions[(state - 1) * symbols + x - 1]
        return state in accepting

    def flaw(self, args: tuple[Any, ...]) -> str | None:
        _, states, symbols, transitions, start, accepting = args
        if states < 1 or symbols < 1 or len(transitions) != states * symbols:
            return f"{len(transitions)} transitions do not fit {states} states and {symbols} symbols"
        named = [start, *filter(None, transitions), *((accepting.low, accepting.high) if accepting else ())]
        return next((f"state {state} is outside 1..{states}" for state in named if not 1 <= state <= states), None)


TABLE = declare(Table)
REGULAR = declare(Regular)
