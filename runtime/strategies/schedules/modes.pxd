cimport cython

from fzncc.runtime.engine.engine cimport Engine, Move
from fzncc.runtime.strategies.general.focus cimport Focus
from fzncc.runtime.support.native cimport Flag, IndexSet, Int, Ints, Real
from fzncc.runtime.strategies.schedules.tasks cimport Tasks
from fzncc.runtime.portfolio.walk cimport Walk


@cython.final
cdef class Modes:
    cdef Walk walk
    cdef Engine engine
    cdef Focus focus
    cdef Int count
    cdef Ints decisions  # all that are no starts
    cdef Ints tasks_of  # of each decision, the task that it starts, or -1
    cdef Ints timed  # of each penalty, whether it depends on a start
    cdef Move move
    cdef Move undoing  # the values before the last `change`
    cdef IndexSet touched  # the decisions in `undoing`
    cdef IndexSet excused  # the constraints that were violated before it
    cdef Real rise  # of the penalties, through it
    cdef Ints everything

    cdef Flag change(self, Int decision, Int value) noexcept
    cdef Flag step(self, Int decision, Int value) noexcept
    cdef Flag mend(self, Int penalty) noexcept
    cdef Int broken(self) noexcept
    cdef void revert(self) noexcept
    cdef Flag settle(self) noexcept
    cdef void save(self, Ints row) noexcept
    cdef void load(self, Ints row) noexcept

    cdef inline Int draw(self) noexcept:
        return self.decisions[self.walk.random.below(self.count)]
