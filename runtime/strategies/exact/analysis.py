"""What the search heuristics need to know about a problem: an order, the objective's parts, and what is near what."""

from typing import NamedTuple

import numpy as np

from fzncc.runtime.program import Ints
from fzncc.runtime.strategies.exact.problem import LARGEST, ExactProblem, RowKind


class Adjacency(NamedTuple):
    """Compressed rows: the items of row `i` are `items[starts[i] : starts[i + 1]]`."""

    starts: Ints
    items: Ints


class ConstraintGraph(NamedTuple):
    """The constraints are numbered rows first, and calls after them. Fixed variables are left out."""

    constraints: Adjacency  # of each variable
    variables: Adjacency  # of each constraint


class BranchingOrder(NamedTuple):
    variables: Ints  # all of them
    leading: int  # how many come first because they are annotated; with no annotation, the decisions
    branchings: Ints  # of the annotated ones, as in `ExactProblem`


class ObjectiveParts(NamedTuple):
    """Views that the objective is better for being low. For `cost = 2 * (a + b) - c`, the leaves are `a`, `b`, `-c`."""

    views: Ints  # the objective, and the terms of its sums all the way down
    leaves: Ints  # those of them that are no sums


def open_comparisons(problem: ExactProblem) -> Ints:
    """The rows that compare two terms, as `x + 3 <= y` does, and whose truth is not known."""
    rows = problem.rows
    is_open = (problem.low < problem.high)[rows.results // 2]
    return np.flatnonzero((rows.kinds == RowKind.LE) & (np.diff(rows.starts) == 2) & is_open)


def distinct(values: Ints) -> Ints:
    """In the order of their first occurrence."""
    _, firsts = np.unique(values, return_index=True)
    return values[np.sort(firsts)]


def branching_order(problem: ExactProblem, decision_count: int, variable_count: int) -> BranchingOrder:
    annotated = distinct(problem.annotated // 2)
    variables = distinct(np.concatenate([annotated, np.arange(1, variable_count), [0]]))
    firsts = np.sort(np.unique(problem.annotated // 2, return_index=True)[1])
    return BranchingOrder(variables, len(annotated) or decision_count, problem.branchings[firsts])


def objective_parts(problem: ExactProblem) -> ObjectiveParts:
    rows = problem.rows
    sums = np.flatnonzero(rows.kinds == RowKind.LINEAR)
    row_of_variable = dict(zip((rows.results[sums] // 2).tolist(), sums.tolist(), strict=True))
    signed_views = rows.views ^ (rows.coefficients < 0)
    views = [problem.objective] if problem.objective >= 0 else []
    leaves, followed = [], set()
    for view in views:  # which grows
        row = row_of_variable.get(view // 2)
        if row is None:
            leaves.append(view)
        elif row not in followed:
            followed.add(row)
            views += (signed_views[rows.starts[row] : rows.starts[row + 1]] ^ (view & 1)).tolist()
    return ObjectiveParts(np.array(views, np.int64), np.array(leaves, np.int64))


def preferred_values(problem: ExactProblem, variable_count: int) -> Ints:
    """For each variable, the end of its domain to try first: the low one, unless the objective wants it high."""
    wanted_low = objective_parts(problem).views
    values = np.full(variable_count, -LARGEST)
    values[wanted_low[wanted_low % 2 == 1] // 2] = LARGEST
    return values


def constraint_graph(problem: ExactProblem) -> ConstraintGraph:
    rows = problem.rows
    numbers = np.arange(len(rows.kinds) + len(problem.calls))
    sizes = np.concatenate([np.diff(rows.starts), np.diff(problem.call_starts)])
    constraints = np.concatenate([np.repeat(numbers, sizes), numbers[: len(rows.kinds)]])
    variables = np.concatenate([rows.views, problem.call_views, rows.results]) // 2
    varies = problem.low[variables] < problem.high[variables]
    constraints, variables = constraints[varies], variables[varies]
    return ConstraintGraph(
        grouped(variables, constraints, len(problem.low)), grouped(constraints, variables, len(numbers))
    )


def grouped(keys: Ints, items: Ints, key_count: int) -> Adjacency:
    starts = np.append(0, np.cumsum(np.bincount(keys, minlength=key_count)))
    return Adjacency(starts, items[np.argsort(keys, kind="stable")])
