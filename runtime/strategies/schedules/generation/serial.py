"""The serial schedule generation scheme: places the tasks of a list one by one, each as early as it fits.

On one machine, with `a` released at 5 and both tasks 3 long, the list `a b` starts `a` at 5 and then `b` at 0.

The list need not follow the precedences. A task that is placed too early for one that comes later in the list, as
a maximal lag makes happen, is *evicted*: taken out, to be placed again. The literature calls this unscheduling.
"""

import cython
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.strategies.schedules.generation.profile import earliest_fit, reset, step_at, take
from cython.cimports.fzncc.runtime.strategies.schedules.generation.requirements import Claim, Requirements
from cython.cimports.fzncc.runtime.strategies.schedules.lists import sort_by
from cython.cimports.fzncc.runtime.strategies.schedules.tasks import FAR, Tasks
from cython.cimports.fzncc.runtime.support.native import Flag, IndexSet, Int, Ints
from cython.cimports.fzncc.runtime.support.ranges import at_least, at_most

EVICTIONS_PER_TASK = cython.declare(Int, 6)  # on average; a list that needs more is unlikely ever to fit
WORK_OF_A_TASK = cython.declare(Int, 6)  # besides the steps and arcs that it looks at
TASKS_BETWEEN_POLLS = cython.declare(Int, 256)  # so that a list of many thousands does not delay a stop


class SerialGenerator:
    """A backward generator places each task as late as it can."""

    def __init__(self, walk: Walk, tasks: Tasks, is_backward: bool) -> None:
        self.walk, self.tasks, self.requirements = walk, tasks, Requirements(tasks, is_backward)
        self.sign, self.raised = -1 if is_backward else 1, IndexSet(tasks.count)
        self.bounds, self.times = walk.memory.zeros(tasks.count + 1), walk.memory.zeros(tasks.count + 1)
        self.positions, self.keys = walk.memory.zeros(tasks.count), walk.memory.zeros(tasks.count)

    def generate(self, order: Ints, limits: Ints, starts: Ints) -> Int:
        """Fill `starts`. No task starts before its limit, or backwards after it. Returns the shortfall."""
        tasks: Tasks = self.tasks
        self.begin(order, limits)
        placed: Int = 0
        while self.cursor < tasks.count:
            task = order[self.cursor]
            self.cursor += 1
            if self.times[task] == -FAR:
                self.place(task)
                placed += 1
                if placed % TASKS_BETWEEN_POLLS == 0 and not still_running(self):
                    return FAR
        still_running(self)
        self.walk.engine.work += WORK_OF_A_TASK * placed + self.requirements.size * placed // (4 * tasks.count)
        for task in range(tasks.count):
            start = starts[task] = self.sign * self.times[task]
            self.shortfall += max(0, start - tasks.latest[task], tasks.earliest[task] - start)
        return self.shortfall

    def begin(self, order: Ints, limits: Ints) -> None:
        tasks: Tasks = self.tasks
        requirements: Requirements = self.requirements
        requirements.refresh()
        for number in range(requirements.profile_count):
            reset(requirements.profiles + number, requirements.capacities[number], FAR)
        windows = tasks.latest if requirements.is_backward else tasks.earliest
        for task in range(tasks.count):
            self.bounds[task] = max(self.sign * limits[task], self.sign * windows[task])
            self.times[task] = -FAR
            self.positions[order[task]] = task
        self.occupy(tasks.count)
        self.cursor, self.shortfall, self.evictions_left = 0, 0, EVICTIONS_PER_TASK * tasks.count

    def place(self, task: Int) -> None:
        needs, time = self.requirements.needs + task, self.bounds[task]
        claim = needs.claims
        has_no_gaps: Flag = needs[1].gaps == needs.gaps and self.tasks.domains[task].length == 2
        if has_no_gaps and needs[1].claims == claim + 1 and claim.releaser < 0:
            # Most tasks need one profile and nothing else, and then the step that was found serves again.
            time += claim.offset
            step = earliest_fit(claim.profile, cython.address(time), claim.duration, -FAR, claim.demand)
            take(claim.profile, step, time, claim.duration, claim.demand)
            self.times[task] = time - claim.offset
        else:
            self.times[task] = self.first_fit(task, time)
            self.occupy(task)
        self.push_successors(task, self.times[task])
        if self.tasks.has_holds:
            self.prolong_holds(task)
        if self.raised.size:
            self.spread_bounds()

    def spread_bounds(self) -> None:
        """Pass raised bounds on to the successors. Under modes that admit no schedule they could rise for ever."""
        rounds: Int = 0
        while self.raised.size:
            task = self.raised.items[0]
            self.raised.discard(task)
            rounds += 1
            if rounds < EVICTIONS_PER_TASK * self.tasks.count:
                self.push_successors(task, self.bounds[task])
        self.walk.engine.work += rounds * (1 + self.requirements.size // (8 * self.tasks.count))

    def prolong_holds(self, releaser: Int) -> None:
        """Whoever holds a resource until this task starts, and has not taken it for that long, is placed again."""
        tasks: Tasks = self.tasks
        rows = tasks.uses if self.requirements.is_backward else tasks.released_uses
        holders = tasks.releasers if self.requirements.is_backward else tasks.users
        for i in range(rows.first[releaser], rows.first[releaser + 1]):
            holder = holders[rows.items[i]]
            claim = self.requirements.needs[holder].claims
            while claim != self.requirements.needs[holder + 1].claims and self.times[holder] != -FAR:
                missing = self.release_time(claim) - (self.times[holder] + claim.offset + claim.length)
                if missing > 0 and holder < tasks.count:
                    self.evict(holder, missing)
                claim += 1

    def release_time(self, claim: cython.pointer[Claim]) -> Int:
        """Until when a held claim lasts, as far as is known yet."""
        if claim.releaser < 0:
            return -FAR
        return max(self.times[claim.releaser], self.bounds[claim.releaser]) + claim.overrun

    def first_fit(self, task: Int, time: Int) -> Int:
        """The first time from this one on that suits the task's domain, its gaps and all its claims."""
        needs, domain = self.requirements.needs + task, self.tasks.domains[task]
        while True:
            tried = time
            if domain.length > 2:
                time = max(time, at_least(domain, time) if self.sign > 0 else -at_most(domain, -time))
            time = self.clear_of_gaps(task, time)
            claim = needs.claims
            while claim != needs[1].claims:
                time += claim.offset
                earliest_fit(
                    claim.profile, cython.address(time), claim.duration, self.release_time(claim), claim.demand
                )
                time -= claim.offset
                claim += 1
            self.walk.engine.work += needs[1].claims - needs.claims + (needs[1].gaps - needs.gaps) // 4
            if time == tried:
                return time

    def clear_of_gaps(self, task: Int, time: Int) -> Int:
        """One sweep only: a later time may fall into a gap that was passed."""
        gap, end = self.requirements.needs[task].gaps, self.requirements.needs[task + 1].gaps
        while gap != end:
            other = self.times[gap.task]
            if other - gap.lead < time < other + gap.trail:
                time = other + gap.trail
            gap += 1
        return time

    def occupy(self, task: Int) -> None:
        claim, end = self.requirements.needs[task].claims, self.requirements.needs[task + 1].claims
        while claim != end:
            time = self.times[task] + claim.offset
            claim.length = max(claim.duration, self.release_time(claim) - time)
            take(claim.profile, step_at(claim.profile, time), time, claim.length, claim.demand)
            claim += 1

    def vacate(self, task: Int) -> None:
        claim, end = self.requirements.needs[task].claims, self.requirements.needs[task + 1].claims
        while claim != end:
            time = self.times[task] + claim.offset
            take(claim.profile, step_at(claim.profile, time), time, claim.length, -claim.demand)
            claim += 1

    def push_successors(self, task: Int, time: Int) -> None:
        """Raise the bounds of a task's successors, and evict those that were placed too early."""
        arc, end = self.requirements.needs[task].arcs, self.requirements.needs[task + 1].arcs
        while arc != end:
            other, bound = arc.task, time + arc.lag
            if self.times[other] != -FAR:
                if bound > self.times[other]:
                    self.bounds[other] = max(self.bounds[other], bound)
                    self.evict(other, bound - self.times[other])
            elif self.tasks.has_cycles and self.evictions_left and bound > self.bounds[other]:
                self.bounds[other] = bound
                self.raised.add(other)
            else:
                self.bounds[other] = max(self.bounds[other], bound)
            arc += 1

    def evict(self, task: Int, missing: Int) -> None:
        """Take a task out. When no evictions are left it stays, and what is missing is counted."""
        if not self.evictions_left or self.bounds[task] > FAR // 2:
            self.shortfall = min(FAR, self.shortfall + missing)
            return
        self.evictions_left -= 1
        self.vacate(task)
        self.times[task] = -FAR
        self.cursor = min(self.cursor, self.positions[task])
        self.raised.add(task)

    def sort(self, order: Ints, starts: Ints) -> None:
        """Sort a list as a schedule has the tasks: by their beginnings, or for a backward generator by their ends."""
        requirements: Requirements = self.requirements
        requirements.refresh()
        count = self.tasks.count
        for task in range(count):
            needs = requirements.needs + task
            first_offset = needs.claims.offset if needs.claims != needs[1].claims else 0
            self.keys[task] = self.sign * starts[task] + first_offset
        sort_by(order, count, self.keys, self.sign)
        self.walk.engine.work += 2 * count


@cython.cfunc
def still_running(generator: SerialGenerator) -> Flag:
    """Charge the profiles' work to the engine, and poll."""
    for number in range(generator.requirements.profile_count):
        profile = generator.requirements.profiles + number
        generator.walk.engine.work += profile.work // 4
        profile.work = 0
    return generator.walk.running()
