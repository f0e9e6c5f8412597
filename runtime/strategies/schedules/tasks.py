"""A schedule's tasks, indexed for the searches, and their link to the engine."""

from typing import Any

import cython
import numpy as np
from cython.cimports.fzncc.runtime.engine.engine import Engine, Move
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.strategies.schedules.tasks import FAR, Rows
from cython.cimports.fzncc.runtime.support.native import Int, Ints, Memory, clamp
from cython.cimports.fzncc.runtime.support.ranges import Ranges, nearest

from fzncc.runtime.strategies.schedules.tables import ScheduleProblem

HORIZON = cython.declare(Int, 2**50)  # a bound beyond this says nothing


def rows_by(keys: Any, key_count: Int, memory: Memory) -> Rows:
    rows = cython.declare(Rows)
    rows.first = memory.view(np.append(0, np.cumsum(np.bincount(keys, minlength=key_count))))
    rows.items = memory.view(np.argsort(keys, kind="stable"))
    return rows


class Tasks:
    def __init__(self, walk: Walk, tables: ScheduleProblem) -> None:
        engine: Engine = walk.engine
        self.tables, self.engine, self.memory, self.values = tables, engine, engine.memory, engine.values
        memory: Memory = self.memory
        self.count, self.starts = len(tables.starts), memory.view(tables.starts)
        self.earliest, self.latest = memory.zeros(self.count + 1), memory.zeros(self.count + 1)
        self.tails, self.only_makespan = memory.zeros(self.count + 1), tables.only_makespan
        self.finisher_count, self.tail_slots = len(tables.finishers), memory.view(tables.tails)
        self.finishers = memory.view(self.numbered_move(tables.finishers))
        self.choices = rows_by(self.numbered_move(tables.choosers), self.count + 1, memory)
        self.choices.items = memory.view(tables.choices[np.argsort(self.numbered_move(tables.choosers), kind="stable")])
        self.index_domains()
        self.index_precedences()
        self.index_uses()
        self.index_holds()
        self.index_pairs()

    def numbered_move(self, tasks: Any) -> Any:
        """The origin is -1 in the tables, and here comes after the last task."""
        return np.where(tasks < 0, self.count, tasks)

    def index_domains(self) -> None:
        program = self.engine.program
        firsts, ends = self.memory.view(program.domain_starts), self.memory.view(program.domain_ranges)
        self.domains = cython.cast(cython.pointer[Ranges], self.memory.allocate(self.count + 1, cython.sizeof(Ranges)))
        for task in range(self.count):
            decision = self.starts[task]
            self.domains[task].ends = ends + 2 * firsts[decision]
            self.domains[task].length = 2 * (firsts[decision + 1] - firsts[decision])

    def index_precedences(self) -> None:
        tables, memory = self.tables, self.memory
        before, after = self.numbered_move(tables.before), self.numbered_move(tables.after)
        self.before, self.after = memory.view(before), memory.view(after)
        self.lags, self.binding = memory.view(tables.lags), memory.view(tables.binding)
        self.arcs_out, self.arcs_in = rows_by(before, self.count + 1, memory), rows_by(after, self.count + 1, memory)
        between_tasks = (before < self.count) & (after < self.count)
        self.has_cycles = (between_tasks & (before >= after)).any()
        ordering = (
            between_tasks & (before < after) & ((self.engine.program.high[tables.lags] >= 0) | (not self.has_cycles))
        )
        before, after = before[ordering], after[ordering]
        self.first_leader = rows_by(after, self.count, memory).first
        self.first_follower = rows_by(before, self.count, memory).first
        self.leaders = memory.view(before[np.argsort(after, kind="stable")])
        self.followers = memory.view(after[np.argsort(before, kind="stable")])

    def index_uses(self) -> None:
        tables, memory = self.tables, self.memory
        self.resource_count, self.use_count = len(tables.capacities), len(tables.users)
        self.capacities, self.resources = memory.view(tables.capacities), memory.view(tables.resources)
        self.setup_places, self.setups = memory.view(tables.setup_places), memory.view(tables.setups)
        self.first_use = rows_by(tables.resources, self.resource_count, memory).first
        self.users, self.offsets = memory.view(self.numbered_move(tables.users)), memory.view(tables.offsets)
        self.durations, self.usages = memory.view(tables.durations), memory.view(tables.usages)
        self.uses = rows_by(self.numbered_move(tables.users), self.count + 1, memory)

    def index_holds(self) -> None:
        tables = self.tables
        releasers, overruns = self.numbered_move(tables.users), np.zeros(self.use_count, np.int64)
        releasers[tables.held], overruns[tables.held] = self.numbered_move(tables.releasers), tables.overruns
        self.releasers, self.overruns = self.memory.view(releasers), self.memory.view(overruns)
        self.releases, self.has_holds = rows_by(releasers, self.count + 1, self.memory), len(tables.held) > 0
        self.has_cycles |= self.has_holds

    def index_pairs(self) -> None:
        tables, memory = self.tables, self.memory
        firsts, seconds = self.numbered_move(tables.firsts), self.numbered_move(tables.seconds)
        self.pair_count, self.firsts, self.seconds = len(firsts), memory.view(firsts), memory.view(seconds)
        self.leads, self.trails = memory.view(tables.leads), memory.view(tables.trails)
        self.apart = memory.view(tables.apart)
        self.pairs = rows_by(np.column_stack([firsts, seconds]).ravel(), self.count + 1, memory)

    def read(self) -> None:
        """Call this whenever a decision other than a start may have changed."""
        values, origin = self.values, self.count
        for task in range(self.count):
            low, high = self.engine.low[self.starts[task]], self.engine.high[self.starts[task]]
            self.earliest[task] = min(low, HORIZON) if low > -HORIZON else clamp(high, -HORIZON, 0)
            self.latest[task] = clamp(high, -HORIZON, HORIZON)
            self.tails[task] = -FAR
        self.tails[origin] = -FAR
        for i in range(self.arcs_out.first[origin], self.arcs_out.first[origin + 1]):
            arc = self.arcs_out.items[i]
            if values[self.binding[arc]] and self.after[arc] != origin:
                self.earliest[self.after[arc]] = max(self.earliest[self.after[arc]], values[self.lags[arc]])
        for i in range(self.arcs_in.first[origin], self.arcs_in.first[origin + 1]):
            arc = self.arcs_in.items[i]
            if values[self.binding[arc]] and self.before[arc] != origin:
                self.latest[self.before[arc]] = min(self.latest[self.before[arc]], -values[self.lags[arc]])
        for i in range(self.finisher_count):
            self.tails[self.finishers[i]] = max(self.tails[self.finishers[i]], values[self.tail_slots[i]])
        if not self.finisher_count:
            # With no makespan to shorten, the greatest lateness takes its place.
            for task in range(self.count):
                self.tails[task] = -self.latest[task]
        self.version += 1
        self.engine.work += self.count // 2

    def makespan(self, starts: Ints) -> Int:
        latest = self.tails[self.count]
        for task in range(self.count):
            latest = max(latest, starts[task] + self.tails[task])
        return latest

    def gap(self, use: Int, next_use: Int) -> Int:
        """The least time between the starts of two tasks that use a machine one after the other."""
        values, machine = self.values, self.resources[use]
        gap = values[self.offsets[use]] + values[self.durations[use]] - values[self.offsets[next_use]]
        if self.setup_places[machine] >= 0:
            first = self.first_use[machine]
            width = self.first_use[machine + 1] - first
            gap += self.setups[self.setup_places[machine] + (use - first) * width + next_use - first]
        return gap

    def present_starts(self, starts: Ints) -> None:
        for task in range(self.count):
            starts[task] = clamp(self.values[self.starts[task]], -HORIZON, HORIZON)

    def fill(self, move: Move, starts: Ints) -> None:
        """Make the move that gives each task its start, or the nearest that its domain has."""
        move.clear()
        for task in range(self.count):
            decision = self.starts[task]
            if starts[task] != self.values[decision]:
                move.add(decision, nearest(self.domains[task], starts[task]))
        self.engine.work += self.count // 4 + move.size
