"""What the searches for a schedule have in common: a list of the tasks, its starts, and the way to the walk."""

import cython
import numpy as np
from cython.cimports.fzncc.runtime.engine.engine import Move
from cython.cimports.fzncc.runtime.portfolio.strategy import Strategy
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.strategies.general.mending import Mender
from cython.cimports.fzncc.runtime.strategies.schedules.generation.serial import SerialGenerator
from cython.cimports.fzncc.runtime.strategies.schedules.lists import find_remaining_work, list_by_priority, reverse
from cython.cimports.fzncc.runtime.strategies.schedules.modes import Modes
from cython.cimports.fzncc.runtime.strategies.schedules.tasks import FAR, Tasks
from cython.cimports.fzncc.runtime.support.native import Flag, Int, Ints

REFUSALS_PER_HALVING = cython.declare(Int, 25)  # of the share: schedules in a row that break a side constraint
MOST_HALVINGS = cython.declare(Int, 7)  # it keeps trying, since other modes or a better solution may change that
WORK_OF_LISTING = cython.declare(Int, 10)  # for each task


class ScheduleSpecialist(Strategy):
    def __init__(self, walk: Walk, tasks: Tasks, modes: Modes, name: str, share: float) -> None:
        super().__init__(walk, name)
        self.share = self.full_share = share
        self.mender = Mender(walk, np.concatenate([tasks.schedule.starts, tasks.schedule.choices]))
        self.tasks, self.count, self.move = tasks, tasks.count, Move(walk.decision_count)
        self.forward = SerialGenerator(walk, tasks, is_backward=False)
        self.backward = SerialGenerator(walk, tasks, is_backward=True)
        self.order, self.starts = self.memory.copy(range(self.count)), self.memory.zeros(self.count)
        self.scratch, self.modes = self.memory.zeros(2 * self.count), modes

    def find_modes(self) -> Flag:
        """Have the other decisions satisfy their own constraints. If they will not, leave the turn to the others."""
        if self.walk.best.exists:
            self.walk.load(self.walk.best.values)
        elif not self.modes.settle():
            self.engine.work = max(self.engine.work, self.walk.turn_end)
            return False
        self.tasks.refresh()
        return True

    def list_by_time(self, starts: Ints) -> None:
        """List the tasks by these starts, as far as their precedences allow."""
        priorities = self.scratch + self.count
        for task in range(self.count):
            priorities[task] = -starts[task]
        list_by_priority(self.tasks, self.order, priorities, self.scratch)
        self.engine.work += WORK_OF_LISTING * self.count

    def list_by_number(self) -> None:
        """The tasks of each cycle then stand together, which is the likeliest way to meet maximal lags and holds."""
        for task in range(self.count):
            self.order[task] = task

    def generate_early(self) -> Int:
        """Start the tasks of the list as early as they can. Returns the shortfall."""
        return self.forward.generate(self.order, self.tasks.earliest, self.starts)

    def justify(self) -> Int:
        """Double justification: pack the schedule against its end, and then against its beginning again.

        This closes gaps, and never makes the schedule longer. Returns the shortfall.
        """
        tasks: Tasks = self.tasks
        makespan, limits = tasks.makespan(self.starts), self.scratch
        last_start: Int = -FAR
        for task in range(self.count):
            last_start = max(last_start, self.starts[task])
        for task in range(self.count):
            limits[task] = last_start if tasks.tails[task] == -FAR else makespan - tasks.tails[task]
        reverse(self.order, self.count)
        self.backward.sort(self.order, self.starts)
        self.backward.generate(self.order, limits, self.starts)
        reverse(self.order, self.count)
        self.forward.sort(self.order, self.starts)
        return self.generate_early()

    def list_by_urgency(self, noise_percent: Int) -> None:
        """Most remaining work first, with random noise of so many percent of its whole range."""
        priorities = self.scratch + self.count
        find_remaining_work(self.tasks, priorities)
        low, high = FAR, -FAR
        for task in range(self.count):
            if priorities[task] > -FAR // 2:
                low, high = min(low, priorities[task]), max(high, priorities[task])
        noise = max(1, high - low) * noise_percent // 100
        for task in range(self.count):
            priorities[task] = max(low, priorities[task]) + self.random.between(0, noise)
        list_by_priority(self.tasks, self.order, priorities, self.scratch)
        self.engine.work += WORK_OF_LISTING * self.count

    def submit(self) -> Flag:
        """Give the starts to the walk, which keeps a better solution. False if they break a constraint for good."""
        self.tasks.write_move(self.move, self.starts)
        self.walk.attempt(self.move)
        self.walk.keep(self.move)
        self.mender.mend()
        self.seen_version = self.walk.best.version
        self.refusals = self.refusals + 1 if self.engine.violated.size else 0
        self.share = self.full_share / (1 << min(self.refusals // REFUSALS_PER_HALVING, MOST_HALVINGS))
        return not self.refusals
