from fzncc.runtime.portfolio.strategy cimport Strategy
from fzncc.runtime.support.native cimport Flag, Int, Ints, Real


cdef class RouteSpecialist(Strategy):
    # As in `RouteProblem`:
    cdef Int size
    cdef Ints costs
    cdef Int cost_scale
    cdef Int forbidden_cost
    cdef Real typical_change
    cdef Ints objective_costs
    cdef Ints slots
    cdef Int slot_count
    cdef Ints node_values
    cdef Flag is_sequence
    cdef Ints releases
    cdef Int release_count

    cdef Ints nodes_by_value  # counted from `least_value`
    cdef Int least_value
    cdef Ints domain_starts
    cdef Ints domain_ranges

    cdef Ints successors  # the tour to hand over, or the one that was read
    cdef Ints assignment  # all decisions, as they are handed over
    cdef Flag is_contradicted  # the engine has disagreed with what the tables say of a tour
    cdef Flag knows_offset
    cdef Int offset  # the objective minus the arcs' part of it
    cdef Flag has_peaks  # then the first limit asks for an objective of at most `target`, and the costs only guide
    cdef Int target
    cdef Int fruitless_cycles  # in a row
    cdef Int seen_version  # of the best solution, when the last cycle ended

    cdef void begin_turn(self) noexcept
    cdef void count_cycle(self) noexcept
    cdef void read_tour(self, Ints decisions) noexcept
    cdef Flag hand_over(self) noexcept
    cdef Flag would_improve(self, Int cost) noexcept
    cdef void submit(self, Flag is_feasible) noexcept
