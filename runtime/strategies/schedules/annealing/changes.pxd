cimport cython

from fzncc.runtime.strategies.schedules.specialist cimport ScheduleSpecialist
from fzncc.runtime.strategies.schedules.tasks cimport Tasks
from fzncc.runtime.support.native cimport Flag, Int, Ints, Random

cdef enum:  # the actions
    REORDER  # a task takes another place in the list
    SHIFT  # a task takes another start
    CHANGE_MODE
    REPAIR  # whatever a violated constraint asks for
    ACTION_COUNT

cdef enum:  # how the other tasks respond
    SLIDE_EARLY  # each starts as early as it can, but not before its ideal start
    SLIDE_LATE  # likewise, as late
    GIVE_WAY  # each stays, unless it is pushed
    JUSTIFY  # they slide early, and the schedule is then justified
    RESPONSE_COUNT


@cython.final
cdef class Changes:
    cdef ScheduleSpecialist search  # a change is left in its `order` and `starts`
    cdef Tasks tasks
    cdef Random random
    cdef Int count
    cdef Ints ideal_starts  # the best for the objective if the other tasks stay; -FAR for as early as possible

    # The schedule to change:
    cdef Ints present
    cdef Int makespan
    cdef Ints forward_order  # the tasks by their beginnings
    cdef Ints backward_order  # by their ends, the last first
    cdef Flag has_backward_order

    # The change being made:
    cdef Int task  # the one that acts, or -1
    cdef Int new_start  # that it wants, or ANY if it only changes its place in the list
    cdef Flag changed_modes
    cdef Flag is_backward  # the schedule is generated from its end
    cdef Ints limits  # no task starts before its limit, or after it if `is_backward`

    cdef void read_present(self) noexcept
    cdef void find_ideal_starts(self) noexcept
    cdef Int objective_at(self, Int task, Int start) noexcept
    cdef Flag make(self, Int action, Int response) noexcept
    cdef void change_mode(self) noexcept
    cdef void repair(self) noexcept
    cdef Int draw_start(self, Int task) noexcept
    cdef void respond(self, Int response) noexcept
    cdef void prepare_list(self, Int response) noexcept
    cdef void reorder(self, Int task) noexcept
    cdef void relist(self, Int task, Int source, Int target) noexcept
    cdef void shift(self, Int task, Int start) noexcept
    cdef Int draw_step(self, Int most) noexcept
