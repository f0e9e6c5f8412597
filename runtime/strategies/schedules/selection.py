"""Chooses the searches that suit a `schedule` structure. Its operands are those of `ir/ops/schedules.py`, as slots."""

from typing import Any

import numpy as np

from fzncc.runtime.program import Call, Ints, Program
from fzncc.runtime.strategies.schedules.annealing.search import ScheduleAnnealing
from fzncc.runtime.strategies.schedules.genetic import GeneticSearch
from fzncc.runtime.strategies.schedules.modes import Modes
from fzncc.runtime.strategies.schedules.tabu.search import MachineTabu
from fzncc.runtime.strategies.schedules.tasks import LATEST_TIME, Tasks

LARGEST_AMOUNT = 2**40  # a duration, lag or usage; a sum over all tasks must still fit 64 bits
# Shares of the work, where a general strategy has 1. After the first turns the scheduler goes by results.
SHARE_OF_THE_BEST_FIT = 8
SHARE_OF_THE_OTHERS = 1.5


def specialists(walk: Any, call: Call) -> list[Any]:
    if not _is_searchable(walk.program, call.args) or any(
        _is_forced_far(walk.program, each) for each in call.args.starts
    ):
        return []
    tasks = Tasks(walk, call.args)
    modes = Modes(walk, tasks)
    best_fit, *others = _suitable_searches(walk.program, call.args, tasks.has_cycles)
    return [
        best_fit(walk, tasks, modes, SHARE_OF_THE_BEST_FIT),
        *(search(walk, tasks, modes, SHARE_OF_THE_OTHERS) for search in others),
    ]


def _suitable_searches(program: Program, schedule: Any, has_cycles: bool) -> list[Any]:
    """Their classes, the best fit first."""
    has_objective = program.objective >= 0
    amounts = _amounts(schedule)
    only_starts_vary = bool((program.low[amounts] == program.high[amounts]).all())
    for_makespan: list[Any] = []
    if len(schedule.finishers) or not has_objective:
        if _has_only_machines(program, schedule) and not has_cycles:
            for_makespan.append(MachineTabu)
        if only_starts_vary:
            for_makespan.append(GeneticSearch)
    # Tabu search can choose a task's machine, but no other kind of mode, and it does not see what a choice costs.
    choices_are_free = _has_machine_choices(program, schedule) and (schedule.only_makespan or not has_objective)
    if only_starts_vary or choices_are_free:
        return [*for_makespan, ScheduleAnnealing]
    return [ScheduleAnnealing, *for_makespan]


def _amounts(schedule: Any) -> Ints:
    """The slots of all operands but the starts."""
    of_precedences = [schedule.lags, schedule.binding]
    of_uses = [schedule.capacities, schedule.offsets, schedule.durations, schedule.usages, schedule.overruns]
    of_pairs = [schedule.leads, schedule.trails, schedule.apart]
    return np.concatenate([*of_precedences, *of_uses, *of_pairs, schedule.tails])


def _has_machine_choices(program: Program, schedule: Any) -> bool:
    """Has some task several uses that it may or may not make?"""
    users_of_optional = schedule.users[program.low[schedule.usages] < program.high[schedule.usages]]
    return len(np.unique(users_of_optional)) < len(users_of_optional)


def _has_only_machines(program: Program, schedule: Any) -> bool:
    """Single pairs of tasks that must not overlap are allowed for, as long as they are the lesser part."""
    return bool((program.high[schedule.capacities] == 1).all()) and len(schedule.users) > len(schedule.firsts)


def _is_searchable(program: Program, schedule: Any) -> bool:
    """The compiler ensures all this, but IR that was written by hand need not."""
    starts, amounts = schedule.starts, _amounts(schedule)
    are_distinct_decisions = len(np.unique(starts)) == len(starts) and (starts < program.decision_count).all()
    numbers = np.concatenate([program.low[amounts], program.high[amounts], schedule.setups])
    return bool(len(starts) > 1 and are_distinct_decisions and (np.abs(numbers) <= LARGEST_AMOUNT).all())


def _is_forced_far(program: Program, start: int) -> bool:
    """Could a bound or a hole take the start beyond the times that the resource profiles cover?"""
    first, end = 2 * program.domain_starts[start : start + 2]
    low, *hole_edges, high = program.domain_ranges[first:end].tolist()
    return bool(max([low, -high, *map(abs, hole_edges)]) > LATEST_TIME)
