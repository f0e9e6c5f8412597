cimport cython

from fzncc.runtime.strategies.exact.lcg.clauses cimport Clauses
from fzncc.runtime.strategies.exact.lcg.linear cimport Linear
from fzncc.runtime.strategies.exact.lcg.store cimport Store
from fzncc.runtime.support.native cimport Flag, Int, Ints, Stack


cdef enum Outcome:
    STABLE  # nothing more follows
    CONFLICT
    PAUSED  # out of work; the next call goes on


cdef struct Subscription:
    void* propagator
    Int tag

cdef enum:
    SUBSCRIPTION_WORDS = 2


cdef class Propagator:
    cdef Store store
    cdef Stack queue
    cdef Flag queued

    cdef Ints keep(self, object integers) except NULL
    cdef void wake_on(self, Int view, Int tag) noexcept
    cdef Flag woken(self, Int tag) noexcept
    cdef Flag propagate(self) noexcept

    cdef inline Flag schedule(self) noexcept:
        # Ask for a call of `propagate`. Returns True, for `woken` to pass on.
        if not self.queued:
            self.queued = True
            self.queue.push(<Int><void*>self)
        return True


@cython.final
cdef class Network:
    cdef readonly Store store
    cdef Clauses clauses
    cdef Linear linear
    cdef list propagators
    cdef Stack queue
    cdef Int queue_head
    cdef Stack late_queue  # of costly propagators, which wait until the others are done
    cdef Int head  # the events before it have been propagated
    cdef Stack level_starts  # for each level, how many events and how many reasons there were before it

    cdef Outcome propagate(self, Int deadline) noexcept
    cdef void open_level(self) noexcept
    cdef void backtrack(self, Int level) noexcept
    cdef void explain(self, Int index, Int literal, Stack into) noexcept

    cdef inline Int end_of_level(self, Int level) noexcept:
        # The number of events on this level and below.
        return self.level_starts.items[2 * level] if level < self.store.level else self.store.event_count
