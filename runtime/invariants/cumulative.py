"""`cumulative` and `disjunctive`. The violation is the area by which the load exceeds the capacity."""

from typing import Any

import cython
from cython.cimports.fzncc.runtime.engine.engine import Engine
from cython.cimports.fzncc.runtime.invariants.advising import MOST_VIOLATION, Graded, excess
from cython.cimports.fzncc.runtime.invariants.invariant import Suggestion, suggestion
from cython.cimports.fzncc.runtime.invariants.timeline import Timeline
from cython.cimports.fzncc.runtime.support.native import ANY, Flag, IndexSet, Int, Ints

from fzncc.runtime.program import Call


@cython.cclass
class Resource(Graded):
    """The inputs are the starts, the durations and the usages, in this order."""

    starts: Ints
    durations: Ints
    usages: Ints
    count: Int
    line: Timeline
    moved: IndexSet
    shift: Int  # a unit of time is `1 << shift` on the line

    def __init__(self, engine: Engine, call: Call) -> None:
        super().__init__(engine, call)
        starts, durations = call.args.starts, call.args.durations
        usages = call.args.usages if call.kind == "cumulative" else call.args.present
        self.count = len(starts)
        self.starts = self.watch_all(starts, 0)
        self.durations = self.watch_all(durations, self.count)
        self.usages = self.watch_all(usages, 2 * self.count)
        usual_length = sum(engine.program.low[durations].tolist()) // max(1, len(starts))
        self.line, self.moved = Timeline(engine, self.count, usual_length), IndexSet(self.count)
        for task in range(self.count):
            self.moved.add(task)

    @cython.cfunc
    def changed(self, position: Int, old: Int, new: Int) -> cython.void:
        if position < 3 * self.count:
            self.moved.add(position if position < self.count else position % self.count)
        self.defer()

    @cython.cfunc
    def settle(self) -> cython.void:
        for i in range(self.moved.size):
            self.line.remove(self.moved.items[i])
        for i in range(self.moved.size):
            task, before = self.moved.items[i], self.line.overload
            self.insert(task)
            if self.line.overload > before and self.is_variable(self.starts[task]):
                self.suspect(task)
        self.moved.clear()
        self.engine.assign(self.output, min(self.violation(), MOST_VIOLATION))

    @cython.cfunc
    def insert(self, task: Int) -> cython.void:
        start, duration = self.values[self.starts[task]], self.values[self.durations[task]]
        if duration > 0 and self.values[self.usages[task]] > 0:
            self.line.insert(task, start, start + duration, self.values[self.usages[task]])

    @cython.cfunc
    def violation(self) -> Int:
        return self.line.overload

    @cython.cfunc
    def is_culprit(self, position: Int) -> Flag:
        if position == 3 * self.count:
            return self.values[self.output] > 0
        return self.line.draw_overloaded(position % self.count) >= 0

    @cython.cfunc
    def repair(self) -> Suggestion:
        position = self.draw_culprit()
        if position < 0:
            return suggestion(-1, ANY)
        if position == 3 * self.count:
            return self.widen()
        task = position % self.count
        event = self.line.draw_overloaded(task)
        rival = self.line.draw_rival(task, event)
        if position >= 2 * self.count:
            return self.ask(self.usages[task], self.usage_that_fits(task, event))
        if position >= self.count:
            return self.ask(self.durations[task], (self.line.events[event].time >> self.shift) - self.start_of(task))
        # The suspects are the tasks that moved last, and those that they ran into deserve the same chance.
        if rival >= 0 and self.is_variable(self.starts[rival]) and self.below(2):
            task, rival = rival, task
        return self.ask(self.starts[task], self.better_start(task, rival))

    @cython.cfunc
    def widen(self) -> Suggestion:
        return suggestion(-1, ANY)

    @cython.cfunc
    def start_of(self, task: Int) -> Int:
        return self.values[self.starts[task]]

    @cython.cfunc
    def usage_that_fits(self, task: Int, event: Int) -> Int:
        return max(0, self.values[self.usages[task]] - (self.line.events[event].load - self.line.capacity))

    @cython.cfunc
    def better_start(self, task: Int, rival: Int) -> Int:
        """In the nearest gap that fits, or else just before or after the rival. Either side, if both are allowed."""
        slot, duration = self.starts[task], self.values[self.durations[task]]
        later: Flag = self.below(2)
        for attempt in range(2 * self.below(2), 4):
            edge = ANY
            if attempt < 2:
                horizon = self.engine.high[slot] if later else self.engine.low[slot] + duration
                edge = self.line.nearest_gap(task, later, horizon * (1 << self.shift) + self.shift * later)
            elif rival >= 0:
                edge = self.line.end(rival) if later else self.line.start(rival)
            if edge != ANY:
                start = (edge >> self.shift) - (0 if later else duration)
                if self.admits(slot, start):
                    return start
            later = not later
        return ANY


@cython.final
@cython.cclass
class Cumulative(Resource):
    capacity: Int

    def __init__(self, engine: Engine, call: Call) -> None:
        super().__init__(engine, call)
        self.capacity = call.args.capacity
        self.watch(self.capacity, 3 * self.count)
        self.keep_suspects()
        self.settle()

    @cython.cfunc
    def violation(self) -> Int:
        capacity = self.values[self.capacity]
        if max(capacity, 0) != self.line.capacity:
            self.line.limit(max(capacity, 0))
        return self.line.overload + excess(0, capacity)

    @cython.cfunc
    def widen(self) -> Suggestion:
        return self.ask_beyond(self.capacity, max(-1, self.values[self.capacity]), 1)


@cython.final
@cython.cclass
class Disjunctive(Resource):
    """A resource with room for one task.

    Where instants take part, time is split in halves: an instant takes the first half of its unit, and a longer task
    begins with the second. The resource then has room for all instants at once, or for one longer task.
    """

    def __init__(self, engine: Engine, call: Call) -> None:
        super().__init__(engine, call)
        durations: Any = call.args.durations
        instants = ((engine.program.low[durations] <= 0) & (engine.program.high[durations] >= 0)).sum()
        self.shift = 1 if call.args.strict and instants else 0
        self.line.limit(instants if self.shift else 1)
        self.keep_suspects()
        self.settle()

    @cython.cfunc
    def insert(self, task: Int) -> cython.void:
        start, duration = self.start_of(task), self.values[self.durations[task]]
        if not self.values[self.usages[task]]:
            return
        if duration > 0:
            unit: Int = 1 << self.shift
            self.line.insert(task, unit * start + self.shift, unit * (start + duration), self.line.capacity)
        elif duration == 0 and self.shift:
            self.line.insert(task, 2 * start, 2 * start + 1, 1)


KINDS = {"cumulative": Cumulative, "disjunctive": Disjunctive}
