cimport cython
from libc.stdint cimport int32_t

from fzncc.runtime.strategies.exact.literals cimport ALWAYS, NEVER, VIEW_BITS, at_least, bound_of, negated, view_of
from fzncc.runtime.support.native cimport Flag, Int, Ints, Stack

cdef enum:  # why a bound rose, and what an event's `first` and `second` then are
    DECIDED
    BY_PAIR  # two literals
    BY_EDGE  # a condition, and a literal that may be weakened as much as the conclusion is
    BY_STORED  # the start and end of literals in `reasons`
    BY_CLAUSE  # the clause
    BY_ROW  # the row, and the position of the term or -1 for the condition

cdef enum:
    ASSUMED = 1  # the level of the assumptions; a literal that holds there is settled

cdef struct List:
    Ints items
    int32_t size
    int32_t capacity

cdef struct View:
    int32_t last  # its latest event, or -1
    int32_t holder  # while a clause is learnt, the event that stands for it there, or -1
    List watches  # of clauses, if it has two values
    List* buckets  # else its watches by value; NULL until there is one
    List edges
    List rows
    List propagators
    Int bucket_base
    int32_t bucket_shift
    int32_t last_bucket

cdef struct Event:
    Int literal
    Int old
    Int first
    Int second
    Int needed  # while a clause is learnt, the part of the literal that the conflict rests on
    int32_t previous  # the view's event before this one
    int32_t level
    int32_t cause
    int32_t mark
    int32_t repeats  # once propagated, the view's events before it on this level


@cython.final
cdef class Store:
    cdef Ints low  # of each view
    cdef Ints settled  # its lower bound under the assumptions
    cdef Ints root  # and without them
    cdef View* views
    cdef readonly Int view_count
    cdef Int view_capacity

    cdef Event* events
    cdef Int event_count
    cdef Int event_capacity
    cdef Int level
    cdef Stack reasons
    cdef Int reason_start  # of the reason being collected
    cdef Stack conflict  # literals that hold, and cannot all
    cdef Int work

    cdef Ints block  # the newest; its first word points to the one before
    cdef Ints spare
    cdef Int spare_count
    cdef readonly Int words  # handed out so far

    cdef Int new_variable(self, Int low, Int high) noexcept
    cdef Ints allocate(self, Int count) noexcept
    cdef void enlarge(self, List* items, Int count) noexcept
    cdef void grow_events(self) noexcept
    cdef Flag conclude(self, Int literal) noexcept

    cdef inline Ints extend(self, List* items, Int count) noexcept:
        # Room for so many more words.
        if items.size + count > items.capacity:
            self.enlarge(items, count)
        items.size += count
        return items.items + items.size - count

    cdef inline Int high(self, Int view) noexcept:
        return -self.low[view ^ 1]

    cdef inline Flag is_fixed(self, Int view) noexcept:
        return self.low[view] + self.low[view ^ 1] == 0

    cdef inline Flag holds(self, Int literal) noexcept:
        return self.low[view_of(literal)] > literal >> VIEW_BITS

    cdef inline Flag fails(self, Int literal) noexcept:
        return self.holds(negated(literal))

    cdef inline Flag is_settled(self, Int literal) noexcept:
        return self.settled[view_of(literal)] > literal >> VIEW_BITS

    cdef inline Int present(self, Int view) noexcept:
        # The strongest literal that holds.
        return at_least(view, self.low[view])

    cdef inline Int event_of(self, Int literal) noexcept:
        # The one that made a literal true, which is not settled.
        cdef Int index = self.views[view_of(literal)].last
        while self.events[index].old > literal >> VIEW_BITS:
            index = self.events[index].previous
        return index

    cdef inline Int event_before(self, Int view, Int event) noexcept:
        cdef Int index = self.views[view].last
        while index >= event:
            index = self.events[index].previous
        return index

    cdef inline Int low_before(self, Int view, Int event) noexcept:
        cdef Int index = self.views[view].last, bound = self.low[view]
        while index >= event:
            bound = self.events[index].old
            index = self.events[index].previous
        return bound

    cdef inline void push(self, Int literal, Int cause, Int first, Int second) noexcept:
        # The literal neither holds nor fails.
        if self.event_count == self.event_capacity:
            self.grow_events()
        cdef Int view = view_of(literal)
        cdef Event* event = self.events + self.event_count
        event.literal, event.old, event.first, event.second = literal, self.low[view], first, second
        event.previous, event.level, event.cause, event.mark = self.views[view].last, self.level, cause, 0
        self.low[view] = bound_of(literal)
        self.views[view].last = self.event_count
        if self.level <= ASSUMED:
            self.settled[view] = self.low[view]
            if self.level == 0:
                self.root[view] = self.low[view]
        self.event_count += 1

    cdef inline Flag imply(self, Int literal, Int first, Int second) noexcept:
        # Like all that set a literal, returns False on a conflict.
        if self.fails(literal):
            self.because(first)
            self.because(second)
            return self.conclude(literal)
        if not self.holds(literal):
            self.push(literal, BY_PAIR, first, second)
        return True

    cdef inline void because(self, Int literal) noexcept:
        # Add to the reason for the next `conclude`.
        if not self.is_settled(literal):
            self.reasons.push(literal)
