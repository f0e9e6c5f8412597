cimport cython

from fzncc.runtime.engine.engine cimport Move
from fzncc.runtime.support.native cimport Flag, IndexSet, Int, Ints, Real
from fzncc.runtime.strategies.classic.blame cimport VariableViolations
from fzncc.runtime.portfolio.walk cimport Walk


@cython.final
cdef class Generators:
    cdef Walk walk
    cdef VariableViolations violations
    cdef Ints tabu  # of each decision, the first iteration in which it is free again
    cdef Ints order  # all decisions
    cdef Ints booleans  # those with the values 0 and 1 that are in no implicit constraint
    cdef Int boolean_count
    cdef IndexSet scanned
    cdef Int last_probe  # of this query

    cdef Move candidate
    cdef Move best
    cdef Real best_change
    cdef Int ties

    cdef Flag query(self, Flag extended) noexcept
    cdef void scan_all(self) noexcept
    cdef void scan_most_violated(self) noexcept
    cdef void scan(self, Int decision) noexcept
    cdef Flag is_scanned_swap(self) noexcept
    cdef void swap_booleans(self) noexcept
    cdef Int most_violated(self, Ints decisions, Int count) noexcept
    cdef void consider(self) noexcept

    cdef inline Flag is_free(self, Int decision) noexcept:
        return self.tabu[decision] <= self.walk.iterations

    cdef inline Flag may_probe(self) noexcept:
        return self.walk.probes < self.last_probe and self.walk.running()
