from fzncc.runtime.support.native cimport Flag, Int, Ints, Real
from fzncc.runtime.portfolio.strategy cimport Strategy


cdef class RouteSearch(Strategy):
    cdef Int size
    cdef Ints guide  # by tail and head
    cdef Int forbidden
    cdef Int weight  # of the guide, for one unit of the objective
    cdef Real typical_change
    cdef Ints after  # the tour to hand over, or the one that was read
    cdef Flag is_mistaken  # the engine has contradicted what the structure says of a tour

    cdef Ints costs
    cdef Ints slots
    cdef Int slot_count
    cdef Ints node_values
    cdef Ints nodes_by_value
    cdef Int least_value
    cdef Flag is_sequence
    cdef Ints releases
    cdef Int release_count
    cdef Ints domain_starts
    cdef Ints domain_ends
    cdef Ints assignment
    cdef Flag is_calibrated
    cdef Flag has_peaks  # then the limits ask for an objective of at most `target`, and the costs are not the objective
    cdef Int target
    cdef Int fruitless_cycles
    cdef Int seen_version  # of the best solution, when the last cycle ended
    cdef Int offset  # of the objective from the costs

    cdef void begin_turn(self) noexcept
    cdef void count_cycle(self) noexcept
    cdef void read_tour(self, Ints decisions) noexcept
    cdef Flag hand_over(self) noexcept
    cdef Flag would_improve(self, Int guide_total) noexcept
    cdef void submit(self, Flag is_feasible) noexcept
