"""A `tour`, `routes` or `sequence` structure as the arrays that its strategies search in."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fzncc.runtime.neighbourhoods.arcs import allowed_arcs, nearest, priced
from fzncc.runtime.program import Call, Ints, Program

UNSET = -(2**50)  # a step over which a limit starts afresh
RANK_OF_A_TYPICAL_CHANGE = 5


class RouteProblem(NamedTuple):
    """Nodes count from 0. In a sequence node 0 comes first, and has a position only if there is one for each node."""

    slots: Ints  # successors, or positions
    values: Ints  # that stand for the nodes
    is_sequence: bool
    costs: Ints  # as the objective has them
    guide: Ints  # `costs * weight` with ties broken, and `forbidden` for an arc that is not allowed
    weight: int
    forbidden: int
    depots: Ints
    ties: Ints  # rows of two customers, of which the first comes before the second on one route
    peaks: Ints  # the objective is the first limit's greatest value at these nodes, if there are any
    releases: Ints
    steps: Ints  # by limit, tail and head
    lows: Ints  # by limit and node
    highs: Ints

    @property
    def customers(self) -> Ints:
        return np.setdiff1d(np.arange(len(self.values)), self.depots)

    @property
    def is_symmetric(self) -> bool:
        return bool(np.array_equal(self.guide, self.guide.T))

    def typical_change(self) -> float:
        """Of the guide, when a node takes a somewhat worse successor."""
        rank = min(RANK_OF_A_TYPICAL_CHANGE, len(self.guide) - 1)
        cheapest = np.partition(self.guide, range(rank + 1), axis=1)[:, : rank + 1]
        gaps = (cheapest - cheapest[:, :1]).max(axis=1, where=cheapest < self.forbidden, initial=0)
        return max(float(gaps[gaps > 0].mean()) if gaps.any() else 0, self.weight)

    def neighbours(self, count: int) -> Ints:
        """For each customer, the nearest others either way."""
        near, customers = np.zeros((len(self.values), count), np.int64), self.customers
        among = self.guide[np.ix_(customers, customers)]
        if count:
            near[customers] = customers[nearest(np.minimum(among, among.T), count)]
        return near

    def partners(self) -> Ints:
        """For each node of a tie that stands alone, the other one; -1 for the rest."""
        partners = np.full(len(self.values), -1)
        alone = self.ties[(np.bincount(self.ties.ravel(), minlength=len(partners))[self.ties] == 1).all(axis=1)]
        partners[alone] = alone[:, ::-1]
        return partners

    def precedences(self) -> NDArray[np.bool_]:
        """The ties as a square, with all that follow from them."""
        precedes = np.zeros(self.guide.shape, bool)
        precedes[self.ties[:, 0], self.ties[:, 1]] = True
        for middle in np.intersect1d(self.ties[:, 0], self.ties[:, 1]):
            precedes[precedes[:, middle]] |= precedes[middle]
        return precedes


def is_searchable(program: Program, call: Call) -> bool:
    """Only where moves keep the constraint is every state of the walk a tour that a strategy can start from."""
    slots, naming = call.args[:2]
    moving = slots[program.low[slots] < program.high[slots]]
    if call.kind != "sequence":
        tours = (other for other in program.neighbourhoods if other.kind in ("circuit", "subcircuit"))
        return any(np.array_equal(other.args[0], slots) and other.args[1] == naming for other in tours)
    permuted = [
        other.args[0] for other in program.neighbourhoods if other.kind == "all_different" and not len(other.args[1])
    ]
    for xs in permuted:
        fixed = program.low[np.setdiff1d(xs, moving)]
        values = np.setdiff1d(np.arange(program.low[xs].min(), program.low[xs].min() + len(xs)), fixed)
        is_whole = program.high[xs].max() - program.low[xs].min() == len(xs) - 1
        if is_whole and np.isin(slots, xs).all() and np.array_equal(values, np.sort(naming[-len(slots) :])):
            return True
    return False


def read_problem(program: Program, call: Call) -> RouteProblem:
    slots, naming, costs = call.args[:3]
    is_sequence = call.kind == "sequence"
    values = naming if is_sequence else naming + np.arange(len(slots))
    size = len(values)
    allowed = ~np.eye(size, dtype=bool) if is_sequence else allowed_arcs(program, slots, naming)
    if not any(other.kind == "subcircuit" and np.array_equal(other.args[0], slots) for other in program.neighbourhoods):
        np.fill_diagonal(allowed, False)
    none = np.zeros(0, np.int64)
    releases, steps, lows, highs = (none,) * 4 if call.kind == "tour" else call.args[-4:]
    costs, steps = costs.reshape(size, size), steps.reshape(-1, size, size)
    weight, breaks = _tie_breaks(costs, steps, allowed)
    guide, forbidden = priced(costs * weight + breaks, allowed)
    depots = call.args[3] - naming if call.kind == "routes" else np.zeros(1, np.int64)
    ties, peaks = (nodes - naming for nodes in call.args[4:6]) if call.kind == "routes" else (none, none)
    limits = steps, lows.reshape(-1, size), highs.reshape(-1, size)
    return RouteProblem(
        slots,
        values,
        is_sequence,
        costs,
        guide,
        weight,
        forbidden,
        depots,
        ties.reshape(-1, 2),
        peaks,
        releases,
        *limits,
    )


def _tie_breaks(costs: Ints, steps: Ints, allowed: NDArray[np.bool_]) -> tuple[int, Ints | int]:
    """Where the objective only counts visits, the better of two tours is the one that uses less of a limit."""
    arcs = allowed & ~np.eye(len(costs), dtype=bool)
    if not len(steps) or not any(_is_flat(table, mask) for table, mask in ((costs, arcs), (costs.T, arcs.T))):
        return 1, 0
    used = max(
        (np.where(arcs & (table != UNSET), np.abs(table), 0) for table in steps),
        key=lambda table: len(np.unique(table)),
    )
    weight = int(used.max()) * len(costs) + 1
    return (weight, used) if weight * int(np.abs(costs).max()) < 2**34 else (1, 0)


def _is_flat(table: Ints, mask: NDArray[np.bool_]) -> bool:
    return bool((table.max(axis=1, where=mask, initial=-(2**62)) <= table.min(axis=1, where=mask, initial=2**62)).all())
