"""Random changes to a schedule that keep its precedences and resources: one task acts, and the others respond.

A task acts by taking another place in the list, another start or another mode. The schedule is then generated anew,
forwards or backwards, with a limit on each start. The limits are the response: at its present start a task moves only
if it is pushed, and at its ideal start it slides into any room that has come free.
"""

import cython
from cython.cimports.fzncc.runtime.strategies.schedules.annealing.changes import (
    CHANGE_MODE,
    GIVE_WAY,
    JUSTIFY,
    REPAIR,
    SHIFT,
    SLIDE_LATE,
)
from cython.cimports.fzncc.runtime.strategies.schedules.annealing.parameters import (
    ANY_DIRECTION_ODDS,
    FOREIGN_MODE_ODDS,
    SWAP_ODDS,
)
from cython.cimports.fzncc.runtime.strategies.schedules.generation.serial import SerialGenerator
from cython.cimports.fzncc.runtime.strategies.schedules.lists import copy, move_in_list, position_of, reverse
from cython.cimports.fzncc.runtime.strategies.schedules.specialist import ScheduleSpecialist
from cython.cimports.fzncc.runtime.strategies.schedules.tasks import FAR, Tasks
from cython.cimports.fzncc.runtime.support.native import ANY, Flag, IndexSet, Int, clamp
from cython.cimports.fzncc.runtime.support.ranges import nearest


class Changes:
    def __init__(self, search: ScheduleSpecialist) -> None:
        self.search, self.tasks, self.random, self.count = search, search.tasks, search.random, search.count
        memory, count = search.memory, search.count
        self.present, self.ideal_starts, self.limits = memory.zeros(count), memory.zeros(count), memory.zeros(count)
        self.forward_order, self.backward_order = memory.copy(range(count)), memory.zeros(count)

    def read_present(self) -> None:
        """Call this when the walk has another schedule."""
        self.tasks.read_starts(self.present)
        self.search.forward.sort(self.forward_order, self.present)
        self.makespan, self.has_backward_order = self.tasks.makespan(self.present), False

    def find_ideal_starts(self) -> None:
        """The cost of one start is most often convex, so bisect on its slope. Among equals the earliest is ideal."""
        tasks: Tasks = self.tasks
        later_may_be_better: Flag = not tasks.finisher_count and self.search.walk.objective_slot >= 0
        for task in range(self.count):
            low, high = tasks.earliest[task], tasks.latest[task]
            middle = low  # first, since for most tasks the earliest start is the best
            while later_may_be_better and low < high and self.search.walk.running():
                if self.objective_at(task, middle + 1) < self.objective_at(task, middle):
                    low = middle + 1
                else:
                    high = middle
                middle = low + (high - low) // 2
            self.ideal_starts[task] = low if low > tasks.earliest[task] else -FAR

    def objective_at(self, task: Int, start: Int) -> Int:
        engine = self.tasks.engine
        engine.assign(self.tasks.starts[task], nearest(self.tasks.domains[task], start))
        engine.propagate()
        objective = self.search.walk.objective()
        engine.undo()
        return objective

    def make(self, action: Int, response: Int) -> Flag:
        """False if no change came up. A change of modes is committed at once, and the starts are left to the caller."""
        self.changed_modes, self.task, self.new_start = False, self.random.below(self.count), ANY
        if action == SHIFT:
            self.new_start = self.draw_start(self.task)
        elif action == CHANGE_MODE:
            self.change_mode()
        elif action == REPAIR:
            self.repair()
        if self.changed_modes:
            self.tasks.refresh()
        elif self.task < 0:
            return False
        self.respond(response)
        return True

    def change_mode(self) -> None:
        """Most often one of the task's own. Half of the time the task then changes its place in the list as well."""
        modes, choices = self.search.modes, self.tasks.choices
        first = choices.first[self.task]
        count = choices.first[self.task + 1] - first
        is_own: Flag = count and self.random.below(FOREIGN_MODE_ODDS)
        decision = choices.items[first + self.random.below(count)] if is_own else modes.draw()
        self.changed_modes = modes.change(decision, ANY)
        if not (is_own and self.changed_modes and self.random.below(2)):
            self.task = -1

    def repair(self) -> None:
        """Do what one of the violated constraints asks for, be it of a start or of a mode."""
        modes = self.search.modes
        violated: IndexSet = self.search.engine.violated
        wanted = modes.focus.draw(violated.items[self.random.below(violated.size)])
        self.task = modes.tasks_of[wanted.slot] if wanted.slot >= 0 else -1
        if self.task < 0:
            self.changed_modes = modes.change(wanted.slot, wanted.value)
        else:
            self.new_start = self.draw_start(self.task) if wanted.value == ANY else wanted.value

    def draw_start(self, task: Int) -> Int:
        """Of eight draws one is its ideal start, one another task's, three a step towards the ideal, three any step."""
        start, ideal, eighth = self.present[task], self.ideal_starts[task], self.random.below(8)
        if eighth == 0 and ideal != start:
            return ideal
        if eighth == 1:
            return self.present[self.random.below(self.count)]
        span = self.present[self.forward_order[self.count - 1]] - self.present[self.forward_order[0]]
        step = self.draw_step(max(2, span // 2))
        towards_ideal: Flag = eighth < 5 and ideal != start
        is_later: Flag = ideal > start if towards_ideal else self.random.below(2)
        return start + step if is_later else start - step

    def respond(self, response: Int) -> None:
        """Put the acting task in its new place in the list, and generate the schedule."""
        search: ScheduleSpecialist = self.search
        task, start = self.task, self.new_start
        if response != GIVE_WAY:
            self.is_backward = response == SLIDE_LATE
        elif start != ANY and self.random.below(ANY_DIRECTION_ODDS):
            self.is_backward = start < self.present[task]
        else:
            self.is_backward = self.random.below(2)
        self.prepare_list(response)
        if start != ANY:
            self.shift(task, clamp(start, self.tasks.earliest[task], self.tasks.latest[task]))
        elif task >= 0:
            self.reorder(task)
        generator: SerialGenerator = search.backward if self.is_backward else search.forward
        shortfall = generator.generate(search.order, self.limits, search.starts)
        if response == JUSTIFY and not shortfall:
            search.justify()

    def prepare_list(self, response: Int) -> None:
        """List the tasks as the present schedule has them, and set their limits."""
        search: ScheduleSpecialist = self.search
        if self.is_backward and not self.has_backward_order:
            copy(self.backward_order, self.forward_order, self.count)
            reverse(self.backward_order, self.count)
            search.backward.sort(self.backward_order, self.present)
            self.has_backward_order = True
        copy(search.order, self.backward_order if self.is_backward else self.forward_order, self.count)
        for task in range(self.count):
            start, ideal = self.present[task], self.ideal_starts[task]
            if response == GIVE_WAY:
                self.limits[task] = start
            else:
                self.limits[task] = max(start, ideal) if self.is_backward else min(start, ideal)
        search.engine.work += self.count // 3

    def reorder(self, task: Int) -> None:
        """Move a task to another's place in the list, and at times that one to its own."""
        order = self.search.order
        source, step = position_of(order, task), self.draw_step(self.count)
        target = clamp(source + (step if self.random.below(2) else -step), 0, self.count - 1)
        other = order[target]
        self.relist(task, source, target)
        if step > 1 and not self.random.below(SWAP_ODDS):
            self.relist(other, position_of(order, other), source)

    def relist(self, task: Int, source: Int, target: Int) -> None:
        """Move a task in the list, and free it from its present start."""
        move_in_list(self.tasks, self.search.order, source, target, self.is_backward, self.search.scratch)
        if self.ideal_starts[task] != -FAR or not self.is_backward:
            self.limits[task] = self.ideal_starts[task]

    def shift(self, task: Int, start: Int) -> None:
        """List a task where its new start falls, or ahead of that, so that it pushes those in its way."""
        order = self.search.order
        sign: Int = -1 if self.is_backward else 1
        source = target = position_of(order, task)
        if sign * start < sign * self.present[task]:
            while target and sign * self.present[order[target - 1]] >= sign * start:
                target -= 1
            target = max(0, target + 1 - self.draw_step(target + 1))
        elif self.random.below(2):
            while target + 1 < self.count and sign * self.present[order[target + 1]] <= sign * start:
                target += 1
        move_in_list(self.tasks, order, source, target, self.is_backward, self.search.scratch)
        self.limits[task] = start

    def draw_step(self, most: Int) -> Int:
        """From 1 to the most. Every order of magnitude is about as likely."""
        digits: Int = 0
        while most >> digits:
            digits += 1
        return self.random.between(1, max(1, most >> self.random.below(digits)))
