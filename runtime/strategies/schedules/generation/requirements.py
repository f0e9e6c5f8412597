"""What each task needs under the present durations and modes, as plain numbers that lie side by side in memory.

Backward requirements have time running the other way: precedences are turned round and starts negated. So the code that
places a task as early as it can serves to place it as late as it can.
"""

import cython
import numpy as np
from cython.cimports.fzncc.runtime.strategies.schedules.generation.profile import Profile, Step
from cython.cimports.fzncc.runtime.strategies.schedules.generation.requirements import Arc, Claim, Gap, Needs
from cython.cimports.fzncc.runtime.strategies.schedules.tasks import Tasks
from cython.cimports.fzncc.runtime.support.native import Flag, Int, Memory

from fzncc.runtime.strategies.schedules.generation.lanes import pack_lanes


@cython.cfunc
@cython.inline
def coincide(one: cython.pointer[Claim], other: cython.pointer[Claim]) -> Flag:
    at_once: Flag = one.offset == other.offset and one.duration == other.duration
    return at_once and one.profile == other.profile and one.releaser < 0 and other.releaser < 0


class Requirements:
    def __init__(self, tasks: Tasks, is_backward: bool) -> None:
        self.tasks, self.values, self.is_backward, self.version = tasks, tasks.values, is_backward, -1
        memory: Memory = tasks.memory
        schedule = tasks.schedule
        use_counts = np.bincount(schedule.resources, minlength=tasks.resource_count)
        most_gaps: Int = 2 * tasks.pair_count + (use_counts[schedule.setup_places >= 0] ** 2).sum()
        self.needs = cython.cast(cython.pointer[Needs], memory.allocate(tasks.count + 2, cython.sizeof(Needs)))
        self.needs.arcs = cython.cast(cython.pointer[Arc], memory.allocate(len(schedule.lags), cython.sizeof(Arc)))
        self.needs.claims = cython.cast(cython.pointer[Claim], memory.allocate(tasks.use_count, cython.sizeof(Claim)))
        self.needs.gaps = cython.cast(cython.pointer[Gap], memory.allocate(most_gaps, cython.sizeof(Gap)))

        lanes = pack_lanes(schedule, tasks.engine.program)
        self.resource_profiles, self.shifts = memory.view(lanes.profiles), memory.view(lanes.shifts)
        self.profile_count, self.capacities = len(lanes.guards), memory.zeros(len(lanes.guards))
        block = memory.allocate(self.profile_count, cython.sizeof(Profile))
        self.profiles = cython.cast(cython.pointer[Profile], block)
        claim_counts = np.bincount(lanes.profiles[schedule.resources], minlength=self.profile_count)
        for number in range(self.profile_count):
            # A claim splits two steps at most.
            block = memory.allocate(2 * claim_counts[number] + 4, cython.sizeof(Step))
            self.profiles[number].steps = cython.cast(cython.pointer[Step], block)
            self.profiles[number].guards = lanes.guards[number]

    def refresh(self) -> None:
        """Each `write_…` method writes from the given place on, and returns where it ended."""
        tasks: Tasks = self.tasks
        if self.version == tasks.version:
            return
        self.version = tasks.version
        for number in range(self.profile_count):
            self.capacities[number] = 0
        for resource in range(tasks.resource_count):
            capacity = max(0, self.values[tasks.capacities[resource]])
            self.capacities[self.resource_profiles[resource]] += capacity << self.shifts[resource]
        for task in range(tasks.count + 1):
            needs = self.needs + task
            needs[1].arcs = self.write_arcs(task, needs.arcs)
            needs[1].claims = self.write_claims(task, needs.claims)
            needs[1].gaps = self.write_setups(task, self.write_pairs(task, needs.gaps))
        first, end = self.needs, self.needs + tasks.count + 1
        self.size = (end.arcs - first.arcs) + (end.claims - first.claims) + (end.gaps - first.gaps)
        tasks.engine.work += (self.size + tasks.use_count + tasks.pair_count) // 2

    def write_arcs(self, task: Int, arc: cython.pointer[Arc]) -> cython.pointer[Arc]:
        tasks: Tasks = self.tasks
        rows = tasks.precedences_in if self.is_backward else tasks.precedences_out
        others = tasks.before if self.is_backward else tasks.after
        for i in range(rows.first[task], rows.first[task + 1]):
            number = rows.items[i]
            if self.values[tasks.binding[number]] and max(task, others[number]) < tasks.count:
                arc.task, arc.lag = others[number], self.values[tasks.lags[number]]
                arc += 1
        return arc

    def write_claims(self, task: Int, first: cython.pointer[Claim]) -> cython.pointer[Claim]:
        """Uses of one profile over the same time are one claim. A machine with setup times has gaps instead."""
        tasks: Tasks = self.tasks
        values, end = self.values, first
        rows = tasks.released_uses if self.is_backward else tasks.uses
        for i in range(rows.first[task], rows.first[task + 1]):
            use = rows.items[i]
            resource = tasks.resources[use]
            if not tasks.is_active(use) or tasks.has_setups(resource):
                continue
            end.profile = self.profiles + self.resource_profiles[resource]
            self.write_times(use, end)
            end.demand = max(0, min(values[tasks.usages[use]], values[tasks.capacities[resource]]))
            end.demand <<= self.shifts[resource]
            if end > first and coincide(end - 1, end):
                end[-1].demand += end.demand
            else:
                end += 1
        return end

    def write_times(self, use: Int, claim: cython.pointer[Claim]) -> None:
        """Backwards, a held use belongs to its releaser, and is released by its user."""
        tasks: Tasks = self.tasks
        offset, claim.duration = self.values[tasks.offsets[use]], self.values[tasks.durations[use]]
        if tasks.releasers[use] == tasks.users[use]:
            claim.offset = -offset - claim.duration if self.is_backward else offset
            claim.releaser = -1
        elif self.is_backward:
            claim.offset = -self.values[tasks.overruns[use]]
            claim.releaser, claim.overrun = tasks.users[use], -offset
        else:
            claim.offset = offset
            claim.releaser, claim.overrun = tasks.releasers[use], self.values[tasks.overruns[use]]
        claim.length = claim.duration

    def write_pairs(self, task: Int, gap: cython.pointer[Gap]) -> cython.pointer[Gap]:
        tasks: Tasks = self.tasks
        for i in range(tasks.pairs.first[task], tasks.pairs.first[task + 1]):
            pair, is_second = tasks.pairs.items[i] >> 1, tasks.pairs.items[i] & 1
            if self.values[tasks.apart[pair]]:
                lead, trail = self.values[tasks.leads[pair]], self.values[tasks.trails[pair]]
                if is_second:
                    gap = self.write_gap(gap, tasks.firsts[pair], trail, lead)
                else:
                    gap = self.write_gap(gap, tasks.seconds[pair], lead, trail)
        return gap

    def write_setups(self, task: Int, gap: cython.pointer[Gap]) -> cython.pointer[Gap]:
        """A setup time holds between any two tasks of a machine, not only between neighbours."""
        tasks: Tasks = self.tasks
        for i in range(tasks.uses.first[task], tasks.uses.first[task + 1]):
            use = tasks.uses.items[i]
            machine = tasks.resources[use]
            if tasks.has_setups(machine) and tasks.is_active(use):
                for other in range(tasks.first_use[machine], tasks.first_use[machine + 1]):
                    if tasks.users[other] != task and tasks.is_active(other):
                        gap = self.write_gap(gap, tasks.users[other], tasks.gap(use, other), tasks.gap(other, use))
        return gap

    def write_gap(self, gap: cython.pointer[Gap], other: Int, lead: Int, trail: Int) -> cython.pointer[Gap]:
        gap.task = other
        gap.lead, gap.trail = (trail, lead) if self.is_backward else (lead, trail)
        return gap + 1
