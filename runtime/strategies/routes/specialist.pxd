from fzncc.runtime.portfolio.strategy cimport Strategy
from fzncc.runtime.strategies.general.mending cimport Mender
from fzncc.runtime.strategies.routes.arrangements cimport Arrangements
from fzncc.runtime.strategies.routes.layout cimport Layout
from fzncc.runtime.support.native cimport Flag, Int, Ints, Real


cdef class RouteSpecialist(Strategy):
    # As in `RouteProblem`:
    cdef Int size
    cdef Ints costs
    cdef Int cost_scale
    cdef Int forbidden_cost
    cdef Real typical_change
    cdef Ints objective_costs
    cdef Ints releases
    cdef Int release_count

    cdef Layout layout
    cdef Mender mender
    cdef Arrangements arrangements
    cdef Int arrangement  # the one that tours are handed over in
    cdef Ints arranged  # `successors` in that
    cdef Ints arrangement_faults  # by arrangement: the constraints that it has broken in all trials
    cdef Int refusals  # of tours that are feasible in the tables

    cdef Ints successors  # the tour to hand over, or the one that was read
    cdef Int fares  # what that tour's vehicles add to the objective
    cdef Ints assignment  # all decisions, as they are handed over
    cdef Int doubt  # how many more tours the engine must agree on before the tables are trusted again
    cdef Int unexplained  # the objective minus the tables' part of it, for the last tour that the walk took
    cdef Flag knows_offset
    cdef Int offset  # the same for the last solution; it is a constant if the tables have the whole objective
    cdef Flag has_peaks  # then the first limit asks for an objective of at most `target`, and the costs only guide
    cdef Int target
    cdef Int fruitless_cycles  # in a row
    cdef Int seen_version  # of the best solution, when the last cycle ended

    cdef void begin_turn(self) noexcept
    cdef Flag begin_from_best(self) noexcept
    cdef void keep_other_decisions(self) noexcept
    cdef Flag hand_over(self) noexcept
    cdef void try_arrangements(self) noexcept
    cdef Flag would_improve(self, Int cost) noexcept
    cdef Flag submit(self, Flag is_feasible) noexcept
    cdef Int objective_beyond_tables(self) noexcept
