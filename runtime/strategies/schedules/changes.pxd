cimport cython

from fzncc.runtime.support.native cimport Flag, Int, Ints, Random
from fzncc.runtime.strategies.schedules.decoder cimport Decoder
from fzncc.runtime.strategies.schedules.specialist cimport Specialist
from fzncc.runtime.strategies.schedules.tasks cimport Tasks

cdef enum:  # what a change is about
    REORDER, SHIFT, CHOOSE, MEND, SUBJECTS

cdef enum:  # how the other tasks respond
    SLIDE_EARLY, SLIDE_LATE, GIVE_WAY, JUSTIFY, RESPONSES


@cython.final
cdef class Changes:
    cdef Specialist search  # a change is left in its `order` and `starts`
    cdef Tasks tasks
    cdef Random random
    cdef Int count
    cdef Ints present  # the starts to change
    cdef Int makespan  # of those
    cdef Ints early_order  # the tasks by those
    cdef Ints late_order
    cdef Flag has_late_order
    cdef Ints ideals  # of each task, the start that is best for the objective if the others stay
    cdef Ints limits

    # Of the change being made:
    cdef Int task  # the one that acts, or -1
    cdef Int start  # where it wants to, or ANY if it only changes its place in the list
    cdef Flag changed_modes

    cdef void take_present(self) noexcept
    cdef void find_ideals(self) noexcept
    cdef Int objective_at(self, Int task, Int start) noexcept
    cdef Flag make(self, Int subject, Int response) noexcept
    cdef void respond(self, Int response) noexcept
    cdef void choose(self) noexcept
    cdef void mend(self) noexcept
    cdef void prepare(self, Int response, Flag mirrored) noexcept
    cdef void reorder(self, Int task, Flag mirrored) noexcept
    cdef void relist(self, Int task, Int source, Int target, Flag mirrored) noexcept
    cdef Int wanted_start(self, Int task) noexcept
    cdef void shift(self, Int task, Int start, Flag mirrored) noexcept
    cdef Int step(self, Int most) noexcept
