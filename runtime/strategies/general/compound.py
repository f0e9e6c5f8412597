"""Moves of several decisions that no implicit constraint ties together: swaps, and chains of repairs."""

import cython
import numpy as np
from cython.cimports.fzncc.runtime.engine.engine import Move, shaped
from cython.cimports.fzncc.runtime.neighbourhoods.neighbourhood import Neighbourhood
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.strategies.general.focus import focus_of
from cython.cimports.fzncc.runtime.support.native import ANY, Flag, IndexSet, Int, Real, Stack, clamp, to_array
from cython.cimports.fzncc.runtime.support.ranges import contains

NEAR = cython.declare(Int, 16)  # in a model's array, near variables tend to share constraints
PARTNER_DRAWS = cython.declare(Int, 24)
LONGEST_CHAIN = cython.declare(Int, 12)
REPAIRS_COMPARED = cython.declare(Int, 3)
REPAIR_DRAWS = cython.declare(Int, 8)
PATIENCE = cython.declare(Int, 3)  # a chain ends after so many steps that did not lower its cost


class Swaps:
    """Decisions are alike if their bounds are."""

    def __init__(self, walk: Walk) -> None:
        self.walk, self.random, self.values = walk, walk.random, walk.values
        count, program = walk.decision_count, walk.program
        free = np.flatnonzero(to_array(walk.owners, count) == walk.neighbourhood_count - 1)
        order = free[np.lexsort((program.high[free], program.low[free]))]
        low, high = program.low[order], program.high[order]
        bounds = np.flatnonzero(np.concatenate([[True], (low[1:] != low[:-1]) | (high[1:] != high[:-1]), [True]]))
        starts, ends, places = np.zeros(count, np.int64), np.zeros(count, np.int64), np.full(count, -1)
        if len(order):
            starts[order], ends[order] = np.repeat(bounds[:-1], np.diff(bounds)), np.repeat(bounds[1:], np.diff(bounds))
            places[order] = np.where(ends[order] - starts[order] > 1, np.arange(len(order)), -1)
        self.order, self.places = walk.memory.view(order), walk.memory.view(places)
        self.class_starts, self.class_ends = walk.memory.view(starts), walk.memory.view(ends)
        self.exist = bool((places >= 0).any())

    def propose(self, move: Move, decision: Int, wanted: Int) -> Flag:
        """With a partner that has the wanted value, if one comes up."""
        if self.places[decision] < 0:
            return False
        now, partner = self.values[decision], decision
        for _ in range(PARTNER_DRAWS):
            other = self.draw_like(decision)
            if self.values[other] != now:
                partner = other
                if wanted == ANY or self.values[other] == wanted:
                    break
        move.clear()
        move.add(decision, self.values[partner])
        move.add(partner, now)
        return partner != decision and allows(self.walk, decision, move.values[0]) and allows(self.walk, partner, now)

    def draw_like(self, decision: Int) -> Int:
        start, end, place = self.class_starts[decision], self.class_ends[decision], self.places[decision]
        if self.random.below(3) == 0:
            start, end = max(start, place - NEAR), min(end, place + NEAR + 1)
        self.walk.engine.work += 1
        return self.order[start + self.random.below(end - start)]


@cython.cfunc
@cython.inline
def allows(walk: Walk, decision: Int, value: Int) -> Flag:
    domain = cython.cast(Neighbourhood, walk.owner(decision)).domain(decision)
    return domain.length == 2 or contains(domain, value)


class Chains:
    """Follows a move with the best of a few repairs of a constraint that it broke, and so on."""

    def __init__(self, walk: Walk) -> None:
        self.walk, self.engine, self.focus = walk, walk.engine, focus_of(walk.engine)
        self.step, self.best_step = Move(walk.decision_count), Move(walk.decision_count)
        self.changed, self.disturbed = IndexSet(walk.decision_count), IndexSet(walk.neighbourhood_count)
        self.broken = Stack()

    def attempt(self, move: Move, good_enough: Real) -> Real:
        """As `Walk.attempt`, but the move grows into the chain's cheapest start, or the first good enough."""
        engine = self.engine
        least, size = self.walk.attempt(move), move.size
        mark, idle = engine.trail.size(), cython.cast(Int, 0)
        if least < good_enough:
            return least
        self.broken.size = 0
        self.note(move, 0)
        for _ in range(LONGEST_CHAIN):
            penalty = self.next_broken()
            if penalty < 0 or least < good_enough or idle == PATIENCE:
                break
            before, cost = engine.trail.size(), engine.penalty_rise
            if self.find_repair(penalty, move):
                engine.apply(self.best_step)
                self.note(self.best_step, before)
                for i in range(self.best_step.size):
                    move.add(self.best_step.decisions[i], self.best_step.values[i])
            idle += 1 if engine.penalty_rise >= cost else 0
            if engine.penalty_rise < least:
                least, size, mark = engine.penalty_rise, move.size, engine.trail.size()
        engine.undo_to(mark, least)
        move.size = size
        self.changed.clear()
        self.disturbed.clear()
        return least

    def note(self, step: Move, mark: Int) -> None:
        """Remember what a step changed and broke."""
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
                    self.broken.push(before)
                    self.broken.push(penalty)

    def next_broken(self) -> Int:
        """The latest that is still worse than it was. It stays on the stack, since one repair may not be enough."""
        while self.broken.size:
            penalty, before = self.broken.items[self.broken.size - 1], self.broken.items[self.broken.size - 2]
            if self.engine.violation(penalty) > before:
                return penalty
            self.broken.size -= 2
        return -1

    def find_repair(self, penalty: Int, move: Move) -> Flag:
        engine, mark, cost = self.engine, self.engine.trail.size(), self.engine.penalty_rise
        least: Real = 0
        compared: Int = 0
        for _ in range(REPAIR_DRAWS):
            wanted = self.focus.draw(penalty)
            if wanted.slot < 0 or self.changed.has(wanted.slot):
                continue
            if wanted.value == ANY and engine.random.below(2):  # the place that the first step left is likely free
                wanted.value = self.walk.committed[move.decisions[0]]
                wanted.value = clamp(wanted.value, engine.low[wanted.slot], engine.high[wanted.slot])
            if not self.propose(wanted.slot, wanted.value):
                continue
            total = self.walk.attempt(self.step)
            engine.undo_to(mark, cost)
            if not compared or total < least:
                least = total
                self.best_step.copy_from(self.step)
            compared += 1
            if compared == REPAIRS_COMPARED or total < 0:
                break
        return compared > 0

    def propose(self, decision: Int, value: Int) -> Flag:
        """An implicit constraint knows its state only as of the last commit, so it gives one step at most."""
        owner = self.walk.owners[decision]
        if owner != self.walk.neighbourhood_count - 1 and self.disturbed.has(owner):
            return False
        return self.walk.propose(self.step, decision, value)
