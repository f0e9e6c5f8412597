"""Tasks and boxes: a time-table, and for two that cannot overlap, literals that say which comes first."""

from itertools import combinations

from fzncc.runtime.strategies.exact.builder import TRUE, no
from fzncc.runtime.strategies.exact.encodings.logic import Terms, all_of, indicator, once, order, predicate, share
from fzncc.runtime.strategies.exact.model import Model
from fzncc.runtime.strategies.exact.propagators.timetable import Timetable

ORDERED_PAIRS = 120_000  # in all constraints of one kind
OPTIONAL_PAIRS = 20_000  # where a time-table does without them

Span = tuple[int, int]  # a start and a length


def may_meet(model: Model, first: Span, second: Span) -> bool:
    return all(model.high(a[0]) + model.high(a[1]) > model.low(b[0]) for a, b in ((first, second), (second, first)))


def precede(model: Model, condition: int, first: Span, second: Span) -> None:
    model.inequality(condition, [1, 1, -1], [*first, second[0]], 0)


@once
def keep_apart(model: Model, first: Span, second: Span) -> None:
    if may_meet(model, first, second):
        literal = model.boolean()
        precede(model, literal, first, second)
        precede(model, no(literal), second, first)


@once
def sides(model: Model, first: Span, second: Span) -> list[int]:
    """Literals of which each puts one before the other."""
    if not may_meet(model, first, second):
        return [TRUE]
    before, after = model.boolean(), model.boolean()
    precede(model, before, first, second)
    precede(model, after, second, first)
    if model.low(first[1]) + model.low(second[1]) > 0:
        model.clause([no(before), no(after)])
    return [before, after]


def cumulative(model: Model, starts: Terms, durations: Terms, usages: Terms, capacity: int) -> None:
    tasks = [task for task in zip(starts, durations, usages, strict=True) if min(map(model.high, task[1:])) > 0]
    model.clause([model.at_least(capacity, 0)])
    for _, duration, usage in tasks:
        order(model, model.at_least(duration, 1), usage, capacity)
    Timetable(model.network, tasks, capacity)
    certain = [(model.low(u), (s, d)) for s, d, u in tasks if model.low(d) > 0 and model.low(u) > 0]
    if len(certain) ** 2 <= 2 * share(model, OPTIONAL_PAIRS, "cumulative"):
        for (usage, span), (other_usage, other) in combinations(certain, 2):
            if usage + other_usage > model.high(capacity):
                keep_apart(model, span, other)


def disjunctive(model: Model, starts: Terms, durations: Terms, present: Terms, strict: int) -> None:
    active = [
        all_of(model, [model.at_least(flag, 1), model.at_least(duration, 0 if strict else 1)])
        for flag, duration in zip(present, durations, strict=True)
    ]
    if len(starts) ** 2 > 2 * share(model, ORDERED_PAIRS, "disjunctive"):
        usages = [indicator(model, literal) for literal in active]
        Timetable(model.network, list(zip(starts, durations, usages, strict=True)), model.constant(1))
        return
    spans = zip(starts, durations, strict=True)
    for (span, counts), (other, other_counts) in combinations(zip(spans, active, strict=True), 2):
        if counts == other_counts == TRUE:
            keep_apart(model, span, other)
        else:
            model.clause([no(counts), no(other_counts), *sides(model, span, other)])


def diffn(model: Model, xs: Terms, ys: Terms, widths: Terms, heights: Terms, strict: int) -> None:
    boxes = [
        ((x, width), (y, height), [] if strict else [model.equals(width, 0), model.equals(height, 0)])
        for x, y, width, height in zip(xs, ys, widths, heights, strict=True)
    ]
    model.reserve(len(boxes) ** 2)
    for (across, up, flat), (other_across, other_up, other_flat) in combinations(boxes, 2):
        if may_meet(model, across, other_across) and may_meet(model, up, other_up):
            model.clause([*flat, *other_flat, *sides(model, across, other_across), *sides(model, up, other_up)])
    if boxes and min(map(model.low, [*widths, *heights])) >= 0:
        add_shadow(model, xs, widths, ys, heights)
        add_shadow(model, ys, heights, xs, widths)


def add_shadow(model: Model, starts: Terms, lengths: Terms, offsets: Terms, sizes: Terms) -> None:
    """The boxes that one line crosses fit between the lowest and the highest edge."""
    top = max(model.high(offset) + model.high(size) for offset, size in zip(offsets, sizes, strict=True))
    room = model.constant(top - min(map(model.low, offsets)))
    Timetable(model.network, list(zip(starts, lengths, sizes, strict=True)), room)


KINDS = {"cumulative": predicate(cumulative), "disjunctive": predicate(disjunctive), "diffn": predicate(diffn)}
