"""Learns a clause from a conflict: resolution to the first unique implication point, then minimisation.

Each event is explained only as far as its bound is needed, which makes the clause more general.
Settled literals are left out, so the clause holds only under the assumptions.
"""

import cython
from cython.cimports.fzncc.runtime.strategies.exact.clauses import LAST_USE
from cython.cimports.fzncc.runtime.strategies.exact.linear import Row
from cython.cimports.fzncc.runtime.strategies.exact.literals import negated, view_of
from cython.cimports.fzncc.runtime.strategies.exact.network import Network
from cython.cimports.fzncc.runtime.strategies.exact.store import ASSUMED, BY_CLAUSE, BY_ROW, DECIDED
from cython.cimports.fzncc.runtime.support.native import Flag, Int, Stack

NEEDED = cython.declare(cython.int, 1)  # marks on events
IMPLIED = cython.declare(cython.int, 2)
DEEPEST = cython.declare(Int, 30)  # of the search that shows a literal redundant
LONGEST_ROW = cython.declare(Int, 30)  # that it explains


class Learner:
    def __init__(self, network: Network) -> None:
        self.network, self.store = network, network.store
        self.clause, self.earlier, self.visited, self.pending = Stack(), Stack(), Stack(), Stack()
        self.level_stamps = Stack()

    def learn(self) -> Flag:
        """False if the conflict rests on the assumptions alone."""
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
        point = resolve(self)
        keep_strongest(self, point)
        write_clause(self, point)
        self.brancher.decay()
        return True


@cython.cfunc
def note(learner: Learner, literals: Stack) -> cython.void:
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
    """Returns the one event of the conflict's level that is left."""
    learner.unresolved = learner.earlier.size = 0
    note(learner, learner.store.conflict)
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
        note(learner, learner.pending)


@cython.cfunc
def keep_strongest(learner: Learner, point: Int) -> cython.void:
    """Of the events on one view, the last implies the others. It becomes the view's holder."""
    events, views = learner.store.events, learner.store.views
    views[view_of(events[point].literal)].holder = point
    learner.stamp += 1
    for i in range(learner.earlier.size):
        index = learner.earlier.items[i]
        view = views + view_of(events[index].literal)
        view.holder = max(view.holder, index)
        events[index].mark = 0
        learner.level_stamps.items[events[index].level] = learner.stamp


@cython.cfunc
def write_clause(learner: Learner, point: Int) -> cython.void:
    events, views = learner.store.events, learner.store.views
    learner.clause.size = learner.pending.size = 0
    learner.clause.push(point)
    for i in range(learner.earlier.size):
        index = learner.earlier.items[i]
        if views[view_of(events[index].literal)].holder == index and not follows(
            learner, index, events[index].needed, 0
        ):
            learner.clause.push(index)
    views[view_of(events[point].literal)].holder = -1
    for i in range(learner.earlier.size):
        views[view_of(events[learner.earlier.items[i]].literal)].holder = -1
    while learner.visited.size:
        events[learner.visited.pop()].mark = 0
    turn_into_literals(learner)


@cython.cfunc
def turn_into_literals(learner: Learner) -> cython.void:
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
def follows(learner: Learner, index: Int, literal: Int, depth: Int) -> Flag:
    """Do the holders before an event imply this literal of it?"""
    event = learner.store.events + index
    if event.cause == DECIDED or depth > DEEPEST or learner.level_stamps.items[event.level] != learner.stamp:
        return False
    if event.cause == BY_ROW and cython.cast(cython.pointer[Row], event.first).size > LONGEST_ROW:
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
    events, holder = learner.store.events, learner.store.views[view_of(literal)].holder
    if 0 <= holder < before and events[holder].needed >= literal:
        return True
    index = learner.store.event_of(literal)
    if not events[index].mark:
        events[index].mark = IMPLIED if follows(learner, index, events[index].literal, depth + 1) else NEEDED
        learner.visited.push(index)
    return events[index].mark == IMPLIED
