"""Chooses the searches that suit a `schedule` structure."""

from typing import Any

import numpy as np

from fzncc.runtime.program import Call, Program
from fzncc.runtime.strategies.schedules.annealing import ScheduleAnnealing
from fzncc.runtime.strategies.schedules.evolution import Evolution
from fzncc.runtime.strategies.schedules.machine_tabu import MachineTabu
from fzncc.runtime.strategies.schedules.modes import Modes
from fzncc.runtime.strategies.schedules.tables import ScheduleProblem
from fzncc.runtime.strategies.schedules.tasks import Tasks

LARGEST_AMOUNT = 2**40
SHARES = 8, 1.5  # of the search that fits the structure best, and of the others


def specialists(walk: Any, call: Call) -> list[Any]:
    """The best fit comes first."""
    program, tables = walk.program, ScheduleProblem(*call.args)
    if not is_searchable(program, tables):
        return []
    tasks = Tasks(walk, tables)
    modes = Modes(walk, tasks)
    wants_short = len(tables.finishers) > 0 or program.objective < 0
    chosen: list[Any] = []
    if wants_short and tables.has_only_machines(program) and not tasks.has_cycles:
        chosen.append(MachineTabu)
    if wants_short and tables.is_static(program):
        chosen.append(Evolution)
    # Tabu search can choose a task's machine, but no other kind of mode, and it does not see what a choice costs.
    has_free_choices = tables.has_machine_choices(program) and (tables.only_makespan or program.objective < 0)
    is_covered = tables.is_static(program) or has_free_choices
    chosen.insert(len(chosen) if is_covered else 0, ScheduleAnnealing)
    return [search(walk, tasks, modes, SHARES[rank > 0]) for rank, search in enumerate(chosen)]


def is_searchable(program: Program, tables: ScheduleProblem) -> bool:
    """What the pass ensures, and IR that was written by hand need not."""
    starts, amounts = tables.starts, tables.amounts()
    numbers = np.concatenate([program.low[amounts], program.high[amounts], tables.setups])
    return bool(
        len(np.unique(starts)) == len(starts) > 1
        and (starts < program.decision_count).all()
        and (np.abs(numbers) <= LARGEST_AMOUNT).all()
    )
