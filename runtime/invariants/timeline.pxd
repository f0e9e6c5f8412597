cimport cython

from fzncc.runtime.engine.engine cimport Engine
from fzncc.runtime.support.native cimport Flag, Int, Ints

cdef struct Event:
    Int time
    Int load  # from this event to the next
    Int rank  # the highest level that it is linked on
    Ints links  # for each level, the next event and the previous one


@cython.final
cdef class Timeline:
    cdef Engine engine
    cdef Event* events  # a task's start is twice its number, and its end follows; then come `head` and `tail`
    cdef Int head
    cdef Int tail
    cdef Ints usages  # of each task; zero while it is not on the line
    cdef Ints hints  # of each hashed span of time, an event that was near it; any is right, so they need no trail
    cdef Int hint_shift
    cdef Int hint_mask
    cdef Int capacity
    cdef Int overload  # the sum of each stretch's area above the capacity, each saturated

    cdef void insert(self, Int task, Int start, Int end, Int usage) noexcept
    cdef void remove(self, Int task) noexcept
    cdef void limit(self, Int capacity) noexcept
    cdef Int draw_overloaded(self, Int task) noexcept
    cdef Int draw_rival(self, Int task, Int event) noexcept
    cdef Int nearest_gap(self, Int task, Flag later, Int horizon) noexcept

    cdef inline Int after(self, Int event) noexcept:
        return self.events[event].links[0]

    cdef inline Int before(self, Int event) noexcept:
        return self.events[event].links[1]

    cdef inline Int start(self, Int task) noexcept:
        return self.events[2 * task].time

    cdef inline Int end(self, Int task) noexcept:
        return self.events[2 * task + 1].time
