"""All constraints on one store. They propagate to a fixpoint, the cheapest first, and explain what they did."""

from typing import Any

import cython
from cython.cimports.fzncc.runtime.strategies.exact.lcg.clauses import Clauses
from cython.cimports.fzncc.runtime.strategies.exact.lcg.linear import Linear, Row
from cython.cimports.fzncc.runtime.strategies.exact.lcg.literals import bound_of, view_of
from cython.cimports.fzncc.runtime.strategies.exact.lcg.network import (
    CONFLICT,
    PAUSED,
    STABLE,
    SUBSCRIPTION_WORDS,
    Outcome,
    Subscription,
)
from cython.cimports.fzncc.runtime.strategies.exact.lcg.store import (
    BY_CLAUSE,
    BY_EDGE,
    BY_PAIR,
    BY_ROW,
    BY_STORED,
    List,
    Store,
)
from cython.cimports.fzncc.runtime.support.native import Flag, Int, Ints, Stack, prefetch

MOST_ROOT_EVENTS = cython.declare(Int, 1 << 14)  # then they are dropped, or creeping bounds would fill the memory
REPEATS_BEFORE_CYCLE_CHECK = cython.declare(Int, 3)  # rises of one bound on one level; fewer are ordinary


class Propagator:
    """A constraint with an algorithm of its own. The contract of a subclass:

    - `__init__` calls `wake_on` for each view whose lower bound it reads; for an upper bound, the opposite view.
    - `propagate` raises bounds through `store.because` and `store.conclude`, and returns False at once on a conflict.
    - Each reason holds when it is given, and implies the conclusion under this constraint alone.
    - It keeps no state that backtracking would have to restore. A hint, such as an order to sort from, is fine.
    """

    def __init__(self, network: "Network", is_costly: bool = False) -> None:
        self.store, self.queue = network.store, network.late_queue if is_costly else network.queue
        network.propagators.append(self)
        self.schedule()

    def keep(self, integers: Any) -> Ints:
        """A copy that lives as long as the store."""
        words = self.store.allocate(len(integers))
        for i, integer in enumerate(integers):
            words[i] = integer
        return words

    def wake_on(self, view: Int, tag: Int) -> None:
        """Have `woken` called with this tag whenever the view's lower bound rises."""
        if not self.store.is_fixed(view):
            words = self.store.extend(cython.address(self.store.views[view].propagators), SUBSCRIPTION_WORDS)
            subscription = cython.cast(cython.pointer[Subscription], words)
            subscription.propagator, subscription.tag = cython.cast(cython.p_void, self), tag

    def woken(self, tag: Int) -> Flag:
        """Override this to act at once, or to skip a change that cannot matter. Returns False on a conflict."""
        return self.schedule()

    def propagate(self) -> Flag:
        return True


class Network:
    def __init__(self) -> None:
        self.store = Store()
        self.clauses, self.linear = Clauses(self.store), Linear(self.store)
        self.propagators, self.queue, self.late_queue, self.level_starts = [], Stack(), Stack(), Stack()

    def propagate(self, deadline: Int) -> Outcome:
        """Propagate until nothing follows, there is a conflict, or `store.work` reaches the deadline."""
        while self.store.work < deadline:
            if self.head < self.store.event_count:
                consistent = propagate_event(self)
            elif self.linear.queue.size:
                consistent = self.linear.propagate_next()
            elif self.queue.size:
                consistent = run_propagator(self, next_in_queue(self))
            elif self.late_queue.size:
                consistent = run_propagator(self, self.late_queue.pop())
            else:
                return STABLE
            if not consistent:
                return CONFLICT
            if self.store.level == 0 and self.head == self.store.event_count > MOST_ROOT_EVENTS:
                drop_events(self)
        return PAUSED

    def open_level(self) -> None:
        self.level_starts.push(self.store.event_count)
        self.level_starts.push(self.store.reasons.size)
        self.store.level += 1

    def backtrack(self, level: Int) -> None:
        """Undo the events of all higher levels."""
        if level >= self.store.level:
            return
        end = self.end_of_level(level)
        self.store.work += self.store.event_count - end
        for index in range(self.store.event_count - 1, end - 1, -1):
            event = self.store.events + index
            view = view_of(event.literal)
            rows = cython.address(self.store.views[view].rows)
            if index < self.head and rows.size:
                self.linear.lowered(rows, bound_of(event.literal) - event.old)
            self.store.low[view], self.store.views[view].last_event = event.old, event.previous
            if level == 0:
                self.store.settled[view] = self.store.root[view]
        self.store.event_count = self.head = end
        self.store.reasons.size = self.store.reason_start = self.level_starts.items[2 * level + 1]
        self.store.level, self.level_starts.size = level, 2 * level
        self.linear.clear_queue()
        for i in range(self.queue_head, self.queue.size):
            cython.cast(Propagator, cython.cast(cython.p_void, self.queue.items[i])).queued = False
        self.queue_head = self.queue.size = 0
        while self.late_queue.size:
            cython.cast(Propagator, cython.cast(cython.p_void, self.late_queue.pop())).queued = False

    def explain(self, index: Int, literal: Int, into: Stack) -> None:
        """Add literals that held before an event and imply the given one, which is the event's or a weaker one."""
        event = self.store.events + index
        if event.cause == BY_PAIR:
            into.push(event.first)
            into.push(event.second)
        elif event.cause == BY_EDGE:
            into.push(event.first)
            into.push(event.second - (event.literal - literal))
        elif event.cause == BY_CLAUSE:
            self.clauses.explain(event.first, view_of(literal), into)
        elif event.cause == BY_ROW:
            self.linear.explain(cython.cast(cython.pointer[Row], event.first), event.second, literal, index, into)
        elif event.cause == BY_STORED:
            for i in range(event.first, event.second):
                into.push(self.store.reasons.items[i])


@cython.cfunc
def drop_events(network: Network) -> cython.void:
    """Forget the events at the root. They are never undone, and never asked for an explanation."""
    for index in range(network.head):
        network.store.views[view_of(network.store.events[index].literal)].last_event = -1
    network.head = network.store.event_count = network.store.reasons.size = network.store.reason_start = 0


@cython.cfunc
@cython.inline
def propagate_event(network: Network) -> Flag:
    event = network.store.events + network.head
    network.head += 1
    view, old, new = view_of(event.literal), event.old, bound_of(event.literal)
    if network.head < network.store.event_count:
        prefetch(network.store.views[view_of(event[1].literal)].watches.items)
    readers = network.store.views + view
    network.store.work += 3 + (readers.rows.size + readers.propagators.size) // 2
    network.linear.raised(cython.address(readers.rows), new - old)
    if not check_for_creeping(network, network.head - 1):
        return False
    if (readers.watches.size or readers.buckets != cython.NULL) and not network.clauses.propagate(view, old, new):
        return False
    if network.store.low[view] > new:
        return True  # a later event will wake the rest
    if readers.edges.size and not network.linear.follow_edges(cython.address(readers.edges)):
        return False
    return wake(cython.address(readers.propagators))


@cython.cfunc
@cython.inline
def check_for_creeping(network: Network, index: Int) -> Flag:
    """Look for a cycle of differences when a bound has risen 3, 7, 15 and so on times on one level."""
    events = network.store.events
    level_start = network.end_of_level(network.store.level - 1) if network.store.level else 0
    previous = events[index].previous
    repeats = events[index].repeats = events[previous].repeats + 1 if previous >= level_start else 0
    is_due: Flag = repeats >= REPEATS_BEFORE_CYCLE_CHECK and repeats & (repeats + 1) == 0
    return not is_due or network.linear.check_cycle(index, level_start)


@cython.cfunc
@cython.inline
def wake(propagators: cython.pointer[List]) -> Flag:
    for i in range(propagators.size // SUBSCRIPTION_WORDS):
        subscription = cython.cast(cython.pointer[Subscription], propagators.items) + i
        if not cython.cast(Propagator, subscription.propagator).woken(subscription.tag):
            return False
    return True


@cython.cfunc
def next_in_queue(network: Network) -> Int:
    address = network.queue.items[network.queue_head]
    network.queue_head += 1
    if network.queue_head == network.queue.size:
        network.queue_head = network.queue.size = 0
    return address


@cython.cfunc
def run_propagator(network: Network, address: Int) -> Flag:
    propagator = cython.cast(cython.p_void, address)
    network.store.work += 2
    cython.cast(Propagator, propagator).queued = False
    return cython.cast(Propagator, propagator).propagate()
