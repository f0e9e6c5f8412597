"""What the heuristics need to know of the tables: an order, the objective's parts, and what is next to what."""

from typing import NamedTuple

import numpy as np

from fzncc.runtime.program import Ints
from fzncc.runtime.strategies.exact.tables import LARGEST, ROW_KINDS, ExactProblem

WIDER = 3  # a span so many times another is of a different kind of variable
PLAYFUL = 16  # the least span that is given play


class Adjacency(NamedTuple):
    """Compressed rows."""

    starts: Ints
    items: Ints


def distinct(values: Ints) -> Ints:
    """In the order of their first occurrence."""
    return values[np.sort(np.unique(values, return_index=True)[1])]


def branching_order(tables: ExactProblem, decisions: int, variables: int) -> tuple[Ints, int]:
    """All variables, and how many of them lead: those that are annotated, or else the decisions."""
    annotated = distinct(tables.annotated // 2)
    order = distinct(np.concatenate([annotated, np.arange(1, variables), [0]]))
    return order, len(annotated) or decisions


def pools(tables: ExactProblem, decisions: int) -> list[tuple[Ints, bool]]:
    """Sets of variables to fix around a fragment, and whether they keep a little play.

    What the annotations leave out, or has a far wider domain than the rest, often follows from the rest and is better
    left open. Times and positions need play, so that all can shift to make room.
    """
    spans = tables.high - tables.low
    everything, annotated = np.arange(1, decisions + 1), distinct(tables.annotated // 2)
    everything, annotated = (v[(v != tables.objective // 2) & (spans[v] > 0)] for v in (everything, annotated))
    main = annotated if len(annotated) else everything
    sizes = np.unique(spans[main])
    jumps = np.flatnonzero(sizes[1:] >= WIDER * np.maximum(sizes[:-1], 4))
    narrow = main[spans[main] <= sizes[jumps[0]]] if len(jumps) else main
    found = {(pool.tobytes(), False): pool for pool in (everything, main, narrow)}
    if sizes.max(initial=0) >= PLAYFUL:
        found[b"", True] = main
    return [(pool, plays) for (_, plays), pool in found.items() if len(pool)]


def objective_parts(tables: ExactProblem) -> tuple[Ints, Ints]:
    """The terms that the objective wants low, following its sums down, and those among them that are no sums."""
    rows = tables.rows
    sums = np.flatnonzero(rows.kinds == ROW_KINDS.index("linear"))
    row_of = dict(zip((rows.results[sums] // 2).tolist(), sums.tolist(), strict=True))
    signed = rows.terms ^ (rows.coefficients < 0)
    terms = [tables.objective] if tables.objective >= 0 else []
    leaves, followed = [], set()
    for term in terms:
        if term // 2 not in row_of:
            leaves.append(term)
        elif (row := row_of[term // 2]) not in followed:
            followed.add(row)
            terms += (signed[rows.starts[row] : rows.starts[row + 1]] ^ (term & 1)).tolist()
    return np.array(terms, np.int64), np.array(leaves, np.int64)


def preferred_values(wanted_low: Ints, variables: int) -> Ints:
    """The least value, unless the objective is better for a greater one."""
    values = np.full(variables, -LARGEST)
    values[wanted_low[wanted_low % 2 == 1] // 2] = LARGEST
    return values


def incidence(tables: ExactProblem) -> tuple[Adjacency, Adjacency]:
    """The constraints of each variable, and the variables of each constraint. Constants are in none."""
    rows = tables.rows
    numbers = np.arange(len(rows.kinds) + len(tables.calls))
    sizes = np.concatenate([np.diff(rows.starts), np.diff(tables.call_starts)])
    constraints = np.concatenate([np.repeat(numbers, sizes), numbers[: len(rows.kinds)]])
    variables = np.concatenate([rows.terms, tables.call_terms, rows.results]) // 2
    varying = tables.low[variables] < tables.high[variables]
    constraints, variables = constraints[varying], variables[varying]
    return grouped(variables, constraints, len(tables.low)), grouped(constraints, variables, len(numbers))


def grouped(keys: Ints, items: Ints, count: int) -> Adjacency:
    return Adjacency(
        np.append(0, np.cumsum(np.bincount(keys, minlength=count))), items[np.argsort(keys, kind="stable")]
    )
