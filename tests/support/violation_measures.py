"""What each global constraint's violation is meant to be, computed from nothing in the plainest way."""

from collections import Counter
from itertools import combinations, pairwise


def all_different(xs, exempt):
    return sum(count - 1 for value, count in Counter(xs).items() if value not in exempt)


def all_equal(xs):
    return len(xs) - max(Counter(xs).values(), default=0)


def increasing(xs, strict):
    return sum(max(0, a - b + strict) for a, b in pairwise(xs))


def inverse(xs, ys, first_x, first_y):
    pairs = {(i, j) for i, j in enumerate(xs, first_x)} & {(i, j) for j, i in enumerate(ys, first_y)}
    return len(xs) + len(ys) - 2 * len(pairs)


def cumulative(starts, durations, usages, capacity):
    tasks = [(s, s + d, u) for s, d, u in zip(starts, durations, usages, strict=True) if d > 0 and u > 0]
    stretches = pairwise(sorted({time for task in tasks for time in task[:2]}))
    loads = [(b - a, sum(u for s, e, u in tasks if s <= a < e)) for a, b in stretches]
    return max(0, -capacity) + sum(length * max(0, load - max(0, capacity)) for length, load in loads)


def disjunctive(starts, durations, present, strict):
    """None where instants may take part, which are weighed in another way."""
    return None if strict else cumulative(starts, durations, present, 1)


def diffn(xs, ys, widths, heights, strict):
    boxes = [((x, x + w), (y, y + h)) for x, y, w, h in zip(xs, ys, widths, heights, strict=True) if strict or w * h]
    return sum(shared(a[0], b[0]) * shared(a[1], b[1]) for a, b in combinations(boxes, 2))


def shared(a, b):
    return max(1, min(a[1], b[1]) - max(a[0], b[0])) if a[0] < b[1] and b[0] < a[1] else 0


def table(bounds, xs, rows):
    rows = zip(*[iter(rows)] * len(xs), strict=True)
    possible = [row for row in rows if all(low <= cell <= high for cell, (low, high) in zip(row, bounds, strict=True))]
    return min((sum(map(int.__ne__, row, xs)) for row in possible), default=len(xs))


def regular(bounds, xs, states, symbols, transitions, start, accepting):
    costs = {start: 0}
    for x, (low, high) in zip(xs, bounds, strict=True):
        steps = [
            (cost + (symbol != x), transitions[(state - 1) * symbols + symbol - 1])
            for state, cost in costs.items()
            for symbol in range(max(1, low), min(symbols, high) + 1)
        ]
        costs = {state: cost for cost, state in sorted(steps, reverse=True) if state}
    return min((cost for state, cost in costs.items() if state in accepting), default=len(xs) + 1)


PLAIN = {f.__name__: f for f in (all_different, all_equal, increasing, inverse, cumulative, disjunctive, diffn)}
WITHIN_BOUNDS = {"table": table, "regular": regular}  # the nearest solution that the inputs' bounds allow
