cimport cython

from fzncc.runtime.engine.engine cimport Engine, Move
from fzncc.runtime.support.native cimport Flag, Int, Ints, Memory
from fzncc.runtime.support.ranges cimport Ranges

cdef extern from *:
    const Int FAR "(1LL << 56)"  # later than any time, and still safe to add to

cdef struct Groups:  # the items of the key `k` are `items[first[k]]` up to `items[first[k + 1]]`
    Ints first
    Ints items


@cython.final
cdef class Tasks:
    cdef readonly object schedule  # the structure's operands
    cdef Engine engine
    cdef Memory memory
    cdef Ints values
    cdef readonly Int count  # also the number of the origin, for which the arrays by task have a place
    cdef Ints starts  # decisions
    cdef Ranges* domains
    cdef readonly Flag has_cycles  # a task can delay one before it, by a maximal lag or a hold
    cdef readonly Flag only_makespan

    # The arrays below are the structure's columns. A lag, capacity, duration or the like is a slot.
    cdef Ints before, after, lags, binding
    cdef Groups precedences_out, precedences_in  # by task
    cdef Groups leaders, followers  # by task: those that a list must have before it, and after it

    cdef readonly Int resource_count, use_count
    cdef Ints capacities, setup_places, setups
    cdef Ints first_use  # of each resource, whose uses are consecutive
    cdef Ints resources, users, offsets, durations, usages
    cdef Groups uses  # by task

    cdef Flag has_holds
    cdef Ints releasers, overruns  # by use; its releaser is its user unless it is held
    cdef Groups released_uses  # by releaser

    cdef Int pair_count
    cdef Ints firsts, seconds, leads, trails, apart
    cdef Groups pairs  # by task: twice the pair's number, plus one if the task is its second

    cdef Groups choices  # by task: the decisions that bear on its durations, usages or lags
    cdef Int finisher_count
    cdef Ints finishers, tail_slots

    # What `refresh` works out from the engine's present values, by task:
    cdef Ints earliest, latest  # starts
    cdef Ints tails  # from its start to the makespan at least; -FAR if it does not count towards that
    cdef Int version  # counts the refreshes

    cdef void refresh(self) noexcept
    cdef Int makespan(self, Ints starts) noexcept
    cdef Int gap(self, Int use, Int next_use) noexcept
    cdef void read_starts(self, Ints starts) noexcept
    cdef void write_move(self, Move move, Ints starts) noexcept

    cdef inline Flag is_active(self, Int use) noexcept:
        return self.values[self.usages[use]] > 0 and self.values[self.durations[use]] > 0

    cdef inline Flag has_setups(self, Int resource) noexcept:
        return self.setup_places[resource] >= 0
