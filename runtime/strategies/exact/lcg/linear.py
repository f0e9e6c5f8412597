"""Linear inequalities, each under a condition, propagated on bounds.

A difference such as `x + 3 <= y` is an *edge*. Any other inequality is a *row*, which keeps its slack up to date.
Both build their explanations only when the learner asks.
"""

import cython
from cython.cimports.fzncc.runtime.strategies.exact.lcg.linear import (
    EDGE_WORDS,
    OCCURRENCE_WORDS,
    Difference,
    Occurrence,
    Row,
    Term,
)
from cython.cimports.fzncc.runtime.strategies.exact.lcg.literals import (
    ALWAYS,
    NEVER,
    ONE,
    VIEW_BITS,
    at_least,
    at_most,
    bound_of,
    negated,
    opposite,
    view_of,
)
from cython.cimports.fzncc.runtime.strategies.exact.lcg.store import BY_EDGE, BY_ROW, List, Store
from cython.cimports.fzncc.runtime.support.native import Flag, Int, Stack
from cython.cimports.libc.stdlib import qsort
from cython.cimports.libc.string import memcpy

# The search for a cycle of differences is cut short, since it runs in the middle of propagation.
LONGEST_CYCLE = cython.declare(Int, 100)  # in events
LONGEST_ROW_IN_CYCLE = cython.declare(Int, 6)  # in terms


class Linear:
    def __init__(self, store: Store) -> None:
        self.store, self.queue = store, Stack()

    def add_edge(self, condition: Int, source: Int, offset: Int, target: Int) -> None:
        """Where the condition holds, `source + offset <= target`."""
        forwards, backwards = cython.declare(Difference), cython.declare(Difference)
        forwards.condition = backwards.condition = condition
        forwards.offset = backwards.offset = offset
        forwards.source, forwards.target = source, target
        backwards.source, backwards.target = opposite(target), opposite(source)
        list_edge(self.store, forwards.source, forwards)
        list_edge(self.store, backwards.source, backwards)
        if condition != ALWAYS:
            list_edge(self.store, view_of(condition), forwards)
            list_edge(self.store, view_of(condition), backwards)

    def follow_edges(self, edges: cython.pointer[List]) -> Flag:
        """Raise each edge's target, or make its condition false. Returns False on a conflict."""
        low = self.store.low
        self.store.work += 1 + edges.size // 6
        for i in range(edges.size // EDGE_WORDS):
            edge = cython.cast(cython.pointer[Difference], edges.items) + i
            bound = low[edge.source] + edge.offset
            if bound <= low[edge.target] or self.store.fails(edge.condition):
                continue
            if bound > self.store.high(edge.target):
                too_high = at_least(edge.source, self.store.high(edge.target) + 1 - edge.offset)
                if not self.store.imply(negated(edge.condition), too_high, self.store.high_literal(edge.target)):
                    return False
            elif self.store.holds(edge.condition):
                source_bound = self.store.low_literal(edge.source)
                self.store.push(at_least(edge.target, bound), BY_EDGE, edge.condition, source_bound)
        return True

    def add_row(self, condition: Int, terms: cython.pointer[Term], size: Int, limit: Int) -> None:
        """Where the condition holds, the terms add up to at most the limit."""
        words = self.store.allocate((cython.sizeof(Row) + size * cython.sizeof(Term)) // cython.sizeof(Int))
        row = cython.cast(cython.pointer[Row], words)
        row.terms = cython.cast(cython.pointer[Term], row + 1)
        memcpy(row.terms, terms, size * cython.sizeof(Term))
        qsort(row.terms, size, cython.sizeof(Term), by_falling_reach)
        row.condition, row.limit, row.size, row.reach = condition, limit, size, row.terms[0].reach
        for i in range(size):
            subscribe(self.store, row, row.terms[i].view, row.terms[i].weight)
        if condition != ALWAYS:
            subscribe(self.store, row, view_of(condition), 0)
        row.queued = True
        self.queue.push(cython.cast(Int, row))

    def start(self) -> Flag:
        """Call this once, when all is added. It sets the slacks and follows every edge. False on a conflict.

        The events so far are yet to be propagated, so the slacks must not count them.
        """
        for k in range(self.queue.size):
            row = cython.cast(cython.pointer[Row], self.queue.items[k])
            row.slack = row.limit
            for i in range(row.size):
                row.slack -= row.terms[i].weight * self.store.low[row.terms[i].view]
        for k in range(self.store.event_count):
            event = self.store.events + k
            rows = cython.address(self.store.views[view_of(event.literal)].rows)
            self.lowered(rows, bound_of(event.literal) - event.old)
        for view in range(self.store.view_count):
            if not self.follow_edges(cython.address(self.store.views[view].edges)):
                return False
        return True

    def propagate_next(self) -> Flag:
        """Propagate the first row of the queue. Returns False on a conflict."""
        row = cython.cast(cython.pointer[Row], self.queue.items[self.head])
        row.queued = False
        self.head += 1
        if self.head == self.queue.size:
            self.head = self.queue.size = 0
        self.store.work += 2
        if row.slack >= 0:
            if self.store.holds(row.condition):
                cap_terms(self.store, row)
        elif self.store.holds(row.condition):
            self.explain(row, -1, NEVER, self.store.event_count, self.store.reasons)
            return self.store.conclude(negated(row.condition))
        elif not self.store.fails(row.condition):
            self.store.push(negated(row.condition), BY_ROW, cython.cast(Int, row), -1)
        return True

    def clear_queue(self) -> None:
        for i in range(self.head, self.queue.size):
            cython.cast(cython.pointer[Row], self.queue.items[i]).queued = False
        self.head = self.queue.size = 0

    def check_cycle(self, index: Int, level_start: Int) -> Flag:
        """Report a conflict if this event was caused by an earlier one on its view, through differences alone.

        With `x < y` and `y < x`, the bounds would otherwise creep up one by one until they failed. The conflict
        rests on the conditions of the cycle, and on none of its bounds.
        """
        view = view_of(self.store.events[index].literal)
        for _ in range(LONGEST_CYCLE):
            index = step_back(self.store, index)
            if index < level_start:
                break
            if view_of(self.store.events[index].literal) == view:
                return self.store.conclude(NEVER)
        self.store.reasons.size = self.store.reason_start
        return True

    def explain(self, row: cython.pointer[Row], position: Int, literal: Int, event: Int, into: Stack) -> None:
        """Say why the row implied a literal on the term at a position, from the bounds before an event.

        With the position -1, say why the row could not hold. The bounds often prove more than is needed. That surplus
        is spent on leaving literals out, the small ones first, and then on weakening the rest.
        """
        surplus, start = -row.limit - 1, into.size
        for i in range(row.size - 1, -1, -1):
            view = row.terms[i].view
            bound = 1 - bound_of(literal) if i == position else self.store.low_before(view, event)
            surplus += row.terms[i].weight * bound
            if i != position and bound > self.store.settled[view]:
                into.push(at_least(i, bound))  # until the last loop, the position stands in for the view
        kept = start
        for k in range(start, into.size):
            term = row.terms + view_of(into.items[k])
            share = term.weight * (bound_of(into.items[k]) - self.store.settled[term.view])
            if share <= surplus:
                surplus -= share
            else:
                into.items[kept] = into.items[k]
                kept += 1
        into.size = kept
        for k in range(kept - 1, start - 1, -1):
            term = row.terms + view_of(into.items[k])
            weaker = surplus // term.weight if surplus >= term.weight else 0
            surplus -= weaker * term.weight
            into.items[k] = at_least(term.view, bound_of(into.items[k]) - weaker)
        if position >= 0:
            into.push(row.condition)
        self.store.work += 2 + row.size


@cython.cfunc
@cython.nogil
def by_falling_reach(first: cython.p_const_void, second: cython.p_const_void) -> cython.int:
    a, b = cython.cast(cython.pointer[Term], first), cython.cast(cython.pointer[Term], second)
    if a.reach != b.reach:
        return -1 if a.reach > b.reach else 1
    return (a.view > b.view) - (a.view < b.view)


@cython.cfunc
def step_back(store: Store, index: Int) -> Int:
    """The event that caused this one through a difference, or -1. What fixes the difference joins the reason."""
    event = store.events + index
    store.work += 3
    if event.cause == BY_EDGE:
        store.because(event.first)
        return store.event_before(view_of(event.second), index)
    row = cython.cast(cython.pointer[Row], event.first)
    if event.cause != BY_ROW or event.second < 0 or row.size > LONGEST_ROW_IN_CYCLE:
        return -1
    source: Int = -1
    for i in range(row.size):
        if i != event.second and row.terms[i].weight == row.terms[event.second].weight:
            source = max(source, store.event_before(row.terms[i].view, index))
    store.because(row.condition)
    for i in range(row.size if source >= 0 else 0):
        view = row.terms[i].view
        if i != event.second and view != view_of(store.events[source].literal):
            store.because(at_least(view, store.low_before(view, index)))
    return source


@cython.cfunc
def list_edge(store: Store, waker: Int, edge: Difference) -> cython.void:
    words = store.extend(cython.address(store.views[waker].edges), EDGE_WORDS)
    cython.cast(cython.pointer[Difference], words)[0] = edge


@cython.cfunc
def subscribe(store: Store, row: cython.pointer[Row], view: Int, weight: Int) -> cython.void:
    words = store.extend(cython.address(store.views[view].rows), OCCURRENCE_WORDS)
    occurrence = cython.cast(cython.pointer[Occurrence], words)
    occurrence.row, occurrence.weight = row, weight


@cython.cfunc
@cython.inline
def cap_terms(store: Store, row: cython.pointer[Row]) -> cython.void:
    """Lower the upper bound of each term that could use more than the slack."""
    low, slack = store.low, row.slack
    i: Int = 0
    while i < row.size and row.terms[i].reach > slack:
        view, weight = row.terms[i].view, row.terms[i].weight
        if weight * (store.high(view) - low[view]) > slack:
            room = slack if weight == 1 else slack // weight
            store.push(at_most(view, low[view] + room), BY_ROW, cython.cast(Int, row), i)
        i += 1
    store.work += i // 4
