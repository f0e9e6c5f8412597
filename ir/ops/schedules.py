"""What the passes found out about a schedule, for the strategies that search it."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from fzncc.ir.operation import Predicate, declare, unequal_lengths
from fzncc.ir.terms import Term

ORIGIN = -1
"""In place of a task: time zero. A release date, a deadline or a fixed task is measured from it."""


class Schedule(NamedTuple):
    """Several tables, column by column. Tasks are numbered from 0, predecessors first where no cycle prevents that."""

    starts: tuple[Term, ...]

    # Precedences: where `binding`, the start of `after` is at least `lag` after that of `before`.
    before: tuple[int, ...]
    after: tuple[int, ...]
    lags: tuple[Term, ...]
    binding: tuple[Term, ...]

    # Resources. A machine has the capacity 1. One with setup times has a square table of them over its uses.
    capacities: tuple[Term, ...]
    setup_places: tuple[int, ...]  # in `setups`, or -1
    setups: tuple[int, ...]

    # Uses, sorted by resource: each begins `offset` after its user starts.
    resources: tuple[int, ...]
    users: tuple[int, ...]
    offsets: tuple[Term, ...]
    durations: tuple[Term, ...]
    usages: tuple[Term, ...]

    # Holds: a `held` use lasts beyond its duration, until `overrun` after its `releaser` starts.
    held: tuple[int, ...]
    releasers: tuple[int, ...]
    overruns: tuple[Term, ...]

    # Pairs: where `apart`, `first` starts at least `lead` before `second`, or at least `trail` after it.
    firsts: tuple[int, ...]
    seconds: tuple[int, ...]
    leads: tuple[Term, ...]
    trails: tuple[Term, ...]
    apart: tuple[Term, ...]

    # The makespan is the latest start plus `tail` of the `finishers`. It may be the whole objective, or a part.
    finishers: tuple[int, ...]
    tails: tuple[Term, ...]
    only_makespan: int

    # A decision among the `choices` bears on the durations, usages or lags of its `chooser`.
    choosers: tuple[int, ...]
    choices: tuple[Term, ...]


TABLES = (
    ("before", "after", "lags", "binding"),
    ("capacities", "setup_places"),
    ("resources", "users", "offsets", "durations", "usages"),
    ("held", "releasers", "overruns"),
    ("firsts", "seconds", "leads", "trails", "apart"),
    ("finishers", "tails"),
    ("choosers", "choices"),
)


def _outside(numbers: Sequence[int], low: int, end: int) -> bool:
    return bool(numbers) and not (low <= min(numbers) and max(numbers) < end)


class ScheduleOperation(Predicate):
    """Always true: it is advice, and the statements that it was read from stay."""

    name = "schedule"
    is_structure = True
    Operands = Schedule

    def evaluate(self, *args: Any) -> bool:
        return True

    def flaw(self, args: Schedule) -> str | None:
        schedule = Schedule(*args)
        for table in TABLES:
            if flaw := unequal_lengths(**{column: getattr(schedule, column) for column in table}):
                return flaw
        for column in ("before", "after", "users", "releasers", "firsts", "seconds", "finishers", "choosers"):
            if _outside(getattr(schedule, column), ORIGIN, len(schedule.starts)):
                return f"the column '{column}' names a task that does not exist"
        if _outside(schedule.held, 0, len(schedule.users)):
            return "the column 'held' names a use that does not exist"
        resources = schedule.resources
        if _outside(resources, 0, len(schedule.capacities)) or list(resources) != sorted(resources):
            return "the uses must name resources that exist, in ascending order"
        for resource, place in enumerate(schedule.setup_places):
            if place >= 0 and place + resources.count(resource) ** 2 > len(schedule.setups):
                return f"the setup times of resource {resource} are cut short"
        return None


SCHEDULE = declare(ScheduleOperation)
