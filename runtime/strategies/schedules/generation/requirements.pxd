cimport cython

from fzncc.runtime.support.native cimport Flag, Int, Ints, Memory
from fzncc.runtime.strategies.schedules.generation.profile cimport Profile
from fzncc.runtime.strategies.schedules.tasks cimport Tasks

cdef struct Arc:  # a precedence
    Int task  # starts at least `lag` later
    Int lag

cdef struct Claim:  # on the resources of one profile
    Profile* profile
    Int offset  # from the task's start
    Int duration
    Int demand  # in the profile's lanes
    Int releaser  # it lasts at least until `overrun` after this task starts; or -1
    Int overrun
    Int length  # for which it is taken in the schedule being generated

cdef struct Gap:  # start at least `lead` before the task, or at least `trail` after it
    Int task
    Int lead
    Int trail

cdef struct Needs:  # of one task; each array ends where that of the next task begins
    Arc* arcs
    Claim* claims
    Gap* gaps


@cython.final
cdef class Requirements:
    cdef Tasks tasks
    cdef Ints values
    cdef Flag is_backward
    cdef Int version  # of `tasks`, when it was last refreshed
    cdef Needs* needs  # by task
    cdef Int size  # arcs, claims and gaps

    cdef Profile* profiles
    cdef Int profile_count
    cdef Ints capacities  # of each profile, packed
    cdef Ints resource_profiles  # as in `Lanes`
    cdef Ints shifts

    cdef void refresh(self) noexcept
    cdef Arc* write_arcs(self, Int task, Arc* arc) noexcept
    cdef Claim* write_claims(self, Int task, Claim* first) noexcept
    cdef void write_times(self, Int use, Claim* claim) noexcept
    cdef Gap* write_pairs(self, Int task, Gap* gap) noexcept
    cdef Gap* write_setups(self, Int task, Gap* gap) noexcept
    cdef Gap* write_gap(self, Gap* gap, Int other, Int lead, Int trail) noexcept
