cimport cython

from fzncc.runtime.support.native cimport Flag, Int, Ints
from fzncc.runtime.strategies.schedules.tasks cimport Tasks

cdef struct Link:
    Int task  # at its other end
    Int lag
    Int use  # the use of its own task, if the link is one on a machine, or else -1

cdef struct Links:  # the precedences of a task, and after them its neighbours on the machines
    Link* first
    Link* on_machines
    Link* end


@cython.final
cdef class DisjunctiveGraph:
    cdef Tasks tasks
    cdef Int count
    cdef Ints previous  # of each use on its machine, or -1
    cdef Ints next
    cdef Ints is_sequenced  # whether a use is in its machine's sequence
    cdef Ints first_on_machine  # the first use of each machine, or -1
    cdef Links* inward  # by task
    cdef Links* outward
    cdef Ints order  # topological
    cdef Ints ranks  # of each task in `order`
    cdef Ints heads  # earliest starts
    cdef Ints tails  # from a task's start to the makespan
    cdef Ints least_lags  # of each task: its duration on a machine, by which it delays what follows it
    cdef Int makespan
    cdef Int first_stale, last_stale  # heads are wrong from the one rank on, and tails up to the other
    cdef Ints marks  # scratch space of `reorder`
    cdef Ints deferred

    cdef Links* make_links(self, Ints first_arcs) except NULL
    cdef void build(self, Ints order) noexcept
    cdef void link_precedences(self, Int task) noexcept
    cdef void link_machines(self, Int task) noexcept
    cdef void splice(self, Int use, Int after) noexcept
    cdef void relink(self, Int use) noexcept
    cdef void detach(self, Int use) noexcept
    cdef void attach(self, Int use, Int after) noexcept
    cdef Flag move(self, Int use, Int after) noexcept
    cdef Flag insert(self, Int use, Int after) noexcept
    cdef Flag reorder(self, Int first, Int second) noexcept
    cdef void update(self) noexcept
    cdef Int head_without(self, Int task, Int use) noexcept
    cdef Int tail_without(self, Int task, Int use) noexcept
