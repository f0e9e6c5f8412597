cimport cython

from fzncc.runtime.engine.engine cimport Engine
from fzncc.runtime.support.native cimport Flag, Int, Real, Reals, Stack


@cython.final
cdef class SideConstraints:
    cdef Engine engine
    cdef Reals weights  # by constraint; 0 for one that the tables may know
    cdef Stack of_candidate  # those that the last judged tour violates
    cdef Stack of_present  # and the present one
    cdef Reals candidate_sizes  # by constraint: how much each of those counts before its weight
    cdef Reals present_sizes

    cdef Real judge(self, Flag is_feasible) noexcept
    cdef void keep(self) noexcept
    cdef Real present(self) noexcept
    cdef void stress(self) noexcept
