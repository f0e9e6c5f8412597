"""Witnesses for `table` and `regular`, and when moves that keep them are worth their cost."""

from math import prod

from fzncc.ir.statement import Statement
from fzncc.ir.terms import Var, domain_of

LOOSE_TABLE = 4  # with a row for one in so many assignments, single changes soon find another
LARGEST_UNROLLING = 100_000  # transitions; all are visited after each move on the constraint


def table_witness(statement: Statement) -> dict[Var, int] | None:
    xs, rows = statement.args.xs, statement.args.rows
    domains = [domain_of(x) for x in xs]
    for row in zip(*[iter(rows)] * len(xs), strict=True):
        if all(value in domain for value, domain in zip(row, domains, strict=True)):
            return {x: value for x, value in zip(xs, row, strict=True) if isinstance(x, Var)}
    return None


def table_objection(statement: Statement) -> str | None:
    xs, rows = statement.args.xs, statement.args.rows
    assignments = prod(domain_of(x).size for x in xs)
    return "it allows most values anyway" if len(rows) // len(xs) * LOOSE_TABLE > assignments else None


def regular_witness(statement: Statement) -> dict[Var, int] | None:
    """Depth first through the unrolled automaton, in which no node is entered twice."""
    args = statement.args
    xs, symbols, transitions, start, accepting = args.xs, args.symbols, args.transitions, args.start, args.accepting
    parents: dict[tuple[int, int], tuple[int, int]] = {}  # position and state, to the state and symbol before
    stack = [(0, start)]
    while stack:
        position, state = stack.pop()
        if position < len(xs):
            domain = domain_of(xs[position])
            for symbol, target in enumerate(transitions[(state - 1) * symbols : state * symbols], 1):
                if target and (position + 1, target) not in parents and symbol in domain:
                    parents[position + 1, target] = state, symbol
                    stack.append((position + 1, target))
        elif state in accepting:
            found = {}
            for position in range(len(xs), 0, -1):
                state, found[xs[position - 1]] = parents[position, state]
            return {x: found[x] for x in statement.inputs}
    return None


def regular_objection(statement: Statement) -> str | None:
    xs, states, symbols = statement.args.xs, statement.args.states, statement.args.symbols
    return (
        "its automaton is too large to repair at each move" if len(xs) * states * symbols > LARGEST_UNROLLING else None
    )
