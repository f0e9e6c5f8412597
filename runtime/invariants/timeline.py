"""The load of a resource over time, as a skip list of the tasks' starts and ends.

Its size does not depend on the horizon. Moving a task visits the events in its old and its new interval. The search
for the new one starts where the last search for a similar time ended, and is logarithmic in the distance from there.
Events at the same time stand in any order, with empty stretches between.
"""

import cython
from cython.cimports.fzncc.runtime.engine.engine import Engine
from cython.cimports.fzncc.runtime.invariants.advising import area
from cython.cimports.fzncc.runtime.invariants.timeline import Event
from cython.cimports.fzncc.runtime.support.native import ANY, INT_MAX, Flag, Int, lowest_bit

LONGEST_WALK = cython.declare(Int, 128)  # in events, when looking for advice


class Timeline:
    """The distance between any two times, and the sum of all usages, must fit 64 bits."""

    def __init__(self, engine: Engine, tasks: Int, usual_length: Int) -> None:
        self.engine, self.head, self.tail = engine, 2 * tasks, 2 * tasks + 1
        self.usages, self.hint_mask = engine.memory.zeros(tasks), 63
        while self.hint_mask < 4 * tasks:
            self.hint_mask += self.hint_mask + 1
        while usual_length >> self.hint_shift > 2:
            self.hint_shift += 1
        self.hints = engine.memory.filled(self.hint_mask + 1, self.head)
        self.events = cython.cast(cython.pointer[Event], engine.memory.allocate(self.tail + 1, cython.sizeof(Event)))
        top: Int = 0
        while 8 << (2 * top) < tasks:
            top += 1
        size: Int = 0
        for event in range(self.tail + 1):
            rank = min(top, lowest_bit(engine.random.bits() | 1 << 30) // 2) if event < self.head else top
            self.events[event].rank = rank
            size += 2 * rank + 2
        links = engine.memory.zeros(size)
        for event in range(self.tail + 1):
            self.events[event].links = links
            links += 2 * self.events[event].rank + 2
        self.events[self.head].time, self.events[self.tail].time = -INT_MAX, INT_MAX
        for level in range(top + 1):
            join(self, level, self.head, self.tail)

    def insert(self, task: Int, start: Int, end: Int, usage: Int) -> None:
        """The task is not on the line, its interval is not empty, and its usage is positive."""
        rise = split(self, last_until(self, start), 2 * task, start)
        self.engine.trail.write(self.usages + task, usage)
        event = 2 * task
        while self.events[self.after(event)].time < end:
            rise += lift(self, event, usage)
            event = self.after(event)
        rise += split(self, event, 2 * task + 1, end)
        rise += lift(self, event, usage)
        self.engine.trail.add(cython.address(self.overload), rise)

    def remove(self, task: Int) -> None:
        if not self.usages[task]:
            return
        rise: Int = 0
        event = 2 * task
        while event != 2 * task + 1:
            rise += lift(self, event, -self.usages[task])
            event = self.after(event)
        rise += unlink(self, 2 * task)
        rise += unlink(self, 2 * task + 1)
        self.engine.trail.write(self.usages + task, 0)
        self.engine.trail.add(cython.address(self.overload), rise)

    def limit(self, capacity: Int) -> None:
        """Take another capacity, which is not negative."""
        self.engine.trail.write(cython.address(self.capacity), capacity)
        self.engine.work += self.head // 4
        overload: Int = 0
        event = self.head
        while event != self.tail:
            overload += overload_at(self, event)
            event = self.after(event)
        self.engine.trail.write(cython.address(self.overload), overload)

    def draw_overloaded(self, task: Int) -> Int:
        """A random event that begins an overloaded stretch within the task, or -1."""
        chosen: Int = -1
        found: Int = 0
        event = 2 * task
        while self.usages[task] and event != 2 * task + 1:
            self.engine.work += event & 1
            if overload_at(self, event):
                found += 1
                chosen = event if self.engine.random.below(found) == 0 else chosen
            event = self.after(event)
        return chosen

    def draw_rival(self, task: Int, event: Int) -> Int:
        """Another task that runs in the stretch that an event begins, or -1."""
        chosen: Int = -1
        found: Int = 0
        time, unexplained = self.events[event].time, self.events[event].load - self.usages[task]
        for _ in range(LONGEST_WALK):
            if unexplained <= 0 or event == self.head:
                break
            other = event >> 1
            self.engine.work += event & 1
            if event == 2 * other and other != task and self.end(other) > time:
                unexplained -= self.usages[other]
                found += 1
                chosen = other if self.engine.random.below(found) == 0 else chosen
            event = self.before(event)
        return chosen

    def nearest_gap(self, task: Int, later: Flag, horizon: Int) -> Int:
        """Where the task first fits if it slides: its start on the way later, its end on the way earlier.

        ANY if that is past the horizon, or far away.
        """
        length = self.end(task) - self.start(task)
        event = 2 * task if later else 2 * task + 1
        edge = self.events[event].time
        for _ in range(LONGEST_WALK):
            onward = self.after(event) if later else self.before(event)
            time = self.events[onward].time
            self.engine.work += event & 1
            if onward >= self.head:
                return edge
            if has_no_room(self, event if later else onward, task):
                edge = time
                if edge > horizon if later else edge < horizon:
                    break
            elif (time - edge if later else edge - time) >= length:
                return edge
            event = onward
        return ANY


@cython.cfunc
@cython.inline
def overload_at(line: Timeline, event: Int) -> Int:
    above = line.events[event].load - line.capacity
    return area(line.events[line.after(event)].time - line.events[event].time, above) if above > 0 else 0


@cython.cfunc
def has_no_room(line: Timeline, event: Int, task: Int) -> Flag:
    time = line.events[event].time
    missing = 0 if line.start(task) <= time < line.end(task) else line.usages[task]
    return time < line.events[line.after(event)].time and line.events[event].load + missing > line.capacity


@cython.cfunc
@cython.inline
def last_until(line: Timeline, time: Int) -> Int:
    events, hint = line.events, line.hints + ((time >> line.hint_shift) & line.hint_mask)
    event = hint[0] if hint[0] < line.head and line.usages[hint[0] >> 1] else line.head
    while events[event].time > time:
        event = events[event].links[2 * events[event].rank + 1]
    while events[events[event].links[2 * events[event].rank]].time <= time:
        event = events[event].links[2 * events[event].rank]
    for level in range(events[event].rank - 1, -1, -1):
        while events[events[event].links[2 * level]].time <= time:
            event = events[event].links[2 * level]
    line.engine.work += 4
    hint[0] = event
    return event


@cython.cfunc
@cython.inline
def join(line: Timeline, level: Int, left: Int, right: Int) -> cython.void:
    line.engine.trail.write(line.events[left].links + 2 * level, right)
    line.engine.trail.write(line.events[right].links + 2 * level + 1, left)


@cython.cfunc
@cython.inline
def lift(line: Timeline, event: Int, usage: Int) -> Int:
    """Add to a stretch's load. This, `split` and `unlink` return by how much the overload rose."""
    line.engine.work += 1
    old = overload_at(line, event)
    line.engine.trail.add(cython.address(line.events[event].load), usage)
    return overload_at(line, event) - old


@cython.cfunc
def split(line: Timeline, stretch: Int, event: Int, time: Int) -> Int:
    line.engine.work += 3
    old = overload_at(line, stretch)
    line.engine.trail.write(cython.address(line.events[event].time), time)
    line.engine.trail.write(cython.address(line.events[event].load), line.events[stretch].load)
    left = stretch
    for level in range(line.events[event].rank + 1):
        while line.events[left].rank < level:
            left = line.events[left].links[2 * level - 1]
        join(line, level, event, line.events[left].links[2 * level])
        join(line, level, left, event)
    return overload_at(line, stretch) + overload_at(line, event) - old


@cython.cfunc
def unlink(line: Timeline, event: Int) -> Int:
    line.engine.work += 1
    stretch, links = line.before(event), line.events[event].links
    old = overload_at(line, stretch) + overload_at(line, event)
    for level in range(line.events[event].rank + 1):
        join(line, level, links[2 * level + 1], links[2 * level])
    return overload_at(line, stretch) - old
