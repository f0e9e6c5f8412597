"""Ejection chains, or compound moves: a move is followed by a repair of a constraint that it broke, and so on.

For example, a task starts later and overlaps its successor. The repair moves the successor, which pushes the next.
"""

import cython
from cython.cimports.fzncc.runtime.engine.engine import Move, shaped
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.strategies.general.focus import focus_of
from cython.cimports.fzncc.runtime.support.native import ANY, Flag, IndexSet, Int, Real, Stack, clamp

MOST_STEPS = cython.declare(Int, 12)  # repairs in one chain; bounds the work that a rejected chain wastes
MOST_IDLE_STEPS = cython.declare(Int, 3)  # steps that do not lower the cost; a chain with so many is seldom saved
REPAIRS_COMPARED = cython.declare(Int, 3)  # probes for one step; one bad repair would spoil the whole chain
REPAIR_DRAWS = cython.declare(Int, 8)  # draws to find those, since many name a decision that has already moved


class EjectionChains:
    def __init__(self, walk: Walk) -> None:
        self.walk, self.engine, self.focus = walk, walk.engine, focus_of(walk.engine)
        self.step, self.best_step = Move(walk.decision_count), Move(walk.decision_count)
        self.changed, self.disturbed = IndexSet(walk.decision_count), IndexSet(walk.neighbourhood_count)
        self.broken, self.violations_before = Stack(), Stack()

    def attempt(self, move: Move, good_enough: Real) -> Real:
        """As `Walk.attempt`, but repairs are added to the move until its rise is below `good_enough`.

        If the chain ends before that, the move is cut back to the point at which its rise was least.
        """
        engine = self.engine
        least_rise = self.walk.attempt(move)
        if least_rise < good_enough:
            return least_rise
        best_size, best_mark = move.size, engine.trail.size()
        idle_steps: Int = 0
        self.broken.size = self.violations_before.size = 0
        self.note_effects(move, 0)
        for _ in range(MOST_STEPS):
            penalty = self.next_broken()
            if penalty < 0 or least_rise < good_enough or idle_steps == MOST_IDLE_STEPS:
                break
            rise_before = engine.penalty_rise
            if self.find_repair(penalty, move):
                self.extend(move)
            if engine.penalty_rise >= rise_before:
                idle_steps += 1
            if engine.penalty_rise < least_rise:
                least_rise = engine.penalty_rise
                best_size, best_mark = move.size, engine.trail.size()
        engine.undo_to(best_mark, least_rise)
        move.size = best_size
        self.changed.clear()
        self.disturbed.clear()
        return least_rise

    def extend(self, move: Move) -> None:
        """Apply `best_step`, and add it to the move."""
        mark = self.engine.trail.size()
        self.engine.apply(self.best_step)
        self.note_effects(self.best_step, mark)
        for i in range(self.best_step.size):
            move.add(self.best_step.decisions[i], self.best_step.values[i])

    def note_effects(self, step: Move, mark: Int) -> None:
        """Remember what a step changed and what it broke. Its writes are on the trail from `mark` on."""
        engine = self.engine
        for i in range(step.size):
            self.changed.add(step.decisions[i])
            self.disturbed.add(self.walk.owners[step.decisions[i]])
        engine.work += (engine.trail.size() - mark) // 4
        for i in range(mark, engine.trail.size()):
            entry = engine.trail.bottom + i
            penalty = engine.penalty_at(entry.place)
            if 0 <= penalty < engine.constraint_count:
                before = shaped(engine.penalties[penalty].shape, entry.value)
                if engine.violation(penalty) > before:
                    self.broken.push(penalty)
                    self.violations_before.push(before)

    def next_broken(self) -> Int:
        """The latest constraint that is still worse than it was, or -1. It stays listed: one repair may not do."""
        while self.broken.size:
            top = self.broken.size - 1
            if self.engine.violation(self.broken.items[top]) > self.violations_before.items[top]:
                return self.broken.items[top]
            self.broken.pop()
            self.violations_before.pop()
        return -1

    def find_repair(self, penalty: Int, move: Move) -> Flag:
        """Leave the best of a few repairs in `best_step`. False if none came up."""
        engine = self.engine
        mark, rise_before = engine.trail.size(), engine.penalty_rise
        least_rise: Real = 0
        compared: Int = 0
        for _ in range(REPAIR_DRAWS):
            wanted = self.focus.draw(penalty)
            if wanted.slot < 0 or self.changed.has(wanted.slot):
                continue
            if wanted.value == ANY and engine.random.below(2):  # the place that the first step left is likely free
                vacated = self.walk.committed[move.decisions[0]]
                wanted.value = clamp(vacated, engine.low[wanted.slot], engine.high[wanted.slot])
            if not self.propose(wanted.slot, wanted.value):
                continue
            rise = self.walk.attempt(self.step)
            engine.undo_to(mark, rise_before)
            if not compared or rise < least_rise:
                least_rise = rise
                self.best_step.copy_from(self.step)
            compared += 1
            if compared == REPAIRS_COMPARED or rise < 0:
                break
        return compared > 0

    def propose(self, decision: Int, value: Int) -> Flag:
        """An implicit constraint knows its state only as of the last commit, so it gives one step at most."""
        owner = self.walk.owners[decision]
        is_implicit: Flag = owner != self.walk.neighbourhood_count - 1
        if is_implicit and self.disturbed.has(owner):
            return False
        return self.walk.propose(self.step, decision, value)
