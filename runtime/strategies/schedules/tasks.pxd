cimport cython

from fzncc.runtime.engine.engine cimport Engine, Move
from fzncc.runtime.support.native cimport Flag, Int, Ints, Memory
from fzncc.runtime.support.ranges cimport Ranges

cdef extern from *:
    const Int FAR "(1LL << 56)"  # later than any time, and still safe to add to

cdef struct Rows:  # items grouped by a key: those of key `k` are `items[first[k]]` up to `items[first[k + 1]]`
    Ints first
    Ints items


@cython.final
cdef class Tasks:
    cdef readonly object tables
    cdef Engine engine
    cdef Memory memory
    cdef Ints values
    cdef readonly Int count  # also the number of the origin, which the arrays below have a place for
    cdef Ints starts  # decisions
    cdef Ranges* domains
    cdef readonly Flag has_cycles  # a task can delay one before it, by a maximal lag or a hold
    cdef readonly Flag only_makespan

    # From here on, a lag, capacity, duration or the like is a slot.
    cdef Ints before, after, lags, binding
    cdef Rows arcs_out, arcs_in
    cdef Ints leaders, followers  # rows of a task's tasks that a list has before it, or after it
    cdef Ints first_leader, first_follower

    cdef readonly Int resource_count, use_count
    cdef Ints capacities, setup_places, setups, first_use
    cdef Ints resources, users, offsets, durations, usages
    cdef Rows uses
    cdef Flag has_holds
    cdef Ints releasers, overruns  # of each use; its releaser is its user unless it is held
    cdef Rows releases  # the uses by their releasers

    cdef Int pair_count
    cdef Ints firsts, seconds, leads, trails, apart
    cdef Rows pairs  # twice the pair's number, plus one for its second task

    cdef Rows choices  # the slots of the decisions that bear on each task
    cdef Int finisher_count
    cdef Ints finishers, tail_slots

    # What `read` works out from the engine's present values.
    cdef Int version
    cdef Ints earliest, latest
    cdef Ints tails  # -FAR for a task that does not count towards the makespan

    cdef void read(self) noexcept
    cdef Int makespan(self, Ints starts) noexcept
    cdef Int gap(self, Int use, Int next_use) noexcept
    cdef void present_starts(self, Ints starts) noexcept
    cdef void fill(self, Move move, Ints starts) noexcept

    cdef inline Flag is_active(self, Int use) noexcept:
        return self.values[self.usages[use]] > 0 and self.values[self.durations[use]] > 0


cdef Rows rows_by(object keys, Int key_count, Memory memory) except *
