cimport cython
from libc.stdint cimport int32_t

from fzncc.runtime.strategies.exact.lcg.store cimport List, Store
from fzncc.runtime.support.native cimport Flag, Int, Stack

cdef struct Difference:  # an edge: where the condition holds, `source + offset <= target`
    Int condition
    Int offset
    int32_t source
    int32_t target

cdef struct Term:
    Int view
    Int weight  # positive
    Int reach  # the weight times the span of the view; a row's terms are in descending order of it

cdef struct Row:  # where the condition holds, the terms add up to at most the limit
    Int slack  # the limit less the terms' lower bounds, as of the events that have been propagated
    Int reach  # of the first term: with this much slack, nothing follows
    Int condition
    Int queued
    Int limit
    Int size
    Term* terms

cdef struct Occurrence:  # of a view in a row
    Row* row
    Int weight  # 0 for the row's condition

cdef enum:
    EDGE_WORDS = 3
    OCCURRENCE_WORDS = 2


@cython.final
cdef class Linear:
    cdef Store store
    cdef Stack queue  # of rows
    cdef Int head

    cdef void add_edge(self, Int condition, Int source, Int offset, Int target) noexcept
    cdef Flag follow_edges(self, List* edges) noexcept
    cdef void add_row(self, Int condition, Term* terms, Int size, Int limit) noexcept
    cdef Flag start(self) noexcept
    cdef Flag propagate_next(self) noexcept
    cdef Flag check_cycle(self, Int index, Int level_start) noexcept
    cdef void clear_queue(self) noexcept
    cdef void explain(self, Row* row, Int position, Int literal, Int event, Stack into) noexcept

    cdef inline void raised(self, List* rows, Int rise) noexcept:
        # A view's bound rose. Update the slack of its rows, and queue those from which something may follow.
        cdef Occurrence* occurrence
        cdef Row* row
        cdef Int i
        for i in range(0, rows.size, 2):
            occurrence = <Occurrence*>(rows.items + i)
            row = occurrence.row
            row.slack -= occurrence.weight * rise
            if row.slack >= row.reach or row.queued:
                continue
            if self.store.holds(row.condition) or (row.slack < 0 and not self.store.fails(row.condition)):
                row.queued = True
                self.queue.push(<Int>row)

    cdef inline void lowered(self, List* rows, Int fall) noexcept:
        cdef Occurrence* occurrence
        cdef Int i
        for i in range(0, rows.size, 2):
            occurrence = <Occurrence*>(rows.items + i)
            occurrence.row.slack += occurrence.weight * fall
