cimport cython

from fzncc.runtime.engine.engine cimport Engine, Move
from fzncc.runtime.portfolio.walk cimport Walk
from fzncc.runtime.strategies.general.focus cimport Focus
from fzncc.runtime.support.native cimport Flag, IndexSet, Int, Real, Stack


@cython.final
cdef class EjectionChains:
    cdef Walk walk
    cdef Engine engine
    cdef Focus focus
    cdef Move step  # the repair that is being probed
    cdef Move best_step
    cdef Stack broken  # the constraints that the chain has worsened, the latest on top
    cdef Stack violations_before  # of each of those
    cdef IndexSet changed  # the decisions in the chain
    cdef IndexSet disturbed  # their neighbourhoods

    cdef Real attempt(self, Move move, Real good_enough) noexcept
    cdef void extend(self, Move move) noexcept
    cdef void note_effects(self, Move step, Int mark) noexcept
    cdef Int next_broken(self) noexcept
    cdef Flag find_repair(self, Int penalty, Move move) noexcept
    cdef Flag propose(self, Int decision, Int value) noexcept
