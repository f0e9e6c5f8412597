"""What all structures with tables over the arcs share."""

from collections.abc import Iterable

import numpy as np

from fzncc.ir.ops.routes import UNSET
from fzncc.ir.terms import Ints
from fzncc.passes.analysis.tabulation import Table
from fzncc.passes.routes.limits import Limit

LARGEST_COST = 2**31  # so that the price of a forbidden arc, summed over a tour, fits


def guiding_costs(costs: Table, limits: list[Limit]) -> Table | None:
    """Where the objective says nothing of the arcs, short ones are still the way to meet the limits."""
    if not costs.any() and limits:
        steps = [np.where(limit.steps == UNSET, 0, np.abs(limit.steps)) for limit in limits]
        costs = max(steps, key=lambda table: len(np.unique(table)))
    return costs if (costs.any() or limits) and np.abs(costs).max() <= LARGEST_COST else None


def flat(tables: Iterable[Table]) -> Ints:
    """Equal entries are one object, or a large table would take five times the memory."""
    parts = [table.ravel() for table in tables]
    entries = np.concatenate(parts) if parts else np.zeros(0, np.int64)
    if not len(entries) or np.ptp(entries) > len(entries):
        return tuple(entries.tolist())
    least = int(entries.min())
    return tuple(np.array(range(least, int(entries.max()) + 1), object)[entries - least].tolist())
