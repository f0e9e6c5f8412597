cimport cython

from fzncc.runtime.strategies.exact.lcg.solver cimport Solver
from fzncc.runtime.strategies.exact.lcg.store cimport Store
from fzncc.runtime.support.native cimport Flag, Int, Ints, Memory
from fzncc.runtime.portfolio.walk cimport Walk

cdef extern from *:
    const Int WIDEST_MARGIN "(1LL << 36)"  # by which an objective is asked to improve; it keeps a literal in its word

cdef struct RouteBase:  # a decision that is the least value of a node in an `along`
    Int decision
    Int variable  # the node's value


@cython.final
cdef class Context:
    cdef Walk walk
    cdef readonly object problem
    cdef Solver solver
    cdef Store store
    cdef Memory memory
    cdef Flag can_prove  # the network admits every solution of the program
    cdef RouteBase* bases
    cdef Int base_count
    cdef Int objective  # a view, or -1
    cdef Int variable_count
    cdef Ints decisions  # the variable of each
    cdef Ints assignment  # of the decisions, for the walk
    cdef Ints preferred  # of each variable, the value to try first

    cdef Ints solution  # of each variable: a solution that is as good as the walk's best
    cdef Int version  # of the walk's best solution, when that was last true

    cdef Flag submit(self) noexcept
    cdef void read_solution(self, Ints values) noexcept
    cdef void confine(self, Int variable, Int low, Int high) noexcept
    cdef Int better_than(self, Int objective, Int margin) noexcept
