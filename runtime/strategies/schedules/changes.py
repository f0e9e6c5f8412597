"""Random changes to a schedule that keep its precedences and resources: one task acts, and the others respond.

A task acts by taking another place in the list, another start or another mode. The others then slide towards
their ideal starts in one direction of time, or move only as far as they are pushed.
"""

import cython
from cython.cimports.fzncc.runtime.strategies.schedules.changes import (
    CHOOSE,
    GIVE_WAY,
    JUSTIFY,
    MEND,
    SHIFT,
    SLIDE_LATE,
)
from cython.cimports.fzncc.runtime.strategies.schedules.decoder import Decoder
from cython.cimports.fzncc.runtime.strategies.schedules.lists import copy, move_in_list, position_of, reverse
from cython.cimports.fzncc.runtime.strategies.schedules.specialist import Specialist
from cython.cimports.fzncc.runtime.strategies.schedules.tasks import FAR, Tasks
from cython.cimports.fzncc.runtime.support.native import ANY, Flag, IndexSet, Int, clamp
from cython.cimports.fzncc.runtime.support.ranges import nearest


class Changes:
    def __init__(self, search: Specialist) -> None:
        self.search, self.tasks, self.random, self.count = search, search.tasks, search.random, search.count
        memory = search.memory
        self.present, self.ideals, self.limits = (
            memory.zeros(self.count),
            memory.zeros(self.count),
            memory.zeros(self.count),
        )
        self.early_order, self.late_order = memory.copy(range(self.count)), memory.zeros(self.count)

    def take_present(self) -> None:
        """Call this when the walk has another schedule."""
        self.tasks.present_starts(self.present)
        self.search.forward.sort(self.early_order, self.present)
        self.makespan, self.has_late_order = self.tasks.makespan(self.present), False

    def find_ideals(self) -> None:
        """The cost of one start is most often convex, so bisect on its slope. Among equals the earliest is ideal."""
        tasks: Tasks = self.tasks
        asks: Flag = not tasks.finisher_count and self.search.walk.objective_slot >= 0
        for task in range(self.count):
            low, high = tasks.earliest[task], tasks.latest[task]
            middle = low
            while asks and low < high and self.search.walk.running():
                if self.objective_at(task, middle + 1) < self.objective_at(task, middle):
                    low = middle + 1
                else:
                    high = middle
                middle = low + (high - low) // 2
            self.ideals[task] = low if low > tasks.earliest[task] else -FAR

    def objective_at(self, task: Int, start: Int) -> Int:
        engine = self.tasks.engine
        engine.assign(self.tasks.starts[task], nearest(self.tasks.domains[task], start))
        engine.propagate()
        objective = self.search.walk.objective()
        engine.undo()
        return objective

    def make(self, subject: Int, response: Int) -> Flag:
        """False if no change came up. A change of modes is committed at once, and the starts are left to the caller."""
        self.changed_modes, self.task, self.start = False, self.random.below(self.count), ANY
        if subject == SHIFT:
            self.start = self.wanted_start(self.task)
        elif subject == CHOOSE:
            self.choose()
        elif subject == MEND:
            self.mend()
        if self.changed_modes:
            self.tasks.read()
        elif self.task < 0:
            return False
        self.respond(response)
        return True

    def respond(self, response: Int) -> None:
        search: Specialist = self.search
        task, start = self.task, self.start
        mirrored: Flag = response == SLIDE_LATE
        if response == GIVE_WAY:
            mirrored = start < self.present[task] if start != ANY and self.random.below(4) else self.random.below(2)
        self.prepare(response, mirrored)
        if start != ANY:
            self.shift(task, clamp(start, self.tasks.earliest[task], self.tasks.latest[task]), mirrored)
        elif task >= 0:
            self.reorder(task, mirrored)
        decoder: Decoder = search.backward if mirrored else search.forward
        if not decoder.decode(search.order, self.limits, search.starts) and response == JUSTIFY:
            search.justify()

    def choose(self) -> None:
        """Change a mode, most often one of the task's own. The task may then change its place as well."""
        modes, choices = self.search.modes, self.tasks.choices
        first = choices.first[self.task]
        count = choices.first[self.task + 1] - first
        is_own: Flag = count and self.random.below(4)
        decision = choices.items[first + self.random.below(count)] if is_own else modes.draw()
        self.changed_modes = modes.change(decision, ANY)
        if not (is_own and self.changed_modes and self.random.below(2)):
            self.task = -1

    def mend(self) -> None:
        """Do what one of the violated constraints asks for, be it of a start or of a mode."""
        modes = self.search.modes
        violated: IndexSet = self.search.engine.violated
        wanted = modes.focus.draw(violated.items[self.random.below(violated.size)])
        self.task = modes.tasks_of[wanted.slot] if wanted.slot >= 0 else -1
        if self.task < 0:
            self.changed_modes = modes.change(wanted.slot, wanted.value)
        else:
            self.start = self.wanted_start(self.task) if wanted.value == ANY else wanted.value

    def prepare(self, response: Int, mirrored: Flag) -> None:
        search: Specialist = self.search
        if mirrored and not self.has_late_order:
            copy(self.late_order, self.early_order, self.count)
            reverse(self.late_order, self.count)
            search.backward.sort(self.late_order, self.present)
            self.has_late_order = True
        copy(search.order, self.late_order if mirrored else self.early_order, self.count)
        for task in range(self.count):
            start, ideal = self.present[task], self.ideals[task]
            self.limits[task] = start if response == GIVE_WAY else max(start, ideal) if mirrored else min(start, ideal)
        search.engine.work += self.count // 3

    def reorder(self, task: Int, mirrored: Flag) -> None:
        """Move a task to another's place in the list, and at times that one to its own."""
        search: Specialist = self.search
        source, step = position_of(search.order, task), self.step(self.count)
        target = clamp(source + (step if self.random.below(2) else -step), 0, self.count - 1)
        other = search.order[target]
        self.relist(task, source, target, mirrored)
        if step > 1 and not self.random.below(3):
            self.relist(other, position_of(search.order, other), source, mirrored)

    def relist(self, task: Int, source: Int, target: Int, mirrored: Flag) -> None:
        move_in_list(self.tasks, self.search.order, source, target, mirrored, self.search.scratch)
        if self.ideals[task] != -FAR or not mirrored:
            self.limits[task] = self.ideals[task]

    def wanted_start(self, task: Int) -> Int:
        """Its ideal, the start of another task, or a step away from where it is."""
        start, way = self.present[task], self.random.below(8)
        if way == 0 and self.ideals[task] != start:
            return self.ideals[task]
        if way == 1:
            return self.present[self.random.below(self.count)]
        span = self.present[self.early_order[self.count - 1]] - self.present[self.early_order[0]]
        step = self.step(max(2, span // 2))
        later: Flag = self.ideals[task] > start if way < 5 and self.ideals[task] != start else self.random.below(2)
        return start + step if later else start - step

    def shift(self, task: Int, start: Int, mirrored: Flag) -> None:
        """List a task where its new start falls, or ahead of that, so that it pushes those in its way."""
        search: Specialist = self.search
        sign: Int = -1 if mirrored else 1
        source = target = position_of(search.order, task)
        if sign * start < sign * self.present[task]:
            while target and sign * self.present[search.order[target - 1]] >= sign * start:
                target -= 1
            target = max(0, target + 1 - self.step(target + 1))
        elif self.random.below(2):
            while target + 1 < self.count and sign * self.present[search.order[target + 1]] <= sign * start:
                target += 1
        move_in_list(self.tasks, search.order, source, target, mirrored, search.scratch)
        self.limits[task] = start

    def step(self, most: Int) -> Int:
        """From 1 to the most. Every order of magnitude is about as likely."""
        digits: Int = 0
        while most >> digits:
            digits += 1
        return self.random.between(1, max(1, most >> self.random.below(digits)))
