from fzncc.runtime.engine.engine cimport Move
from fzncc.runtime.invariants.invariant cimport Suggestion
from fzncc.runtime.portfolio.strategy cimport Strategy
from fzncc.runtime.strategies.general.chains cimport EjectionChains
from fzncc.runtime.strategies.general.focus cimport Focus
from fzncc.runtime.strategies.general.near_misses cimport NearMisses
from fzncc.runtime.strategies.general.prices cimport Prices
from fzncc.runtime.strategies.general.swaps cimport Swaps
from fzncc.runtime.support.bandit cimport Bandit
from fzncc.runtime.support.native cimport Flag, IndexSet, Int, Ints, Real

cdef enum:  # the forms of a move
    PLAIN_MOVE, SWAP, CHAIN, FORM_COUNT


# A kind of move is an arm of the bandit. The first kinds are the forms, for a random decision. The forms then come
# once more, focused: for a decision that bears on a violated penalty.
cdef inline Int form_of(Int kind) noexcept:
    return kind % FORM_COUNT


cdef inline Flag is_focused(Int kind) noexcept:
    return kind >= FORM_COUNT


cdef class WeightedSearch(Strategy):
    cdef Prices prices
    cdef Focus focus
    cdef Swaps swaps
    cdef NearMisses near_misses
    cdef EjectionChains chains
    cdef Bandit move_kinds
    cdef Move move
    cdef Ints own_decisions  # its assignment, between turns
    cdef Int objective_to_beat
    cdef Flag is_prepared
    cdef Flag uses_weights  # this and the next three are the parameters of `--set`
    cdef Flag uses_jumps
    cdef Flag uses_guide
    cdef Flag uses_focus

    cdef int prepare(self) except -1
    cdef void search(self, Flag is_first_turn) noexcept
    cdef void retarget(self) noexcept
    cdef Int draw_penalty(self) noexcept
    cdef Int draw_goal(self) noexcept
    cdef Suggestion draw_suggestion(self, Int kind, Int penalty) noexcept
    cdef Flag propose(self, Int kind, Suggestion wanted) noexcept
    cdef Real attempt(self, Int kind, Real good_enough) noexcept
    cdef void keep(self, Move move, Flag improves) noexcept
    cdef Int raise_violated_weights(self, Int sample_size) noexcept
    cdef Int raise_among(self, IndexSet penalties, Int sample_size) noexcept
    cdef void raise_weight(self, Int penalty) noexcept
