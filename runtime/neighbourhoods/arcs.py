"""Tables over the arcs between nodes, for the neighbourhoods and strategies that search routes."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from fzncc.runtime.program import Ints, Program

COSTED = ("tour", "routes")  # the structures that have `successors` and `costs`


def allowed_arcs(program: Program, successors: Ints, first: int) -> NDArray[np.bool_]:
    """Row by row, the nodes that each successor's domain has."""
    allowed = np.zeros((len(successors), len(successors)), bool)
    for row, slot in zip(allowed, successors.tolist(), strict=True):
        ends = [int(program.low[slot]), int(program.high[slot])]
        if slot < program.decision_count:
            ends = program.domain_ranges[2 * program.domain_starts[slot] : 2 * program.domain_starts[slot + 1]].tolist()
        for low, high in zip(ends[::2], ends[1::2], strict=True):
            row[max(low - first, 0) : max(high - first + 1, 0)] = True
    return allowed


def priced(costs: Ints, allowed: NDArray[np.bool_]) -> tuple[Ints, int]:
    """The costs as a square, and the price that it has for a forbidden arc: more than any tour could save by it."""
    costs = costs.reshape(allowed.shape)
    forbidden = (2 * int(np.abs(costs).max(initial=0, where=allowed)) + 1) * len(costs)
    return np.where(allowed, costs, forbidden), forbidden


def nearest(costs: Ints, count: int) -> Ints:
    """For each row its cheapest columns, in order. A node is not near itself, so `count` is less than their number."""
    size = len(costs)
    # Ties go to the next node in turn, or all would be near the same few copies of a depot.
    keys = np.minimum(costs, 2**62 // size - 1) * size + (np.arange(size) - np.arange(size)[:, None]) % size
    np.fill_diagonal(keys, np.iinfo(np.int64).max)
    columns = np.argpartition(keys, count - 1, axis=1)[:, :count]
    return np.take_along_axis(columns, np.argsort(np.take_along_axis(keys, columns, axis=1), axis=1), axis=1)


def structure_over(program: Program, successors: Ints) -> Any:
    """The structure that gives these successors' arcs their costs, or None."""
    calls = (call for call in program.structures if call.kind in COSTED)
    return next((call for call in calls if np.array_equal(call.args.successors, successors)), None)
