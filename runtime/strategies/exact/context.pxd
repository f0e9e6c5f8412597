cimport cython

from fzncc.runtime.strategies.exact.solver cimport Solver
from fzncc.runtime.strategies.exact.store cimport Store
from fzncc.runtime.support.native cimport Flag, Int, Ints, Memory
from fzncc.runtime.portfolio.walk cimport Walk

cdef extern from *:
    const Int WIDEST_MARGIN "(1LL << 36)"  # of the objective; keeps a literal within its word


@cython.final
cdef class Context:
    cdef Walk walk
    cdef readonly object tables
    cdef Solver solver
    cdef Store store
    cdef Memory memory
    cdef Flag can_prove
    cdef Ints bases  # pairs of a decision and a variable
    cdef Int base_count
    cdef Int objective  # a view, or -1
    cdef Int count  # of variables
    cdef Ints decisions  # their variables
    cdef Ints assignment  # of the decisions, for the walk
    cdef Ints preferred  # of each variable

    cdef Ints solution  # of each variable: a solution that is as good as the walk's best
    cdef Int version  # of the walk's best when that was last so

    cdef Flag submit(self) noexcept
    cdef void read_solution(self, Ints values) noexcept
    cdef void confine(self, Int variable, Int low, Int high) noexcept
    cdef Int better_than(self, Int objective, Int margin) noexcept
