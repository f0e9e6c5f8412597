"""What each task needs under the present durations and modes, in plain numbers and side by side.

A mirrored network has time running backwards, so that placing a task early in it places it late in the schedule.
"""

import cython
import numpy as np
from cython.cimports.fzncc.runtime.strategies.schedules.network import Arc, Claim, Gap, Needs
from cython.cimports.fzncc.runtime.strategies.schedules.profile import Profile, Step
from cython.cimports.fzncc.runtime.strategies.schedules.tasks import Tasks
from cython.cimports.fzncc.runtime.support.native import Flag, Int, Memory

from fzncc.runtime.strategies.schedules.tables import pack_lanes


@cython.cfunc
@cython.inline
def coincide(one: cython.pointer[Claim], other: cython.pointer[Claim]) -> Flag:
    at_once: Flag = one.offset == other.offset and one.duration == other.duration
    return at_once and one.profile == other.profile and one.releaser < 0 and other.releaser < 0


class Network:
    def __init__(self, tasks: Tasks, mirrored: bool) -> None:
        self.tasks, self.values, self.mirrored, self.version = tasks, tasks.values, mirrored, -1
        memory: Memory = tasks.memory
        tables = tasks.tables
        sizes = np.bincount(tables.resources, minlength=tasks.resource_count)
        gaps: Int = 2 * tasks.pair_count + (sizes[tables.setup_places >= 0] ** 2).sum()
        self.needs = cython.cast(cython.pointer[Needs], memory.allocate(tasks.count + 2, cython.sizeof(Needs)))
        self.needs.arcs = cython.cast(cython.pointer[Arc], memory.allocate(len(tables.lags), cython.sizeof(Arc)))
        self.needs.claims = cython.cast(cython.pointer[Claim], memory.allocate(tasks.use_count, cython.sizeof(Claim)))
        self.needs.gaps = cython.cast(cython.pointer[Gap], memory.allocate(gaps, cython.sizeof(Gap)))

        lanes = pack_lanes(tables, tasks.engine.program)
        self.resource_profiles, self.shifts = memory.view(lanes.profiles), memory.view(lanes.shifts)
        self.profile_count, self.capacities = len(lanes.guards), memory.zeros(len(lanes.guards))
        block = memory.allocate(self.profile_count, cython.sizeof(Profile))
        self.profiles = cython.cast(cython.pointer[Profile], block)
        claims = np.bincount(lanes.profiles[tables.resources], minlength=self.profile_count)
        for number in range(self.profile_count):
            block = memory.allocate(2 * claims[number] + 4, cython.sizeof(Step))
            self.profiles[number].steps = cython.cast(cython.pointer[Step], block)
            self.profiles[number].guards = lanes.guards[number]

    def refresh(self) -> None:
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
        rows = tasks.arcs_in if self.mirrored else tasks.arcs_out
        others = tasks.before if self.mirrored else tasks.after
        for i in range(rows.first[task], rows.first[task + 1]):
            number = rows.items[i]
            if self.values[tasks.binding[number]] and max(task, others[number]) < tasks.count:
                arc.task, arc.lag = others[number], self.values[tasks.lags[number]]
                arc += 1
        return arc

    def write_claims(self, task: Int, first: cython.pointer[Claim]) -> cython.pointer[Claim]:
        """Uses of one profile over the same time are one claim."""
        tasks: Tasks = self.tasks
        values, end, rows = self.values, first, tasks.releases if self.mirrored else tasks.uses
        for i in range(rows.first[task], rows.first[task + 1]):
            use = rows.items[i]
            resource = tasks.resources[use]
            if not tasks.is_active(use) or tasks.setup_places[resource] >= 0:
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
        """In the mirror a held use belongs to its releaser, and is released by its user."""
        tasks: Tasks = self.tasks
        offset, claim.duration = self.values[tasks.offsets[use]], self.values[tasks.durations[use]]
        if tasks.releasers[use] == tasks.users[use]:
            claim.offset, claim.releaser = -offset - claim.duration if self.mirrored else offset, -1
        elif self.mirrored:
            claim.offset, claim.releaser, claim.overrun = -self.values[tasks.overruns[use]], tasks.users[use], -offset
        else:
            claim.offset, claim.releaser, claim.overrun = offset, tasks.releasers[use], self.values[tasks.overruns[use]]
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
            if tasks.setup_places[machine] >= 0 and tasks.is_active(use):
                for other in range(tasks.first_use[machine], tasks.first_use[machine + 1]):
                    if tasks.users[other] != task and tasks.is_active(other):
                        gap = self.write_gap(gap, tasks.users[other], tasks.gap(use, other), tasks.gap(other, use))
        return gap

    def write_gap(self, gap: cython.pointer[Gap], other: Int, lead: Int, trail: Int) -> cython.pointer[Gap]:
        gap.task = other
        gap.lead, gap.trail = (trail, lead) if self.mirrored else (lead, trail)
        return gap + 1
