from fzncc.runtime.engine.engine cimport Move
from fzncc.runtime.strategies.general.weighted cimport WeightedSearch
from fzncc.runtime.support.native cimport Flag, Int, Ints, Real

cdef enum:  # the styles, in the order in which they take over
    BREAKOUT, OSCILLATION, UNWEIGHTED, STYLE_COUNT

cdef enum:
    TABLE_SIZE = 16384  # cells of a hashed table of moves: it fits the cache, and a collision only skips a move


cdef inline Int cell_of(Int decision, Int value) noexcept:
    # Each decision's values stand in a row, from a place that Fibonacci hashing gives.
    return <Int>(((<size_t>decision * 0x9E3779B97F4A7C15ULL >> 40) + <size_t>value) % TABLE_SIZE)


cdef inline Real rounding() noexcept:
    # Two rises that differ by less are equal: they are sums of floats, taken in different orders.
    return 1e-9


cdef class TabuSearch(WeightedSearch):
    cdef Int iteration
    cdef Ints forbidden_until  # an iteration, by the cell of a decision and a value that it left
    cdef Ints changed_at  # of each decision, the last iteration that changed it

    cdef Move chosen  # the best move so far of this iteration
    cdef Flag has_chosen
    cdef Real chosen_rise
    cdef Int chosen_changed_at  # of its first decision
    cdef Flag by_ratio  # a move's rise is that of the constraints, for each unit by which the objective falls

    cdef Int style
    cdef Int successful_style  # the last to find a better solution
    cdef Int style_changes
    cdef Int patience  # the work that a style may spend without progress
    cdef Int idle_work  # since the last progress
    cdef Int fewest_violated  # under this style, while there is no solution
    cdef Int known_version  # of the best solution

    cdef void begin(self) noexcept
    cdef void review_progress(self) noexcept
    cdef Int patience_factor(self) noexcept
    cdef void next_style(self) noexcept
    cdef void breakout_step(self) noexcept
    cdef void surcharge_part(self) noexcept
    cdef void oscillation_step(self) noexcept
    cdef void unweighted_step(self) noexcept
    cdef Flag lower_objective(self) noexcept
    cdef Flag find_move(self, Int penalty) noexcept
    cdef void consider_moves(self, Int penalty) noexcept
    cdef void make_chosen(self) noexcept
    cdef void refresh(self) noexcept

    cdef inline Flag is_tabu(self, Int decision, Int value) noexcept:
        return self.forbidden_until[cell_of(decision, value)] > self.iteration

    cdef inline Flag beats_chosen(self, Real rise, Int decision) noexcept:
        # Of equal moves, that of the decision which has stood still the longest wins.
        if not self.has_chosen or rise < self.chosen_rise - rounding():
            return True
        return rise < self.chosen_rise + rounding() and self.changed_at[decision] < self.chosen_changed_at

    cdef inline void note_chosen(self, Real rise, Int decision) noexcept:
        # The caller fills `chosen`.
        self.has_chosen = True
        self.chosen_rise = rise
        self.chosen_changed_at = self.changed_at[decision]
