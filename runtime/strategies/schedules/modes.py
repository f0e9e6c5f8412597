"""Changes to the decisions that are not starts: modes, machines, durations, and whatever else the model has.

A model often spreads one choice over several decisions, so a change goes on to mend the constraints that it breaks.
Those that depend on a start are left alone: serial generation is yet to move the tasks.
"""

import cython
import numpy as np
from cython.cimports.fzncc.runtime.engine.engine import Move
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.strategies.general.focus import focus_of
from cython.cimports.fzncc.runtime.strategies.schedules.tasks import Tasks
from cython.cimports.fzncc.runtime.support.native import Flag, IndexSet, Int, Ints

from fzncc.runtime.strategies.schedules.dependence import penalties_reading

LONGEST_CHAIN = cython.declare(Int, 12)  # repairs; one choice is seldom spread over more decisions
DRAWS = cython.declare(Int, 8)  # of a decision that can mend a constraint, since a draw may end at a start
SCANNED = cython.declare(Int, 256)  # violated constraints, the latest first, so that a bad start is not slow
TRIES_PER_DECISION = cython.declare(Int, 4)  # changes in `settle`; the general strategies do what needs more


class Modes:
    def __init__(self, walk: Walk, tasks: Tasks) -> None:
        self.walk, self.engine, self.focus = walk, walk.engine, focus_of(walk.engine)
        tasks_of = np.full(walk.decision_count, -1)
        tasks_of[tasks.schedule.starts] = np.arange(tasks.count)
        self.tasks_of, self.count = walk.memory.view(tasks_of), walk.decision_count - tasks.count
        self.decisions = walk.memory.view(np.flatnonzero(tasks_of < 0))
        self.move, self.undoing = Move(walk.decision_count), Move(walk.decision_count)
        self.touched, self.excused = IndexSet(walk.decision_count), IndexSet(self.engine.penalty_count)
        self.everything = walk.memory.zeros(walk.decision_count)
        self.timed = walk.memory.view(penalties_reading(self.engine, tasks.schedule.starts))

    def change(self, decision: Int, value: Int) -> Flag:
        """Give a decision the value, or ANY other, and commit. `broken` then says if all was mended."""
        violated: IndexSet = self.engine.violated
        self.touched.clear()
        self.excused.clear()
        self.undoing.clear()
        self.rise = 0
        for i in range(max(0, violated.size - SCANNED), violated.size):
            self.excused.add(violated.items[i])
        if not self.step(decision, value):
            return False
        for _ in range(LONGEST_CHAIN):
            penalty = self.broken()
            if penalty < 0 or not self.mend(penalty):
                break
        return True

    def step(self, decision: Int, value: Int) -> Flag:
        if decision < 0 or self.tasks_of[decision] >= 0 or self.touched.has(decision):
            return False
        if not self.walk.propose(self.move, decision, value):
            return False
        for i in range(self.move.size):
            decision = self.move.decisions[i]
            if not self.touched.has(decision):
                self.touched.add(decision)
                self.undoing.add(decision, self.walk.values[decision])
        self.rise += self.engine.apply(self.move)
        self.walk.commit(self.move)
        return True

    def mend(self, penalty: Int) -> Flag:
        for _ in range(DRAWS):
            wanted = self.focus.draw(penalty)
            if self.step(wanted.slot, wanted.value):
                return True
        return False

    def broken(self) -> Int:
        """A constraint without starts that the last change left violated, or -1."""
        violated: IndexSet = self.engine.violated
        self.engine.work += 2 + min(violated.size, SCANNED) // 4
        for i in range(violated.size - 1, max(0, violated.size - SCANNED) - 1, -1):
            if not self.timed[violated.items[i]] and not self.excused.has(violated.items[i]):
                return violated.items[i]
        return -1

    def revert(self) -> None:
        self.engine.apply(self.undoing)
        self.walk.commit(self.undoing)
        self.undoing.clear()

    def settle(self) -> Flag:
        """Try for a while to satisfy all the constraints without starts."""
        violated: IndexSet = self.engine.violated
        for _ in range(1 + TRIES_PER_DECISION * self.count):
            penalty: Int = -1
            offset = self.walk.random.below(violated.size)
            for i in range(violated.size):
                self.engine.work += 1
                if not self.timed[violated.items[(i + offset) % violated.size]]:
                    penalty = violated.items[(i + offset) % violated.size]
                    break
            if penalty < 0:
                return True
            if not self.walk.running() or self.engine.work > self.walk.turn_end:
                break
            wanted = self.focus.draw(penalty)
            self.change(wanted.slot, wanted.value)
        return False

    def save(self, row: Ints) -> None:
        for i in range(self.count):
            row[i] = self.walk.values[self.decisions[i]]

    def load(self, row: Ints) -> None:
        self.walk.save(self.everything)
        for i in range(self.count):
            self.everything[self.decisions[i]] = row[i]
        self.walk.load(self.everything)
