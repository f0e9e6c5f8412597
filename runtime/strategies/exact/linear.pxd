cimport cython

from fzncc.runtime.strategies.exact.store cimport List, Store
from fzncc.runtime.support.native cimport Flag, Int, Ints, Stack

cdef struct Term:
    Int view
    Int weight  # positive
    Int reach  # the weight times the view's range; a row's terms are in descending order of it

cdef struct Row:  # where the condition holds, the terms add up to at most the limit
    Int slack  # the limit less the terms' lower bounds, as of the events that were propagated
    Int reach  # of the first term: with this much slack, nothing follows
    Int condition
    Int queued
    Int limit
    Int size
    Term* terms


@cython.final
cdef class Linear:
    cdef Store store
    cdef Stack queue  # of rows
    cdef Int head

    cdef void add_edge(self, Int condition, Int source, Int offset, Int target) noexcept
    cdef Flag follow_edges(self, List* edges) noexcept
    cdef void add_row(self, Int condition, Term* terms, Int size, Int limit) noexcept
    cdef Flag prime(self) noexcept
    cdef Flag propagate_next(self) noexcept
    cdef Flag check_cycle(self, Int index, Int level_start) noexcept
    cdef void clear_queue(self) noexcept
    cdef void explain(self, Row* row, Int position, Int literal, Int event, Stack into) noexcept

    cdef inline void raised(self, List* rows, Int rise) noexcept:
        cdef Row* row
        cdef Int i
        for i in range(0, rows.size, 2):
            row = <Row*>rows.items[i]
            row.slack -= rows.items[i + 1] * rise
            if row.slack >= row.reach or row.queued:
                continue
            if self.store.holds(row.condition) or (row.slack < 0 and not self.store.fails(row.condition)):
                row.queued = True
                self.queue.push(<Int>row)

    cdef inline void lowered(self, List* rows, Int fall) noexcept:
        cdef Int i
        for i in range(0, rows.size, 2):
            (<Row*>rows.items[i]).slack += rows.items[i + 1] * fall
