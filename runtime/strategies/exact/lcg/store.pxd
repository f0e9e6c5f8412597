cimport cython
from libc.stdint cimport int32_t

from fzncc.runtime.strategies.exact.lcg.literals cimport VIEW_BITS, at_least, bound_of, negated, opposite, view_of
from fzncc.runtime.support.native cimport Flag, Int, Ints, Stack

cdef enum:  # why a bound rose, and what an event's `first` and `second` then are
    DECIDED  # the search chose it
    BY_PAIR  # two literals
    BY_EDGE  # the edge's condition, and the bound of its source, which may be weakened as much as the conclusion is
    BY_STORED  # the start and the end of the literals in `reasons`
    BY_CLAUSE  # the clause
    BY_ROW  # the row, and the position of the term, or -1 for the row's condition

cdef enum:
    ASSUMED = 1  # the decision level of all assumptions; level 0 is the root

cdef struct List:  # of words, in the store's memory
    Ints items
    int32_t size
    int32_t capacity

cdef struct View:  # what to wake when its lower bound rises
    int32_t last_event  # or -1
    int32_t scratch  # for one algorithm at a time, which leaves it at -1
    List watches  # of clauses, if it has two values
    List* buckets  # otherwise its watches, grouped by value; NULL until there is one
    List edges
    List rows
    List propagators
    Int bucket_base  # the least bound in the first bucket
    int32_t bucket_shift  # a bucket spans `1 << bucket_shift` values
    int32_t last_bucket

cdef struct Event:
    Int literal  # the new bound
    Int old  # the bound before
    Int first
    Int second
    Int needed  # while a clause is learnt: the weakest form of the literal that still gives the conflict
    int32_t previous  # the view's event before this one, or -1
    int32_t level
    int32_t cause
    int32_t mark  # for the learner
    int32_t repeats  # once it is propagated: how often the view's bound rose before on this level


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
    cdef Int reason_start  # of the reason that is being collected
    cdef Stack conflict  # literals that all hold, and that no solution has together
    cdef Int work

    cdef Ints block  # the newest block of memory; its first word points to the one before
    cdef Ints spare
    cdef Int spare_count
    cdef readonly Int words  # handed out so far

    cdef Int new_variable(self, Int low, Int high) noexcept
    cdef Ints allocate(self, Int count) noexcept
    cdef void enlarge(self, List* items, Int count) noexcept
    cdef void grow_events(self) noexcept
    cdef Flag conclude(self, Int literal) noexcept

    cdef inline Ints extend(self, List* items, Int count) noexcept:
        # Add so many words to a list, and return the first for the caller to fill.
        if items.size + count > items.capacity:
            self.enlarge(items, count)
        items.size += count
        return items.items + items.size - count

    cdef inline Int high(self, Int view) noexcept:
        return -self.low[opposite(view)]

    cdef inline Int root_high(self, Int view) noexcept:
        return -self.root[opposite(view)]

    cdef inline Int root_span(self, Int view) noexcept:
        return self.root_high(view) - self.root[view]

    cdef inline Flag is_fixed(self, Int view) noexcept:
        return self.low[view] == self.high(view)

    cdef inline Flag holds(self, Int literal) noexcept:
        return self.low[view_of(literal)] > literal >> VIEW_BITS

    cdef inline Flag fails(self, Int literal) noexcept:
        return self.holds(negated(literal))

    cdef inline Flag is_settled(self, Int literal) noexcept:
        # It follows from the assumptions, so a reason need not name it.
        return self.settled[view_of(literal)] > literal >> VIEW_BITS

    cdef inline Int low_literal(self, Int view) noexcept:
        return at_least(view, self.low[view])

    cdef inline Int high_literal(self, Int view) noexcept:
        return self.low_literal(opposite(view))

    cdef inline Int event_of(self, Int literal) noexcept:
        # The event that made a literal true. The literal holds, and is not settled.
        cdef Int index = self.views[view_of(literal)].last_event
        while self.events[index].old > literal >> VIEW_BITS:
            index = self.events[index].previous
        return index

    cdef inline Int event_before(self, Int view, Int event) noexcept:
        cdef Int index = self.views[view].last_event
        while index >= event:
            index = self.events[index].previous
        return index

    cdef inline Int low_before(self, Int view, Int event) noexcept:
        cdef Int index = self.views[view].last_event, bound = self.low[view]
        while index >= event:
            bound = self.events[index].old
            index = self.events[index].previous
        return bound

    cdef inline void push(self, Int literal, Int cause, Int first, Int second) noexcept:
        # Make a literal true that neither holds nor fails.
        if self.event_count == self.event_capacity:
            self.grow_events()
        cdef Int view = view_of(literal)
        cdef Event* event = self.events + self.event_count
        event.literal, event.old, event.previous = literal, self.low[view], self.views[view].last_event
        event.cause, event.first, event.second = cause, first, second
        event.level, event.mark = self.level, 0
        self.low[view] = bound_of(literal)
        self.views[view].last_event = self.event_count
        if self.level <= ASSUMED:
            self.settled[view] = self.low[view]
            if self.level == 0:
                self.root[view] = self.low[view]
        self.event_count += 1

    cdef inline Flag imply(self, Int literal, Int first, Int second) noexcept:
        # Make a literal true because of two others. Returns False on a conflict.
        if self.fails(literal):
            self.because(first)
            self.because(second)
            return self.conclude(literal)
        if not self.holds(literal):
            self.push(literal, BY_PAIR, first, second)
        return True

    cdef inline void because(self, Int literal) noexcept:
        # Add a literal that holds to the reason for the next `conclude`.
        if not self.is_settled(literal):
            self.reasons.push(literal)
