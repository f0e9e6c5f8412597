"""What the passes found out about a schedule, for the strategies that search it."""

from collections import Counter
from collections.abc import Sequence
from typing import Annotated, NamedTuple

from fzncc.ir.operation import declare
from fzncc.ir.structure import Column, Structure
from fzncc.ir.terms import Ints, Terms

ORIGIN = -1
"""In place of a task: time zero. A release date, a deadline or a fixed task is measured from it."""

NO_SETUPS = -1
"""In place of where a resource's setup times begin."""


def _task(table: str, field: str = "task") -> Column:
    return Column(table, field, refers_to="starts", words=(("origin", ORIGIN),))


class Schedule(NamedTuple):
    """Tasks, resources and uses are each numbered from 0, in the order of their rows."""

    # Tasks come after their predecessors, where no cycle prevents that.
    starts: Annotated[Terms, Column("task", "start")]

    # Where `when` is true, `after` starts at least `lag` later than `before`.
    before: Annotated[Ints, _task("precedence", "before")]
    after: Annotated[Ints, _task("precedence", "after")]
    lags: Annotated[Terms, Column("precedence", "lag")]
    binding: Annotated[Terms, Column("precedence", "when", default=1)]

    # A machine is a resource of capacity 1. Its setup times are a square table over its uses, within `setups`.
    capacities: Annotated[Terms, Column("resource", "capacity")]
    setup_places: Annotated[Ints, Column("resource", "first_setup", default=NO_SETUPS)]
    setups: Annotated[Ints, Column("use", "setups", is_list=True)]  # from one use to each of its resource

    # A use takes `usage` of its resource, from `offset` after its task starts. Uses are sorted by resource.
    resources: Annotated[Ints, Column("use", "resource")]
    users: Annotated[Ints, _task("use")]
    offsets: Annotated[Terms, Column("use", "offset", default=0)]
    durations: Annotated[Terms, Column("use", "duration")]
    usages: Annotated[Terms, Column("use", "usage", default=1)]

    # Blocking: a held use lasts beyond its duration, until `overrun` after another task starts.
    held: Annotated[Ints, Column("hold", "use")]
    releasers: Annotated[Ints, _task("hold", "until")]
    overruns: Annotated[Terms, Column("hold", "overrun", default=0)]

    # A disjunction: where `when` is true, `first` starts at least `lead` before `second`, or `trail` after it.
    firsts: Annotated[Ints, _task("pair", "first")]
    seconds: Annotated[Ints, _task("pair", "second")]
    leads: Annotated[Terms, Column("pair", "lead")]
    trails: Annotated[Terms, Column("pair", "trail")]
    apart: Annotated[Terms, Column("pair", "when", default=1)]

    # The makespan is the latest of these tasks' starts plus their tails. It is the whole objective, or a part.
    finishers: Annotated[Ints, _task("makespan")]
    tails: Annotated[Terms, Column("makespan", "tail")]
    only_makespan: int

    # A decision that bears on the durations, usages or lags of a task, such as its mode or its machine.
    choosers: Annotated[Ints, _task("choice")]
    choices: Annotated[Terms, Column("choice", "decision")]


def _outside(numbers: Sequence[int], low: int, end: int) -> bool:
    return bool(numbers) and not (low <= min(numbers) and max(numbers) < end)


class ScheduleOperation(Structure):
    name = "schedule"
    Operands = Schedule

    def row_label(self, args: Schedule, table: str, row: int) -> str | None:
        return str(row) if table in ("resource", "use") else None

    def list_lengths(self, args: Schedule, operand: str) -> Sequence[int]:
        use_counts = Counter(args.resources)
        return [use_counts[resource] if args.setup_places[resource] >= 0 else 0 for resource in args.resources]

    def flaw(self, args: Schedule) -> str | None:
        if flaw := super().flaw(args):
            return flaw
        for columns in self.tables.values():
            for operand, column in columns.items():
                if column.refers_to and _outside(getattr(args, operand), ORIGIN, len(args.starts)):
                    return f"the column '{operand}' names a task that does not exist"
        if _outside(args.held, 0, len(args.users)):
            return "the column 'held' names a use that does not exist"
        if _outside(args.resources, 0, len(args.capacities)) or list(args.resources) != sorted(args.resources):
            return "the uses must name resources that exist, in ascending order"
        for resource, place in enumerate(args.setup_places):
            if place >= 0 and place + args.resources.count(resource) ** 2 > len(args.setups):
                return f"the setup times of resource {resource} are cut short"
        return None


SCHEDULE = declare(ScheduleOperation)
