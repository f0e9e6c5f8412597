"""A `schedule` structure, indexed by task. `ir/ops/schedules.py` says what its columns mean.

The *origin* is a task that starts at time 0. Release dates and deadlines are precedences from it and to it, and a
fixed task is a use by it.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.fzncc.runtime.engine.engine import Engine, Move
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.strategies.schedules.tasks import FAR, Groups
from cython.cimports.fzncc.runtime.support.native import Int, Ints, Memory, clamp
from cython.cimports.fzncc.runtime.support.ranges import Ranges, nearest

LATEST_TIME = 2**50  # a bound beyond this says nothing
HORIZON = cython.declare(Int, LATEST_TIME)


@cython.cfunc
@cython.exceptval(check=True)
def grouped(keys: Any, items: Any, key_count: Int, memory: Memory) -> Groups:
    groups = cython.declare(Groups)
    groups.first = memory.view(np.append(0, np.cumsum(np.bincount(keys, minlength=key_count))))
    groups.items = memory.view(items[np.argsort(keys, kind="stable")])
    return groups


@cython.cfunc
@cython.exceptval(check=True)
def rows_by_task(tasks: "Tasks", column: Any) -> Groups:
    """For each task, and the origin, the rows at which a column names it."""
    return grouped(column, np.arange(len(column)), tasks.count + 1, tasks.memory)


class Tasks:
    def __init__(self, walk: Walk, schedule: Any) -> None:
        engine: Engine = walk.engine
        memory: Memory = engine.memory
        self.schedule, self.engine, self.memory, self.values = schedule, engine, memory, engine.values
        self.count, self.starts = len(schedule.starts), memory.view(schedule.starts)
        self.earliest, self.latest = memory.zeros(self.count + 1), memory.zeros(self.count + 1)
        self.tails, self.only_makespan = memory.zeros(self.count + 1), schedule.only_makespan
        self.finisher_count, self.tail_slots = len(schedule.finishers), memory.view(schedule.tails)
        self.finishers = memory.view(self.origin_last(schedule.finishers))
        self.choices = grouped(self.origin_last(schedule.choosers), schedule.choices, self.count + 1, memory)
        self.index_domains()
        self.index_precedences()
        self.index_uses()
        self.index_holds()
        self.index_pairs()

    def origin_last(self, column: Any) -> Any:
        """The origin is -1 in the structure. Here it comes after the last task, so that it can index an array."""
        return np.where(column < 0, self.count, column)

    def index_domains(self) -> None:
        program = self.engine.program
        firsts, ends = self.memory.view(program.domain_starts), self.memory.view(program.domain_ranges)
        self.domains = cython.cast(cython.pointer[Ranges], self.memory.allocate(self.count + 1, cython.sizeof(Ranges)))
        for task in range(self.count):
            decision = self.starts[task]
            self.domains[task].ends = ends + 2 * firsts[decision]
            self.domains[task].length = 2 * (firsts[decision + 1] - firsts[decision])

    def index_precedences(self) -> None:
        schedule, memory = self.schedule, self.memory
        before, after = self.origin_last(schedule.before), self.origin_last(schedule.after)
        self.before, self.after = memory.view(before), memory.view(after)
        self.lags, self.binding = memory.view(schedule.lags), memory.view(schedule.binding)
        self.precedences_out, self.precedences_in = rows_by_task(self, before), rows_by_task(self, after)
        # The tasks are numbered after their predecessors where they can be, so a precedence backwards closes a cycle.
        between_tasks = (before < self.count) & (after < self.count)
        self.has_cycles = (between_tasks & (before >= after)).any()
        orders_lists = between_tasks & (before < after)
        if self.has_cycles:  # a negative lag is then a maximal lag in the other direction, which fixes no order
            orders_lists &= self.engine.program.high[schedule.lags] >= 0
        self.leaders = grouped(after[orders_lists], before[orders_lists], self.count, memory)
        self.followers = grouped(before[orders_lists], after[orders_lists], self.count, memory)

    def index_uses(self) -> None:
        schedule, memory = self.schedule, self.memory
        users = self.origin_last(schedule.users)
        self.resource_count, self.use_count = len(schedule.capacities), len(users)
        self.capacities, self.resources = memory.view(schedule.capacities), memory.view(schedule.resources)
        self.setup_places, self.setups = memory.view(schedule.setup_places), memory.view(schedule.setups)
        self.first_use = memory.view(np.searchsorted(schedule.resources, np.arange(self.resource_count + 1)))
        self.users, self.offsets = memory.view(users), memory.view(schedule.offsets)
        self.durations, self.usages = memory.view(schedule.durations), memory.view(schedule.usages)
        self.uses = rows_by_task(self, users)

    def index_holds(self) -> None:
        schedule = self.schedule
        releasers, overruns = self.origin_last(schedule.users), np.zeros(self.use_count, np.int64)
        releasers[schedule.held] = self.origin_last(schedule.releasers)
        overruns[schedule.held] = schedule.overruns
        self.releasers, self.overruns = self.memory.view(releasers), self.memory.view(overruns)
        self.released_uses = rows_by_task(self, releasers)
        self.has_holds = len(schedule.held) > 0
        self.has_cycles |= self.has_holds

    def index_pairs(self) -> None:
        schedule, memory = self.schedule, self.memory
        firsts, seconds = self.origin_last(schedule.firsts), self.origin_last(schedule.seconds)
        self.pair_count, self.firsts, self.seconds = len(firsts), memory.view(firsts), memory.view(seconds)
        self.leads, self.trails = memory.view(schedule.leads), memory.view(schedule.trails)
        self.apart = memory.view(schedule.apart)
        self.pairs = rows_by_task(self, np.column_stack([firsts, seconds]).ravel())

    def refresh(self) -> None:
        """Work out the windows and the tails. Call this whenever a decision other than a start may have changed."""
        values, origin = self.values, self.count
        for task in range(self.count):
            low, high = self.engine.low[self.starts[task]], self.engine.high[self.starts[task]]
            self.earliest[task] = min(low, HORIZON) if low > -HORIZON else clamp(high, -HORIZON, 0)
            self.latest[task] = clamp(high, -HORIZON, HORIZON)
            self.tails[task] = -FAR
        self.tails[origin] = -FAR
        for i in range(self.precedences_out.first[origin], self.precedences_out.first[origin + 1]):
            release = self.precedences_out.items[i]
            task = self.after[release]
            if values[self.binding[release]] and task != origin:
                self.earliest[task] = max(self.earliest[task], values[self.lags[release]])
        for i in range(self.precedences_in.first[origin], self.precedences_in.first[origin + 1]):
            deadline = self.precedences_in.items[i]
            task = self.before[deadline]
            if values[self.binding[deadline]] and task != origin:
                self.latest[task] = min(self.latest[task], -values[self.lags[deadline]])
        for i in range(self.finisher_count):
            task = self.finishers[i]
            self.tails[task] = max(self.tails[task], values[self.tail_slots[i]])
        if not self.finisher_count:
            # With no makespan to shorten, the greatest lateness takes its place.
            for task in range(self.count):
                self.tails[task] = -self.latest[task]
        self.version += 1
        self.engine.work += self.count // 2

    def makespan(self, starts: Ints) -> Int:
        makespan = self.tails[self.count]
        for task in range(self.count):
            makespan = max(makespan, starts[task] + self.tails[task])
        return makespan

    def gap(self, use: Int, next_use: Int) -> Int:
        """The least time between the starts of two tasks that use a machine one after the other."""
        values, machine = self.values, self.resources[use]
        gap = values[self.offsets[use]] + values[self.durations[use]] - values[self.offsets[next_use]]
        if self.has_setups(machine):
            first = self.first_use[machine]
            width = self.first_use[machine + 1] - first
            gap += self.setups[self.setup_places[machine] + (use - first) * width + next_use - first]
        return gap

    def read_starts(self, starts: Ints) -> None:
        """Copy the engine's present starts."""
        for task in range(self.count):
            starts[task] = clamp(self.values[self.starts[task]], -HORIZON, HORIZON)

    def write_move(self, move: Move, starts: Ints) -> None:
        """Fill the move that gives each task its start, or the nearest that its domain has."""
        move.clear()
        for task in range(self.count):
            decision = self.starts[task]
            if starts[task] != self.values[decision]:
                move.add(decision, nearest(self.domains[task], starts[task]))
        self.engine.work += self.count // 4 + move.size
