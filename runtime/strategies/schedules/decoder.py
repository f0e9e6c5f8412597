"""The serial scheme: place the tasks of a list one by one, each at the first time that those before it leave free.

The list need not follow the precedences. A task that is placed too early for one that comes later in the list, as
a maximal lag makes happen, is taken out and placed again.
"""

import cython
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.strategies.schedules.lists import sort_by
from cython.cimports.fzncc.runtime.strategies.schedules.network import Claim, Network
from cython.cimports.fzncc.runtime.strategies.schedules.profile import earliest_fit, reset, step_at, take
from cython.cimports.fzncc.runtime.strategies.schedules.tasks import FAR, Tasks
from cython.cimports.fzncc.runtime.support.native import Flag, IndexSet, Int, Ints
from cython.cimports.fzncc.runtime.support.ranges import at_least, at_most

EVICTIONS_PER_TASK = cython.declare(Int, 6)
WORK_OF_A_TASK = cython.declare(Int, 6)
TASKS_BETWEEN_POLLS = cython.declare(Int, 256)


class Decoder:
    """A mirrored decoder places each task as late as it can."""

    def __init__(self, walk: Walk, tasks: Tasks, mirrored: bool) -> None:
        self.walk, self.tasks, self.network = walk, tasks, Network(tasks, mirrored)
        self.sign, self.raised = -1 if mirrored else 1, IndexSet(tasks.count)
        self.bounds, self.times = walk.memory.zeros(tasks.count + 1), walk.memory.zeros(tasks.count + 1)
        self.positions, self.keys = walk.memory.zeros(tasks.count), walk.memory.zeros(tasks.count)

    def decode(self, order: Ints, limits: Ints, starts: Ints) -> Int:
        """Start no task before its limit, or after it if mirrored. Returns by how much windows and lags are missed."""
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
        self.walk.engine.work += WORK_OF_A_TASK * placed + self.network.size * placed // (4 * tasks.count)
        for task in range(tasks.count):
            start = starts[task] = self.sign * self.times[task]
            self.shortfall += max(0, start - tasks.latest[task], tasks.earliest[task] - start)
        return self.shortfall

    def begin(self, order: Ints, limits: Ints) -> None:
        tasks: Tasks = self.tasks
        network: Network = self.network
        network.refresh()
        for number in range(network.profile_count):
            reset(network.profiles + number, network.capacities[number], FAR)
        windows = tasks.latest if network.mirrored else tasks.earliest
        for task in range(tasks.count):
            self.bounds[task] = max(self.sign * limits[task], self.sign * windows[task])
            self.times[task] = -FAR
            self.positions[order[task]] = task
        self.occupy(tasks.count)
        self.cursor, self.shortfall, self.patience = 0, 0, EVICTIONS_PER_TASK * tasks.count

    def place(self, task: Int) -> None:
        needs, time = self.network.needs + task, self.bounds[task]
        claim = needs.claims
        is_plain: Flag = needs[1].gaps == needs.gaps and self.tasks.domains[task].length == 2
        if is_plain and needs[1].claims == claim + 1 and claim.releaser < 0:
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
        """The limit is met only under modes that admit no schedule at all, where the bounds would rise without end."""
        rounds: Int = 0
        while self.raised.size:
            task = self.raised.items[0]
            self.raised.discard(task)
            rounds += 1
            if rounds < EVICTIONS_PER_TASK * self.tasks.count:
                self.push_successors(task, self.bounds[task])
        self.walk.engine.work += rounds * (1 + self.network.size // (8 * self.tasks.count))

    def prolong_holds(self, releaser: Int) -> None:
        """Whoever holds a resource until this task starts, and has not taken it for that long, is placed again."""
        tasks: Tasks = self.tasks
        rows = tasks.uses if self.network.mirrored else tasks.releases
        holders = tasks.releasers if self.network.mirrored else tasks.users
        for i in range(rows.first[releaser], rows.first[releaser + 1]):
            holder = holders[rows.items[i]]
            claim = self.network.needs[holder].claims
            while claim != self.network.needs[holder + 1].claims and self.times[holder] != -FAR:
                missing = self.release_time(claim) - (self.times[holder] + claim.offset + claim.length)
                if missing > 0 and holder < tasks.count:
                    self.evict(holder, missing)
                claim += 1

    def release_time(self, claim: cython.pointer[Claim]) -> Int:
        if claim.releaser < 0:
            return -FAR
        return max(self.times[claim.releaser], self.bounds[claim.releaser]) + claim.overrun

    def first_fit(self, task: Int, time: Int) -> Int:
        needs, domain = self.network.needs + task, self.tasks.domains[task]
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
        gap, end = self.network.needs[task].gaps, self.network.needs[task + 1].gaps
        while gap != end:
            other = self.times[gap.task]
            if other - gap.lead < time < other + gap.trail:
                time = other + gap.trail
            gap += 1
        return time

    def occupy(self, task: Int) -> None:
        claim, end = self.network.needs[task].claims, self.network.needs[task + 1].claims
        while claim != end:
            time = self.times[task] + claim.offset
            claim.length = max(claim.duration, self.release_time(claim) - time)
            take(claim.profile, step_at(claim.profile, time), time, claim.length, claim.demand)
            claim += 1

    def vacate(self, task: Int) -> None:
        claim, end = self.network.needs[task].claims, self.network.needs[task + 1].claims
        while claim != end:
            time = self.times[task] + claim.offset
            take(claim.profile, step_at(claim.profile, time), time, claim.length, -claim.demand)
            claim += 1

    def push_successors(self, task: Int, time: Int) -> None:
        arc, end = self.network.needs[task].arcs, self.network.needs[task + 1].arcs
        while arc != end:
            other, bound = arc.task, time + arc.lag
            if self.times[other] != -FAR:
                if bound > self.times[other]:
                    self.bounds[other] = max(self.bounds[other], bound)
                    self.evict(other, bound - self.times[other])
            elif self.tasks.has_cycles and self.patience and bound > self.bounds[other]:
                self.bounds[other] = bound
                self.raised.add(other)
            else:
                self.bounds[other] = max(self.bounds[other], bound)
            arc += 1

    def evict(self, task: Int, missing: Int) -> None:
        """Take a task out. When patience has run out it stays, and what is missing is counted."""
        if not self.patience or self.bounds[task] > FAR // 2:
            self.shortfall = min(FAR, self.shortfall + missing)
            return
        self.patience -= 1
        self.vacate(task)
        self.times[task] = -FAR
        self.cursor = min(self.cursor, self.positions[task])
        self.raised.add(task)

    def sort(self, order: Ints, starts: Ints) -> None:
        """Reorder a list as a schedule has the tasks: by their beginnings, or backwards by their ends if mirrored."""
        network: Network = self.network
        network.refresh()
        count = self.tasks.count
        for task in range(count):
            needs = network.needs + task
            self.keys[task] = self.sign * starts[task] + (needs.claims.offset if needs.claims != needs[1].claims else 0)
        sort_by(order, count, self.keys, self.sign)
        self.walk.engine.work += 2 * count


@cython.cfunc
def still_running(decoder: Decoder) -> Flag:
    for number in range(decoder.network.profile_count):
        profile = decoder.network.profiles + number
        decoder.walk.engine.work += profile.work // 4
        profile.work = 0
    return decoder.walk.running()
