"""Tasks and boxes: a timetable, and for two that cannot overlap, literals that say which comes first."""

from collections.abc import Iterator
from itertools import chain, combinations, product
from typing import NamedTuple

from fzncc.runtime.strategies.exact.building import limits
from fzncc.runtime.strategies.exact.building.builder import TRUE, negate
from fzncc.runtime.strategies.exact.building.encoder import Encoder
from fzncc.runtime.strategies.exact.encodings.formulas import (
    add_order,
    all_of,
    indicator,
    once,
)
from fzncc.runtime.strategies.exact.encodings.kinds import (
    Views,
    predicate,
)
from fzncc.runtime.strategies.exact.problem import Order
from fzncc.runtime.strategies.exact.propagators.energy import Energy
from fzncc.runtime.strategies.exact.propagators.timetable import Task, Timetable

WORDS_OF_TWO_BOXES = 100  # of memory, for the literals that keep them apart


class Span(NamedTuple):
    """The views of a task's interval, or of one side of a box."""

    start: int
    length: int


class Box(NamedTuple):
    across: Span
    up: Span
    is_flat: list[int]  # literals of which each frees it from the constraint


def may_overlap(encoder: Encoder, first: Span, second: Span) -> bool:
    pairs = ((first, second), (second, first))
    return all(encoder.high(a.start) + encoder.high(a.length) > encoder.low(b.start) for a, b in pairs)


def add_precedence(encoder: Encoder, condition: int, first: Span, second: Span) -> None:
    encoder.inequality(condition, [1, 1, -1], [first.start, first.length, second.start], 0)


@once
def keep_apart(encoder: Encoder, first: Span, second: Span) -> None:
    if may_overlap(encoder, first, second):
        literal = encoder.boolean()
        add_precedence(encoder, literal, first, second)
        add_precedence(encoder, negate(literal), second, first)
        corners = (first.start, first.start, second.start, second.start)
        encoder.orders.extend([Order(literal, *corners), Order(negate(literal), *corners)])


@once
def ways_apart(encoder: Encoder, first: Span, second: Span) -> list[int]:
    """Literals of which each puts one span before the other."""
    if not may_overlap(encoder, first, second):
        return [TRUE]
    before, after = encoder.boolean(), encoder.boolean()
    add_precedence(encoder, before, first, second)
    add_precedence(encoder, after, second, first)
    if encoder.low(first.length) + encoder.low(second.length) > 0:
        encoder.clause([negate(before), negate(after)])
    return [before, after]


def add_energy(encoder: Encoder, tasks: list[Task], capacity: int) -> None:
    """Unless the sums could overflow."""
    if limits.FEWEST_ENERGY_TASKS <= len(tasks) <= limits.MOST_ENERGY_TASKS:
        time = max(max(-encoder.low(t.start), encoder.high(t.start)) + encoder.high(t.duration) for t in tasks)
        height = max(encoder.high(capacity), sum(max(0, encoder.high(task.usage)) for task in tasks))
        if time * height < 2**60:
            Energy(encoder.network, tasks, capacity)


def cumulative(encoder: Encoder, starts: Views, durations: Views, usages: Views, capacity: int) -> None:
    tasks = list(map(Task, starts, durations, usages))
    tasks = [task for task in tasks if encoder.high(task.duration) > 0 and encoder.high(task.usage) > 0]
    encoder.clause([encoder.at_least(capacity, 0)])
    for task in tasks:
        add_order(encoder, encoder.at_least(task.duration, 1), task.usage, capacity)
    Timetable(encoder.network, tasks, capacity)
    add_energy(encoder, tasks, capacity)
    certain = [task for task in tasks if encoder.low(task.duration) > 0 and encoder.low(task.usage) > 0]
    if len(certain) ** 2 <= 2 * encoder.allowance(limits.CUMULATIVE_PAIRS, "cumulative"):
        least_usage = {task: encoder.low(task.usage) for task in certain}
        for a, b in combinations(certain, 2):
            if least_usage[a] + least_usage[b] > encoder.high(capacity):
                keep_apart(encoder, Span(a.start, a.duration), Span(b.start, b.duration))


def disjunctive(encoder: Encoder, starts: Views, durations: Views, present: Views, strict: int) -> None:
    active = [
        all_of(encoder, [encoder.at_least(flag, 1), encoder.at_least(duration, 0 if strict else 1)])
        for flag, duration in zip(present, durations, strict=True)
    ]
    tasks = list(map(Task, starts, durations, [indicator(encoder, literal) for literal in active]))
    add_energy(encoder, tasks, encoder.constant(1))
    if len(starts) ** 2 > 2 * encoder.allowance(limits.DISJUNCTIVE_PAIRS, "disjunctive"):
        Timetable(encoder.network, tasks, encoder.constant(1))
        return
    spans = map(Span, starts, durations)
    for (span, is_active), (other, other_is_active) in combinations(zip(spans, active, strict=True), 2):
        if is_active == other_is_active == TRUE:
            keep_apart(encoder, span, other)
        else:
            apart = ways_apart(encoder, span, other)
            encoder.clause([negate(is_active), negate(other_is_active), *apart])
            encoder.orders.extend([Order(way, span.start, span.start, other.start, other.start) for way in apart])


def diffn(encoder: Encoder, xs: Views, ys: Views, widths: Views, heights: Views, strict: int) -> None:
    boxes = [
        Box(Span(x, width), Span(y, height), [] if strict else [encoder.equals(width, 0), encoder.equals(height, 0)])
        for x, y, width, height in zip(xs, ys, widths, heights, strict=True)
    ]
    moving: list[Box] = []
    resting: list[Box] = []
    for box in boxes:
        places = encoder.count(box.across.start) * encoder.count(box.up.start)
        (moving if places > 1 else resting).append(box)
    encoder.check_room(WORDS_OF_TWO_BOXES * len(moving) ** 2 // 2)
    encoder.reserve(len(boxes) * len(moving))
    for a, b in chain(combinations(moving, 2), product(moving, resting), crossing_pairs(encoder, resting)):
        if may_overlap(encoder, a.across, b.across) and may_overlap(encoder, a.up, b.up):
            apart = [*ways_apart(encoder, a.across, b.across), *ways_apart(encoder, a.up, b.up)]
            encoder.clause([*a.is_flat, *b.is_flat, *apart])
            encoder.orders.extend([Order(way, a.across.start, a.up.start, b.across.start, b.up.start) for way in apart])
    if boxes and min(map(encoder.low, [*widths, *heights])) >= 0:
        add_projection(encoder, xs, widths, ys, heights)
        add_projection(encoder, ys, heights, xs, widths)


def crossing_pairs(encoder: Encoder, boxes: list[Box]) -> Iterator[tuple[Box, Box]]:
    """Of boxes with fixed corners, the pairs that one upright line may cross. A sweep spares looking at the others."""
    crossed: list[Box] = []
    for box in sorted(boxes, key=lambda box: encoder.low(box.across.start)):
        x = encoder.low(box.across.start)
        crossed = [a for a in crossed if encoder.low(a.across.start) + encoder.high(a.across.length) > x]
        yield from ((other, box) for other in crossed)
        crossed.append(box)


def add_projection(encoder: Encoder, starts: Views, lengths: Views, offsets: Views, sizes: Views) -> None:
    """A redundant `cumulative`: the boxes that one line crosses fit between the lowest and the highest edge."""
    top = max(encoder.high(offset) + encoder.high(size) for offset, size in zip(offsets, sizes, strict=True))
    room = encoder.constant(top - min(map(encoder.low, offsets)))
    tasks = list(map(Task, starts, lengths, sizes))
    Timetable(encoder.network, tasks, room)
    add_energy(encoder, tasks, room)


KINDS = {
    "cumulative": predicate(require=cumulative),
    "disjunctive": predicate(require=disjunctive),
    "diffn": predicate(require=diffn),
}
