"""Timetable propagation for `cumulative`.

A task that starts in 2..4 and lasts 5 runs from 4 to 7 wherever it starts. That is its *compulsory part*. The *profile*
is the load of all compulsory parts, as stretches of constant height, and tasks are pushed off the stretches that have
no room for them. Each deduction is explained by the tasks that cover one moment, which gives short and general clauses.
"""

from typing import NamedTuple

import cython
from cython.cimports.fzncc.runtime.strategies.exact.lcg.literals import at_least, at_most, opposite
from cython.cimports.fzncc.runtime.strategies.exact.lcg.network import Network, Propagator
from cython.cimports.fzncc.runtime.support.native import INT_MAX, Flag, Int, Ints, first_at_least

# A task crosses a stretch one duration at a time, with an explanation for each step. It crosses a longer one at once.
MOST_STEPS = cython.declare(Int, 4)


class Task(NamedTuple):
    """Views."""

    start: int
    duration: int
    usage: int


# A task's views, and its bounds as of the last profile. `length` and `height` are its least duration and usage.
TaskState = cython.struct(
    start=Int, duration=Int, usage=Int, latest_start=Int, earliest_end=Int, length=Int, height=Int
)


def wake_on_tasks(propagator: Propagator, tasks: list[Task], capacity: int) -> None:
    """When the capacity falls, or a task loses a start, gets longer or uses more."""
    propagator.wake_on(opposite(capacity), 0)
    for task in tasks:
        for view in (task.start, opposite(task.start), task.duration, task.usage):
            propagator.wake_on(view, 0)


@cython.final
@cython.cclass
class Timetable(Propagator):
    tasks: cython.pointer[TaskState]
    size: Int
    capacity: Int
    endpoints: Ints  # in order of time: 2t for the latest start of task t, and 2t + 1 for its earliest end
    endpoint_times: Ints
    times: Ints  # where each stretch of the profile begins
    heights: Ints
    stretches: Int
    peak: Int  # the highest stretch

    def __init__(self, network: Network, tasks: list[Task], capacity: int) -> None:
        super().__init__(network)
        self.size, self.capacity = len(tasks), capacity
        words = self.store.allocate(self.size * cython.sizeof(TaskState) // cython.sizeof(Int))
        self.tasks = cython.cast(cython.pointer[TaskState], words)
        self.endpoints, self.endpoint_times = self.keep(range(2 * self.size)), self.store.allocate(2 * self.size)
        self.times, self.heights = self.store.allocate(2 * self.size + 1), self.store.allocate(2 * self.size + 1)
        wake_on_tasks(self, tasks, capacity)
        for i in range(self.size):
            task = tasks[i]
            self.tasks[i].start, self.tasks[i].duration, self.tasks[i].usage = task.start, task.duration, task.usage

    @cython.cfunc
    def propagate(self) -> Flag:
        self.store.work += 4 + 2 * self.size
        self.sort_endpoints()
        self.build_profile()
        if not self.stretches:
            return True
        height = min(self.heights[self.peak], self.store.high(self.capacity) + 1)
        if height > self.store.low[self.capacity]:
            moment = (self.times[self.peak] + self.times[self.peak + 1] - 1) >> 1
            self.explain_load(cython.NULL, moment, moment + 1, height)
            if not self.store.conclude(at_least(self.capacity, height)):
                return False
        room = self.store.high(self.capacity) - self.heights[self.peak]
        for i in range(self.size):
            task = self.tasks + i
            if self.store.high(task.usage) <= room:
                continue
            moves: Flag = task.length > 0 and task.height > room and not self.store.is_fixed(task.start)
            if moves and not (self.push_later(task) and self.push_earlier(task)):
                return False
            if not (self.store.is_fixed(task.usage) and self.store.is_fixed(task.duration)) and not self.shrink(task):
                return False
        return True

    @cython.cfunc
    def sort_endpoints(self) -> cython.void:
        """Read the bounds, and sort by insertion, since little changes between calls."""
        for i in range(self.size):
            task = self.tasks + i
            task.length, task.height = self.store.low[task.duration], max(0, self.store.low[task.usage])
            task.latest_start, task.earliest_end = self.store.high(task.start), self.store.low[task.start] + task.length
        moved: Int = 0
        for i in range(2 * self.size):
            endpoint, place = self.endpoints[i], i
            time = self.tasks[endpoint >> 1].earliest_end if endpoint & 1 else self.tasks[endpoint >> 1].latest_start
            while place and self.endpoint_times[place - 1] > time:
                self.endpoints[place], self.endpoint_times[place] = (
                    self.endpoints[place - 1],
                    self.endpoint_times[place - 1],
                )
                place -= 1
            self.endpoints[place], self.endpoint_times[place] = endpoint, time
            moved += i - place
        self.store.work += moved // 6

    @cython.cfunc
    def build_profile(self) -> cython.void:
        count: Int = 0
        height: Int = 0
        for i in range(2 * self.size):
            task = self.tasks + (self.endpoints[i] >> 1)
            if task.latest_start < task.earliest_end and task.height:
                height += -task.height if self.endpoints[i] & 1 else task.height
                count += not count or self.times[count - 1] != self.endpoint_times[i]
                self.times[count - 1], self.heights[count - 1] = self.endpoint_times[i], height
        self.stretches, self.times[count], self.peak = count, INT_MAX, 0
        for k in range(count):
            if self.heights[k] > self.heights[self.peak]:
                self.peak = k

    @cython.cfunc
    @cython.inline
    def room_for(self, task: cython.pointer[TaskState], stretch: Int) -> Int:
        """The capacity that the other tasks leave in a stretch."""
        own = task.height if task.latest_start <= self.times[stretch] < task.earliest_end else 0
        return self.store.high(self.capacity) - self.heights[stretch] + own

    @cython.cfunc
    @cython.inline
    def stretch_at(self, time: Int) -> Int:
        """-1 before the first."""
        self.store.work += 2
        return first_at_least(self.times, self.stretches, time + 1) - 1

    @cython.cfunc
    def push_later(self, task: cython.pointer[TaskState]) -> Flag:
        start = self.store.low[task.start]
        k = max(0, self.stretch_at(start))
        while k + 1 < self.stretches and self.times[k] < start + task.length:
            end = self.times[k + 1]
            while start < end and self.room_for(task, k) < task.height:
                moment = min(end, start + task.length) - 1
                start = end if end - start > MOST_STEPS * task.length else moment + 1
                self.explain_clash(task, moment, start)
                self.store.because(at_least(task.start, moment + 1 - task.length))
                if not self.store.conclude(at_least(task.start, start)):
                    return False
            k += 1
        return True

    @cython.cfunc
    def push_earlier(self, task: cython.pointer[TaskState]) -> Flag:
        end = self.store.high(task.start) + task.length
        k = min(self.stretches - 2, self.stretch_at(end - 1))
        while k >= 0 and self.times[k + 1] > end - task.length:
            begin = self.times[k]
            while end > begin and self.room_for(task, k) < task.height:
                moment = max(begin, end - task.length)
                end = begin if end - begin > MOST_STEPS * task.length else moment
                self.explain_clash(task, end, moment + 1)
                self.store.because(at_most(task.start, moment))
                if not self.store.conclude(at_most(task.start, end - task.length)):
                    return False
            k -= 1
        return True

    @cython.cfunc
    def shrink(self, task: cython.pointer[TaskState]) -> Flag:
        """Cap the usage where the task must run, and the duration where it would not fit."""
        earliest = task.earliest_end - task.length
        end = earliest + self.store.high(task.duration)
        k = max(0, self.stretch_at(task.latest_start))
        while k + 1 < self.stretches and max(self.times[k], task.latest_start) < end:
            moment, room = max(self.times[k], task.latest_start), self.room_for(task, k)
            k += 1
            if moment < task.earliest_end and 0 <= room < self.store.high(task.usage):
                self.explain_others(task, moment, moment + 1, room + 1)
                self.because_covers(task, moment, moment + 1)
                if not self.store.conclude(at_most(task.usage, room)):
                    return False
            elif moment >= task.earliest_end and 0 <= room < task.height:
                self.explain_others(task, moment, moment + 1, task.height)
                self.store.because(at_least(task.usage, task.height))
                self.store.because(at_most(task.start, moment))
                self.store.because(at_least(task.start, earliest))
                return self.store.conclude(at_most(task.duration, moment - earliest))
        return True

    @cython.cfunc
    def explain_clash(self, task: cython.pointer[TaskState], begin: Int, end: Int) -> cython.void:
        """Say why the task cannot run at any time from `begin` to `end`."""
        self.explain_others(task, begin, end, task.height)
        self.store.because(at_least(task.usage, task.height))
        self.store.because(at_least(task.duration, task.length))

    @cython.cfunc
    def explain_others(self, task: cython.pointer[TaskState], begin: Int, end: Int, usage: Int) -> cython.void:
        """Say why the other tasks leave less than this usage from `begin` to `end`."""
        load = self.explain_load(task, begin, end, self.store.high(self.capacity) + 1 - usage)
        self.store.because(at_most(self.capacity, min(load + usage - 1, self.store.root_high(self.capacity))))

    @cython.cfunc
    def explain_load(self, skipped: cython.pointer[TaskState], begin: Int, end: Int, wanted: Int) -> Int:
        """Name tasks until their load is as wanted, first those that cost no literal. Returns the load."""
        load: Int = 0
        self.store.work += self.size // 3
        for needs_literals in range(2):
            for i in range(self.size):
                task = self.tasks + i
                if (
                    task.latest_start > begin
                    or task.earliest_end < end
                    or not task.height
                    or task == skipped
                    or load >= wanted
                ):
                    continue
                begun, unfinished = at_most(task.start, begin), at_least(task.start, end - task.length)
                is_free: Flag = self.store.is_settled(begun) and self.store.is_settled(unfinished)
                if is_free != needs_literals:
                    self.because_covers(task, begin, end)
                    self.store.because(at_least(task.usage, task.height))
                    load += task.height
        return load

    @cython.cfunc
    @cython.inline
    def because_covers(self, task: cython.pointer[TaskState], begin: Int, end: Int) -> cython.void:
        self.store.because(at_most(task.start, begin))
        self.store.because(at_least(task.start, end - task.length))
        self.store.because(at_least(task.duration, task.length))
