from fzncc.runtime.strategies.general.compound cimport Chains, Swaps
from fzncc.runtime.engine.engine cimport Move
from fzncc.runtime.strategies.general.focus cimport Focus
from fzncc.runtime.invariants.invariant cimport Suggestion
from fzncc.runtime.strategies.general.jump cimport Jump
from fzncc.runtime.support.bandit cimport Bandit
from fzncc.runtime.support.native cimport Flag, Int, Ints, Real
from fzncc.runtime.strategies.general.prices cimport Prices
from fzncc.runtime.portfolio.strategy cimport Strategy

cdef enum:  # kinds of move; each of the first three has a focused twin, so many further on
    PLAIN_MOVE = 0
    SWAP = 1
    CHAIN = 2
    FOCUSED = 3


cdef class Weighted(Strategy):
    cdef Prices prices
    cdef Focus focus
    cdef Jump jump
    cdef Swaps swaps
    cdef Chains chains
    cdef Bandit move_kinds
    cdef Move move
    cdef Ints own  # its assignment, between turns
    cdef Int aim  # the objective to beat
    cdef Flag started
    cdef Flag uses_weights
    cdef Flag uses_jumps
    cdef Flag uses_guide
    cdef Flag uses_focus

    cdef int prepare(self) except -1
    cdef void search(self) noexcept
    cdef void retarget(self) noexcept
    cdef Int draw_penalty(self) noexcept
    cdef Int draw_goal(self) noexcept
    cdef Suggestion draw_suggestion(self, Int kind, Int penalty) noexcept
    cdef Flag propose(self, Int kind, Suggestion wanted) noexcept
    cdef Real attempt(self, Int kind, Real good_enough) noexcept
    cdef void keep(self, Move move, Flag improves) noexcept
