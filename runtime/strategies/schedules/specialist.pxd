from fzncc.runtime.engine.engine cimport Move
from fzncc.runtime.support.native cimport Flag, Int, Ints, Real
from fzncc.runtime.strategies.general.mending cimport Mender
from fzncc.runtime.strategies.schedules.generation.serial cimport SerialGenerator
from fzncc.runtime.strategies.schedules.modes cimport Modes
from fzncc.runtime.strategies.schedules.tasks cimport Tasks
from fzncc.runtime.portfolio.strategy cimport Strategy


cdef class ScheduleSpecialist(Strategy):
    cdef Tasks tasks
    cdef Modes modes
    cdef Int count  # of tasks
    cdef SerialGenerator forward
    cdef SerialGenerator backward
    cdef Ints order  # the list that is being worked on
    cdef Ints starts  # and its schedule
    cdef Ints scratch  # two places for each task
    cdef Move move
    cdef Int seen_version  # of the walk's best solution
    cdef Int refusals  # schedules in a row that broke other constraints
    cdef Real full_share
    cdef Mender mender

    cdef Flag find_modes(self) noexcept
    cdef void list_by_time(self, Ints starts) noexcept
    cdef void list_by_number(self) noexcept
    cdef Int generate_early(self) noexcept
    cdef Int justify(self) noexcept
    cdef void list_by_urgency(self, Int noise_percent) noexcept
    cdef Flag submit(self) noexcept
