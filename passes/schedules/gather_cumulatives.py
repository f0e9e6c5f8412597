"""Replaces the sums that limit a resource at each point in time, or at each task's start, by one `cumulative`.

    forall(t)(sum(i)(usage[i] * (start[i] <= t /\\ t < start[i] + duration[i])) <= capacity)
    forall(j)(sum(i)(usage[i] * (start[i] <= start[j] /\\ start[j] < start[i] + duration[i])) <= capacity)

A 0/1 variable for each task and time has become the first by now. Where the capacity differs from time to time, fixed
tasks take what is not there.
"""

from collections import Counter
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from fzncc.ir.domain import Domain
from fzncc.ir.module import Module, Remark
from fzncc.ir.ops.linear import EQ, LE
from fzncc.ir.ops.packing import CUMULATIVE
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Sum, Term, Var
from fzncc.passes.analysis.conditions import Conditions, conditions_of
from fzncc.passes.analysis.graph import constraints
from fzncc.passes.analysis.meanings import literals_of, meanings_of
from fzncc.passes.analysis.tabulation import LARGEST
from fzncc.passes.editing import Rewrite
from fzncc.passes.schedules.clock import Clock, Timing
from fzncc.passes.schedules.load_rows import FEWEST_ROWS, LoadRow, SummedResource, by_resource, load_row
from fzncc.passes.schedules.start_loads import resources_at_starts
from fzncc.passes.simplify.tidying import apply_and_tidy

TIMES_PER_ROW = 4  # at which a task may start; with more, the rows only sample the time
ANY_CAPACITY = 2**128
NEAR_MISS_ROWS = 10  # from which a refusal is worth a remark

Task = tuple[Term, int, int]
"""A start, a duration and a usage."""


class Reading(NamedTuple):
    """The capacities from `least` to `greatest` say at one time what the row says, or what holds anyway."""

    least: int
    greatest: int
    row: LoadRow | None

    def distance(self, capacity: int) -> tuple[bool, bool]:
        """A row with another capacity is better than to know nothing of a time at which the capacity matters."""
        return not self.least <= capacity <= self.greatest, self.row is None


def run(module: Module) -> None:
    meanings = meanings_of(module).of
    inequalities: list[Statement] = constraints(module, LE) if meanings else []
    if len(inequalities) < FEWEST_ROWS:
        return
    conditions = conditions_of(module)
    sums = [
        each
        for each in inequalities
        if each.role is Role.SOFT and len(each.inputs) > 1 and conditions.as_multiple(each.inputs[0])
    ]
    if len(sums) < FEWEST_ROWS:
        return
    rows = [row for each in sums if (row := load_row(each, conditions))]
    writer = _Writer(module, conditions)
    writer.gather_times([row for row in rows if set(map(len, row.usages)) == {1}])
    for resource, found in resources_at_starts(module, [row for row in rows if set(map(len, row.usages)) == {2}]):
        if isinstance(found, str):
            writer.remark(resource, found)
        else:
            writer.state_resource(list(resource.rows.values()), [*found.tasks], found.capacity)
    apply_and_tidy(writer)


def _latest(module: Module, var: Var) -> int:
    """A start has the bound of its end too, so that no row seems to be missing at a time when nothing can start."""
    latest = var.domain.high
    for statement in module.uses(var):
        if statement.must_hold and statement.op in (LE, EQ) and len(statement.inputs) == 2:
            for narrowed, values in statement.op.narrow(statement):
                latest = min(latest, values.high) if narrowed is var else latest
    return latest


class _Writer(Rewrite):
    def __init__(self, module: Module, conditions: Conditions) -> None:
        super().__init__(module, Role.SOFT)
        self.conditions = conditions
        self._rows_at: dict[int, list[tuple[dict[Var, int], LoadRow]]] = {}  # by their time, with the usages by task
        self._starts: dict[tuple[Var, int], Term] = {}

    def gather_times(self, rows: list[LoadRow]) -> None:
        if all([low == high for row in rows for low, high in row.windows.values()]):
            return  # these are the loads of bins
        clock = Clock(rows)
        timed = [(time, _by_task(rows[number]), rows[number]) for number, time in clock.times.items()]
        for time, usages, row in timed:
            self._rows_at.setdefault(time, []).append((usages, row))
        for resource in by_resource(timed):
            if sum([row.source not in self.removed for row in resource.rows.values()]) >= FEWEST_ROWS:
                timings = {var: clock.timing(var) for var in resource.usages}
                durations = [timing.duration for timing in timings.values()]
                if min(durations) > 0 and max(durations) > 1 and len(durations) > 1:
                    self._replace_times(resource, timings)

    def _replace_times(self, resource: SummedResource, timings: dict[Var, Timing]) -> None:
        times = [time for time in resource.rows if isinstance(time, int)]
        first = min(min(times), *[var.domain.low + timing.offset for var, timing in timings.items()])
        last = max(max(times), *[_latest(self.module, var) + timing.offset for var, timing in timings.items()])
        if last - first >= TIMES_PER_ROW * len(times):
            return self.remark(resource, "they leave out most of the times at which a task can start")
        options = {time: self._readings(time, resource, timings) for time in range(first, last + 1)}
        own = [next((each for each in options[t] if each.row is resource.rows[t]), None) for t in times]
        if 2 * own.count(None) > len(own):
            return self.remark(resource, "at some times they leave out a task, or give it another duration")
        # Rows of few tasks may be another resource's, so each time takes the reading that fits the usual capacity.
        usual = Counter([each.least for each in own if each]).most_common(1)[0][0]
        chosen = [min(readings, key=lambda each: each.distance(usual)) for readings in options.values()]
        capacity = max(each.least for each in chosen)
        levels = [min(capacity, each.greatest) for each in chosen]
        if min(levels) < 0:
            return None
        tasks = [(self._start(var, t.offset), t.duration, resource.usages[var]) for var, t in timings.items()]
        time = first  # after the last start the load only falls, so no level is needed there
        for level, run in groupby(levels):
            length = len(list(run))
            tasks += [(time, length, capacity - level)] * (level < capacity)
            time += length
        return self.state_resource([each.row for each in chosen if each.row], tasks, capacity)

    def _readings(self, time: int, resource: SummedResource, timings: dict[Var, Timing]) -> list[Reading]:
        """One for each row that is over the tasks which may run then, and last the one that needs no row."""
        certain, possible = 0, {}
        for var, timing in timings.items():
            low, high = timing.window(var, time)
            domain: Domain = var.domain
            if low == domain.low and high == domain.high:
                certain += resource.usages[var]
            elif low <= high:
                possible[var,] = low, high
        readings = []
        for usages, row in self._rows_at.get(time, ()):
            if row.windows == possible and resource.agrees(usages):
                low, high = resource.rooms(usages, row.room)
                readings.append(Reading(certain + low, certain + high, row))
        loads = [resource.usages[var] for (var,) in possible]
        is_conflict = len(loads) == 2 and frozenset(possible.items()) in self._conflicts
        return [*readings, Reading(certain + (max(loads) if is_conflict else sum(loads)), ANY_CAPACITY, None)]

    @cached_property
    def _conflicts(self) -> set[frozenset[object]]:
        """A row of two has become a clause, which forbids two windows together."""
        found = set()
        for clause in meanings_of(self.module).clauses:
            if len(clause.inputs) == 2:
                parts = [self.conditions.of((var, not sign)) for var, sign in literals_of(clause)]
                windows = [(subject, subject[0].domain & values) for subject, values in parts if len(subject) == 1]
                if len(windows) == 2 and not any(window.has_holes for _, window in windows):
                    found.add(frozenset[object]([(subject, (w.low, w.high)) for subject, w in windows]))
        return found

    def _start(self, var: Var, offset: int) -> Term:
        if (var, offset) not in self._starts:
            self._starts[var, offset] = self.term(Sum((1,), (var,), offset))
        return self._starts[var, offset]

    def state_resource(self, rows: list[LoadRow], tasks: list[Task], capacity: int) -> None:
        if rows and capacity <= LARGEST and sum(usage for _, _, usage in tasks) <= LARGEST:
            self.line = min(row.source.line for row in rows)
            self.require(CUMULATIVE, *map(tuple, zip(*tasks, strict=True)), capacity)
            self.remove([row.source for row in rows])

    def remark(self, resource: SummedResource, cause: str) -> None:
        if len(resource.rows) >= NEAR_MISS_ROWS:
            line = min(row.source.line for row in resource.rows.values())
            self.module.note(
                Remark(line, f"these sums are nearly a resource, but {cause}", advice="Write `cumulative`.")
            )


def _by_task(row: LoadRow) -> dict[Var, int]:
    return {subject[0]: usage for subject, usage in row.usages.items()}
