from fzncc.runtime.engine.engine cimport Move
from fzncc.runtime.support.native cimport Flag, IndexSet, Int, Ints, Real
from fzncc.runtime.strategies.general.weighted cimport Weighted

cdef enum:  # styles
    BREAKOUT, SEESAW, UNWEIGHTED, STYLES

cdef enum:
    TABLE_SIZE = 16384


cdef inline Int cell_of(Int decision, Int value) noexcept:
    # Each decision's values stand in a row, from a scattered place on.
    return <Int>(((<size_t>decision * 0x9E3779B97F4A7C15ULL >> 40) + <size_t>value) % TABLE_SIZE)


cdef class Tabu(Weighted):
    cdef Move chosen
    cdef Flag has_chosen
    cdef Real least_rise
    cdef Int oldest  # when the chosen move's first decision last changed
    cdef Flag by_ratio  # a move's rise is that of the constraints for each unit that the objective falls
    cdef Int now
    cdef Ints forbidden_until  # by the cell of a decision and a value that it left
    cdef Ints changed_at
    cdef Int style
    cdef Int proven_style  # the last to find a better solution
    cdef Int epochs
    cdef Int patience  # the work that a style may spend without progress
    cdef Int idle
    cdef Int fewest_violated
    cdef Int known_version  # of the best solution

    cdef void begin(self) noexcept
    cdef Int trust(self) noexcept
    cdef void next_style(self) noexcept
    cdef void break_out(self) noexcept
    cdef void surcharge_part(self) noexcept
    cdef void seesaw(self) noexcept
    cdef Flag lower_objective(self) noexcept
    cdef void consult(self, Int penalty) noexcept
    cdef void choose(self, Int penalty) noexcept
    cdef void make(self) noexcept
    cdef void raise_among(self, IndexSet penalties) noexcept
    cdef void raise_weight(self, Int penalty) noexcept
    cdef void refresh(self) noexcept

    cdef inline Flag is_tabu(self, Int decision, Int value) noexcept:
        return self.forbidden_until[cell_of(decision, value)] > self.now

    cdef inline Flag is_better(self, Real rise, Int decision) noexcept:
        # Of equal moves, that of the decision which has stood still the longest.
        if not self.has_chosen or rise < self.least_rise - 1e-9:
            return True
        return rise < self.least_rise + 1e-9 and self.changed_at[decision] < self.oldest

    cdef inline void prefer(self, Real rise, Int decision) noexcept:
        self.has_chosen, self.least_rise, self.oldest = True, rise, self.changed_at[decision]
