"""Energy reasoning: within a window of time, tasks need no more work than the capacity times the window's length.

With a capacity of 1 this is overload checking and edge finding. With tasks that also last 1, a full window is a Hall
interval of `all_different`. Other constraints enforce the rule itself, so this one may rest while it finds nothing.
"""

import cython
from cython.cimports.fzncc.runtime.strategies.exact.lcg.literals import NEVER, at_least, at_most, opposite
from cython.cimports.fzncc.runtime.strategies.exact.lcg.network import Network, Propagator
from cython.cimports.fzncc.runtime.support.native import Flag, Int, Ints, clamp

from fzncc.runtime.strategies.exact.propagators.timetable import Task, wake_on_tasks

LONGEST_REST = cython.declare(Int, 300)  # in calls that are skipped; each run that finds nothing adds one

# A task as one direction of time sees it: it begins at `view - shift`, and takes its least duration and usage.
Job = cython.struct(
    start=Int, duration=Int, usage=Int, view=Int, shift=Int, earliest=Int, latest=Int, length=Int, height=Int
)


@cython.final
@cython.cclass
class Energy(Propagator):
    """A window runs from an earliest start to a latest end. It counts the tasks that cannot start before it."""

    jobs: cython.pointer[Job]
    size: Int
    capacity: Int
    orders: Ints[2]  # for each direction, the jobs by falling earliest start
    rest: Int
    calls_to_skip: Int

    def __init__(self, network: Network, tasks: list[Task], capacity: int) -> None:
        super().__init__(network, is_costly=True)
        self.size, self.capacity = len(tasks), capacity
        words = self.store.allocate(self.size * cython.sizeof(Job) // cython.sizeof(Int))
        self.jobs = cython.cast(cython.pointer[Job], words)
        self.orders[0], self.orders[1] = self.keep(range(self.size)), self.keep(range(self.size))
        wake_on_tasks(self, tasks, capacity)
        for i in range(self.size):
            task = tasks[i]
            self.jobs[i].start, self.jobs[i].duration, self.jobs[i].usage = task.start, task.duration, task.usage

    @cython.cfunc
    def propagate(self) -> Flag:
        if self.calls_to_skip and self.store.level:
            self.calls_to_skip -= 1
            return True
        events_before = self.store.event_count
        is_consistent: Flag = self.sweep(False) and self.sweep(True)
        has_helped: Flag = not is_consistent or self.store.event_count > events_before
        self.calls_to_skip = self.rest = self.rest * 3 // 4 if has_helped else min(self.rest + 1, LONGEST_REST)
        return is_consistent

    @cython.cfunc
    def sweep(self, is_backward: Flag) -> Flag:
        order = self.orders[is_backward]
        for i in range(self.size):
            job = self.jobs + i
            job.length, job.height = max(0, self.store.low[job.duration]), max(0, self.store.low[job.usage])
            job.view, job.shift = opposite(job.start) if is_backward else job.start, job.length * is_backward
            job.earliest, job.latest = self.store.low[job.view] - job.shift, self.store.high(job.view) - job.shift
        for i in range(1, self.size):
            moved, place = order[i], i
            while place and self.jobs[order[place - 1]].earliest < self.jobs[moved].earliest:
                order[place] = order[place - 1]
                place -= 1
            order[place] = moved
        self.store.work += self.size * (4 + self.size // 4)
        for i in range(self.size):
            if self.jobs[i].height and not self.check_windows(order, self.jobs[i].latest + self.jobs[i].length):
                return False
        return True

    @cython.cfunc
    def check_windows(self, order: Ints, end: Int) -> Flag:
        """All windows with this end. Only the job that would add most by starting early is looked at in each."""
        capacity, energy, most_added = self.store.high(self.capacity), cython.cast(Int, 0), cython.cast(Int, 0)
        eager: cython.pointer[Job] = cython.NULL
        for i in range(self.size):
            job = self.jobs + order[i]
            if job.earliest >= end:
                continue
            certain = clamp(end - job.latest, 0, job.length)
            energy += job.height * certain
            added = job.height * (min(end - job.earliest, job.length) - certain)
            if added > most_added:
                eager, most_added = job, added
            slack = capacity * (end - job.earliest) - energy
            if slack < 0:
                self.explain_window(job.earliest, end, cython.NULL)
                return self.store.conclude(NEVER)
            if most_added > slack and not self.push(eager, job.earliest, end, slack):
                return False
        return True

    @cython.cfunc
    def push(self, job: cython.pointer[Job], begin: Int, end: Int, slack: Int) -> Flag:
        """The job must start so late that its part of the window fits."""
        room = slack // job.height + clamp(end - job.latest, 0, job.length)
        later = at_least(job.view, end - room + job.shift)
        if self.store.holds(later):
            return True
        self.explain_window(begin, end, job)
        self.store.because(at_least(job.view, begin + job.shift))
        self.because_of_size(job)
        return self.store.conclude(later)

    @cython.cfunc
    def explain_window(self, begin: Int, end: Int, skipped: cython.pointer[Job]) -> cython.void:
        self.store.because(self.store.high_literal(self.capacity))
        self.store.work += self.size // 2
        for i in range(self.size):
            job = self.jobs + i
            certain = clamp(end - job.latest, 0, job.length)
            if job != skipped and job.earliest >= begin and certain and job.height:
                self.store.because(at_least(job.view, begin - (job.length - certain) + job.shift))
                self.store.because(at_most(job.view, end - certain + job.shift))
                self.because_of_size(job)

    @cython.cfunc
    @cython.inline
    def because_of_size(self, job: cython.pointer[Job]) -> cython.void:
        self.store.because(at_least(job.duration, job.length))
        self.store.because(at_least(job.usage, job.height))
