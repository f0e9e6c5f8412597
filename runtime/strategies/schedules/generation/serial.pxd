cimport cython

from fzncc.runtime.support.native cimport Flag, IndexSet, Int, Ints
from fzncc.runtime.strategies.schedules.generation.requirements cimport Claim, Requirements
from fzncc.runtime.strategies.schedules.tasks cimport Tasks
from fzncc.runtime.portfolio.walk cimport Walk


@cython.final
cdef class SerialGenerator:
    cdef Walk walk
    cdef Tasks tasks
    cdef Requirements requirements
    cdef Int sign  # -1 where time runs backwards; `bounds` and `times` are multiplied by it
    cdef Ints bounds  # no task is placed before its bound
    cdef Ints times  # of the tasks that are placed, and -FAR of the others
    cdef Ints positions  # of each task in the list
    cdef Int cursor  # all tasks before this position are placed
    cdef Int evictions_left
    cdef Int shortfall  # by how much windows and lags are missed
    cdef IndexSet raised  # tasks that are not placed, whose bounds rose and have yet to be passed on
    cdef Ints keys  # for sorting

    cdef Int generate(self, Ints order, Ints limits, Ints starts) noexcept
    cdef void begin(self, Ints order, Ints limits) noexcept
    cdef void place(self, Int task) noexcept
    cdef Int first_fit(self, Int task, Int time) noexcept
    cdef Int clear_of_gaps(self, Int task, Int time) noexcept
    cdef void occupy(self, Int task) noexcept
    cdef void vacate(self, Int task) noexcept
    cdef void spread_bounds(self) noexcept
    cdef void prolong_holds(self, Int releaser) noexcept
    cdef Int release_time(self, Claim* claim) noexcept
    cdef void push_successors(self, Int task, Int time) noexcept
    cdef void evict(self, Int task, Int missing) noexcept
    cdef void sort(self, Ints order, Ints starts) noexcept
