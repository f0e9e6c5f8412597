cimport cython

from fzncc.runtime.portfolio.walk cimport Walk
from fzncc.runtime.strategies.exact.context cimport Context
from fzncc.runtime.strategies.exact.lcg.brancher cimport Brancher
from fzncc.runtime.strategies.exact.lcg.solver cimport Solver
from fzncc.runtime.strategies.exact.lns.fragments cimport Fragments
from fzncc.runtime.support.native cimport Flag, Int, Ints, Random, Real

cdef enum Aim:  # what a fragment is searched for
    BETTER
    AS_GOOD  # another solution, to move along a plateau
    WORSE  # a kick out of a local optimum


cdef struct Order:  # as `problem.Order`, with variables in place of views
    Int literal
    Int first_x
    Int first_y
    Int second_x
    Int second_y


@cython.final
cdef class NeighbourhoodSearch:
    cdef Context context
    cdef Solver solver
    cdef Walk walk
    cdef Random random
    cdef Brancher brancher
    cdef Fragments fragments
    cdef Order* orders
    cdef Int order_count
    cdef Ints current  # of each variable, in the solution that is being improved
    cdef Int objective  # of that solution
    cdef Int version  # of the walk's best solution, when that was last taken over
    cdef Ints scattered  # phases that lead away from the current solution
    cdef Real usual_gain  # of the fragments that lately improved the objective

    # Counted in fragments.
    cdef Int since_change  # of the current objective
    cdef Int since_best  # since the best solution was improved
    cdef Int failed_kicks  # in a row

    # Of the present fragment.
    cdef Aim aim
    cdef Flag found_best
    cdef Int margin  # by which the next solution must be better
    cdef Int objective_before
    cdef Int work_before

    cdef void begin(self) noexcept
    cdef void advance(self, Int deadline) noexcept
