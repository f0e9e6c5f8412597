"""Learns a clause from a conflict: resolution to the first unique implication point (1-UIP), then minimisation.

An event is explained only as far as its bound is needed. If `x` rose to 9 and the conflict needs only `x >= 4`, the
clause gets the reason for `x >= 4`, which is more general. Literals that follow from the assumptions are left out, so
the clause holds only under the assumptions.
"""

import cython
from cython.cimports.fzncc.runtime.strategies.exact.lcg.clauses import LAST_USE
from cython.cimports.fzncc.runtime.strategies.exact.lcg.linear import Row
from cython.cimports.fzncc.runtime.strategies.exact.lcg.literals import negated, view_of
from cython.cimports.fzncc.runtime.strategies.exact.lcg.network import Network
from cython.cimports.fzncc.runtime.strategies.exact.lcg.store import ASSUMED, BY_CLAUSE, BY_ROW, DECIDED
from cython.cimports.fzncc.runtime.support.native import Flag, Int, Stack

# The marks on events.
NEEDED = cython.declare(cython.int, 1)
IMPLIED = cython.declare(cython.int, 2)  # by the literals of the clause

# Minimisation gives up where showing that a literal is redundant would cost more than keeping it.
DEEPEST_MINIMISATION = cython.declare(Int, 30)  # in steps from reason to reason
LONGEST_ROW_TO_MINIMISE = cython.declare(Int, 30)  # in terms


class Learner:
    def __init__(self, network: Network) -> None:
        self.network, self.store = network, network.store
        self.clause, self.earlier, self.visited, self.pending = Stack(), Stack(), Stack(), Stack()
        self.level_stamps = Stack()

    def learn(self) -> Flag:
        """Analyse `store.conflict`. Returns False if it rests on the assumptions alone, so that there is no clause."""
        self.conflicts += 1
        self.level = ASSUMED
        for i in range(self.store.conflict.size):
            literal = self.store.conflict.items[i]
            if not self.store.is_settled(literal):
                self.level = max(self.level, self.store.events[self.store.event_of(literal)].level)
        if self.level == ASSUMED:
            return False
        while self.level_stamps.size <= self.level:
            self.level_stamps.push(0)
        implication_point = resolve(self)
        keep_strongest(self, implication_point)
        write_clause(self, implication_point)
        self.brancher.decay()
        return True


@cython.cfunc
def mark_needed(learner: Learner, literals: Stack) -> cython.void:
    """Mark the events that made these literals true."""
    learner.store.work += 2 + literals.size
    for i in range(literals.size):
        literal = literals.items[i]
        if learner.store.is_settled(literal):
            continue
        index = learner.store.event_of(literal)
        event = learner.store.events + index
        if event.mark:
            event.needed = max(event.needed, literal)
            continue
        event.mark, event.needed = NEEDED, literal
        learner.brancher.bump(literal)
        learner.store.work += 3
        if event.level == learner.level:
            learner.unresolved += 1
        else:
            learner.earlier.push(index)


@cython.cfunc
def resolve(learner: Learner) -> Int:
    """Replace the marked events of the conflict's level by their reasons, latest first. Returns the last one left."""
    learner.unresolved = learner.earlier.size = 0
    mark_needed(learner, learner.store.conflict)
    index = learner.network.end_of_level(learner.level)
    while True:
        index -= 1
        event = learner.store.events + index
        if not event.mark:
            continue
        event.mark = 0
        learner.unresolved -= 1
        if not learner.unresolved:
            return index
        if event.cause == BY_CLAUSE:
            learner.network.clauses.arena.items[event.first + LAST_USE] = learner.conflicts
        learner.pending.size = 0
        learner.network.explain(index, event.needed, learner.pending)
        mark_needed(learner, learner.pending)


@cython.cfunc
def keep_strongest(learner: Learner, implication_point: Int) -> cython.void:
    """Of the marked events on one view, the last implies the others. It is noted in the view's `scratch`."""
    events, views = learner.store.events, learner.store.views
    views[view_of(events[implication_point].literal)].scratch = implication_point
    learner.stamp += 1
    for i in range(learner.earlier.size):
        index = learner.earlier.items[i]
        view = views + view_of(events[index].literal)
        view.scratch = max(view.scratch, index)
        events[index].mark = 0
        learner.level_stamps.items[events[index].level] = learner.stamp


@cython.cfunc
def write_clause(learner: Learner, implication_point: Int) -> cython.void:
    """Keep the strongest event of each view, unless the others imply it, and clear all marks."""
    events, views = learner.store.events, learner.store.views
    learner.clause.size = learner.pending.size = 0
    learner.clause.push(implication_point)
    for i in range(learner.earlier.size):
        index = learner.earlier.items[i]
        is_strongest: Flag = views[view_of(events[index].literal)].scratch == index
        if is_strongest and not is_redundant(learner, index, events[index].needed, 0):
            learner.clause.push(index)
    views[view_of(events[implication_point].literal)].scratch = -1
    for i in range(learner.earlier.size):
        views[view_of(events[learner.earlier.items[i]].literal)].scratch = -1
    while learner.visited.size:
        events[learner.visited.pop()].mark = 0
    turn_into_literals(learner)


@cython.cfunc
def turn_into_literals(learner: Learner) -> cython.void:
    """Replace the clause's events by the negations of their literals, and find its glue and its jump level."""
    clause = learner.clause.items
    learner.stamp += 1
    learner.glue, learner.jump_level = 0, ASSUMED
    for i in range(learner.clause.size):
        event = learner.store.events + clause[i]
        clause[i] = negated(event.needed)
        learner.glue += learner.level_stamps.items[event.level] != learner.stamp
        learner.level_stamps.items[event.level] = learner.stamp
        if i and event.level > learner.jump_level:
            learner.jump_level = event.level
            clause[1], clause[i] = clause[i], clause[1]


@cython.cfunc
def is_redundant(learner: Learner, index: Int, literal: Int, depth: Int) -> Flag:
    """Is this literal of an event implied by the clause's earlier events?"""
    event = learner.store.events + index
    if (
        event.cause == DECIDED
        or depth > DEEPEST_MINIMISATION
        or learner.level_stamps.items[event.level] != learner.stamp
    ):
        return False
    if event.cause == BY_ROW and cython.cast(cython.pointer[Row], event.first).size > LONGEST_ROW_TO_MINIMISE:
        return False
    start = position = learner.pending.size
    learner.network.explain(index, literal, learner.pending)
    end = learner.pending.size
    while position < end and is_covered(learner, learner.pending.items[position], index, depth):
        position += 1
    learner.pending.size = start
    learner.store.work += 3 + position - start + (end - start) // 4
    return position == end


@cython.cfunc
@cython.inline
def is_covered(learner: Learner, literal: Int, before: Int, depth: Int) -> Flag:
    if learner.store.is_settled(literal):
        return True
    events, strongest = learner.store.events, learner.store.views[view_of(literal)].scratch
    if 0 <= strongest < before and events[strongest].needed >= literal:
        return True
    index = learner.store.event_of(literal)
    if not events[index].mark:
        events[index].mark = IMPLIED if is_redundant(learner, index, events[index].literal, depth + 1) else NEEDED
        learner.visited.push(index)
    return events[index].mark == IMPLIED
