"""The global constraints that share something out over time, all seen as resources."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from fzncc.ir.module import Module
from fzncc.ir.ops.packing import CUMULATIVE, DIFFN, DISJUNCTIVE
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Sum, Term, Var, bounds_of, domain_of
from fzncc.passes.analysis.forms import form_of
from fzncc.passes.schedules.timeline import Condition, Presence, Task, Timeline, is_moderate

MOST_MACHINES = 64  # that one variable may choose among

Lags = Mapping[tuple[Task, Task], Sum]
"""From one start to another, where a precedence always holds."""


class Use(NamedTuple):
    task: Task
    offset: Sum
    duration: Sum
    usage: Term | Presence
    release: tuple[Var, Sum] | None = None  # another task, and how long after its start the use ends


class Resource(NamedTuple):
    capacity: Term
    uses: list[Use]
    setups: list[int] | None = None  # from each use to each use


class Demand(NamedTuple):
    """A use as its constraint states it."""

    start: Term
    duration: Term
    usage: Term | Presence
    row: int = 0  # tells the machines of one `diffn` apart


def resource_constraints(module: Module) -> list[Statement]:
    return [statement for statement in module.with_op(CUMULATIVE, DISJUNCTIVE, DIFFN) if is_resource(statement)]


def is_resource(statement: Statement) -> bool:
    return statement.op in (CUMULATIVE, DISJUNCTIVE, DIFFN) and statement.role is Role.SOFT and statement.must_hold


def demands_of(statement: Statement) -> Iterator[Demand]:
    if not is_resource(statement):
        return
    args = statement.args
    if statement.op is not DIFFN:
        yield from map(Demand, args.starts, args.durations, args.usages if statement.op is CUMULATIVE else args.present)
        return
    # Boxes of height 1 are tasks, and their rows are machines.
    xs, ys, widths, heights = args.xs, args.ys, args.widths, args.heights
    for starts, rows, durations, thickness in ((xs, ys, widths, heights), (ys, xs, heights, widths)):
        if all(size == 1 for size in thickness) and all(domain_of(row).size <= MOST_MACHINES for row in rows):
            for start, row, duration in zip(starts, rows, durations, strict=True):
                for value in domain_of(row):
                    yield Demand(start, duration, (Condition(row, value),) if isinstance(row, Var) else 1, value)
            return


def resources_of(statement: Statement, timeline: Timeline, lags: Lags) -> list[Resource]:
    """What depends on a start is taken at its most lenient, and the search's engine prices the rest."""
    capacity = statement.args.capacity if statement.op is CUMULATIVE else 1
    if capacity in timeline.timed:
        capacity = bounds_of(capacity)[1]
    rows: dict[int, list[Use]] = {}
    for demand in demands_of(statement):
        if use := _use(demand, timeline, lags):
            rows.setdefault(demand.row, []).append(use)
    return [Resource(capacity, uses) for uses in rows.values() if len(uses) > 1 and is_moderate(form_of(capacity))]


def _least_duration(duration: Term, timeline: Timeline, lags: Lags) -> Sum:
    """A task that lasts until another starts takes at least the lag between the two."""
    if duration not in timeline.timed:
        return form_of(duration)
    length = timeline.difference(timeline.expand(form_of(duration)))
    lag = length and lags.get((length.minus, length.plus))
    if length and lag:
        return Sum.of([*lag.items(), *length.rest.items()], lag.constant + length.rest.constant)
    return form_of(bounds_of(duration)[0])


def _use(demand: Demand, timeline: Timeline, lags: Lags) -> Use | None:
    start = timeline.difference(timeline.expand(form_of(demand.start)))
    duration = _least_duration(demand.duration, timeline, lags)
    usage = demand.usage
    if isinstance(usage, tuple):
        if any(condition.var in timeline.timed for condition in usage):
            return None
    else:
        usage = bounds_of(usage)[0] if usage in timeline.timed else usage
        if bounds_of(usage)[1] <= 0 or not is_moderate(form_of(usage)):
            return None
    if start is None or start.minus or duration.bounds()[1] <= 0 or not is_moderate(duration):
        return None
    return Use(start.plus, start.rest, duration, usage, _release(demand, start.plus, timeline))


def _release(demand: Demand, task: Task, timeline: Timeline) -> tuple[Var, Sum] | None:
    """The end of a use, if that is measured from another task's start."""
    end = timeline.difference(timeline.expand(Sum.of([(1, demand.start), (1, demand.duration)])))
    if task and end and end.plus and end.plus is not task and not end.minus:
        return end.plus, end.rest
    return None
