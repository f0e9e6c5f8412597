cimport cython

from fzncc.runtime.engine.engine cimport Engine, Move
from fzncc.runtime.strategies.general.focus cimport Focus
from fzncc.runtime.support.native cimport Flag, IndexSet, Int, Ints, Random, Real, Stack
from fzncc.runtime.portfolio.walk cimport Walk


@cython.final
cdef class Swaps:
    cdef Walk walk
    cdef Random random
    cdef Ints values
    cdef Ints order  # the decisions outside the implicit constraints, like ones together
    cdef Ints places  # of each decision in `order`, or -1 if it has no like
    cdef Ints class_starts  # of each decision: where its likes stand in `order`
    cdef Ints class_ends
    cdef Flag exist

    cdef Flag propose(self, Move move, Int decision, Int wanted) noexcept
    cdef Int draw_like(self, Int decision) noexcept


@cython.final
cdef class Chains:
    cdef Walk walk
    cdef Engine engine
    cdef Focus focus
    cdef Move step
    cdef Move best_step
    cdef Stack broken  # pairs of a penalty and its violation before the chain worsened it
    cdef IndexSet changed  # decisions
    cdef IndexSet disturbed  # implicit constraints

    cdef Real attempt(self, Move move, Real good_enough) noexcept
    cdef void note(self, Move step, Int mark) noexcept
    cdef Int next_broken(self) noexcept
    cdef Flag find_repair(self, Int penalty, Move move) noexcept
    cdef Flag propose(self, Int decision, Int value) noexcept
