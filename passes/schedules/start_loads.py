"""Reads a resource that is summed at each task's start. The load is greatest at one of those, so that says it all."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from fzncc.ir.module import Module
from fzncc.ir.ops.linear import LE
from fzncc.ir.terms import Var
from fzncc.passes.analysis.affine import affine_forms
from fzncc.passes.analysis.cycles import components_in_order
from fzncc.passes.analysis.graph import constraints
from fzncc.passes.schedules.load_rows import FEWEST_ROWS, LoadRow, SummedResource, by_resource


class StartRow(NamedTuple):
    """At the start of `task`, the others that have begun and not yet ended."""

    task: Var
    usages: dict[Var, int]
    durations: dict[Var, int]


class Found(NamedTuple):
    tasks: list[tuple[Var, int, int]]  # each start, with its duration and its usage
    capacity: int


def resources_at_starts(module: Module, rows: list[LoadRow]) -> Iterator[tuple[SummedResource, Found | str]]:
    """Each resource, with its tasks, or with the reason why its rows are no `cumulative`."""
    read = [(found, row) for row in rows if (found := _start_row(row))]
    if len(read) < FEWEST_ROWS:
        return
    by_source = {row.source: found for found, row in read}
    durations = {task: duration for found, _ in read for task, duration in found.durations.items()}
    earlier = _ending_before(module, durations)
    for resource in by_resource([(found.task, found.usages, row) for found, row in read]):
        own = {by_source[row.source].task: (by_source[row.source], row.room) for row in resource.rows.values()}
        if len(own) < FEWEST_ROWS:
            continue
        if resource.usages.keys() <= own.keys() and all(
            _is_whole(row, resource, durations, earlier) for row, _ in own.values()
        ):
            yield resource, _with_capacity(resource, list(own.values()), durations)
        else:
            yield resource, "they leave out a task, or give it another duration"


def _start_row(row: LoadRow) -> StartRow | None:
    """All the differences must share one start, and count where that is from 0 to `duration - 1` after the other."""
    ((task, times),) = Counter([var for subject in row.usages for var in subject]).most_common(1)
    if times < max(2, len(row.usages)):
        return None
    found = StartRow(task, {}, {})
    for (one, other), (low, high) in row.windows.items():
        running, near, far = (other, low, high) if one is task else (one, -high, -low)
        if near:
            return None
        found.usages[running], found.durations[running] = row.usages[one, other], far + 1
    return found


def _is_whole(row: StartRow, resource: SummedResource, durations: dict[Var, int], earlier: dict[Var, set[Var]]) -> bool:
    """A row may leave out the tasks that precedences keep from running at its start."""
    missing = resource.usages.keys() - row.usages.keys() - {row.task}
    are_apart = all(other in earlier.get(row.task, ()) or row.task in earlier.get(other, ()) for other in missing)
    return are_apart and row.durations.items() <= durations.items()


def _with_capacity(
    resource: SummedResource, rows: list[tuple[StartRow, int]], durations: dict[Var, int]
) -> Found | str:
    """A row for a task that uses nothing only has to follow from the others."""
    least, greatest = 0, sum(resource.usages.values())
    for row, room in rows:
        low, high = resource.rooms(row.usages, room)
        usage = resource.usages.get(row.task, 0)
        least, greatest = max(least, low + usage if usage else 0), min(greatest, high + usage)
    if least > greatest:
        return "their capacities differ"
    return Found([(task, durations[task], usage) for task, usage in resource.usages.items()], least)


def _ending_before(module: Module, durations: dict[Var, int]) -> dict[Var, set[Var]]:
    """For each start, the tasks that a chain of precedences makes end no later."""
    lags: dict[Var, dict[Var, int]] = {}
    for inequality in constraints(module, LE):
        form = affine_forms(module).expand(inequality.args.form) if len(inequality.inputs) == 2 else None
        if form and form.coefficients in ((1, -1), (-1, 1)) and form.constant >= 0:
            before, after = form.variables[:: form.coefficients[0]]
            lags.setdefault(before, {})
            lags.setdefault(after, {})[before] = form.constant
    earlier: dict[Var, set[Var]] = {}
    for component in components_in_order({after: list(own) for after, own in lags.items()}):
        for after in component:
            earlier[after] = {before for before, lag in lags[after].items() if 0 < durations.get(before, 0) <= lag}
            earlier[after].update(*[earlier.get(before, ()) for before in lags[after] if before is not after])
    return earlier
