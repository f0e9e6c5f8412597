cimport cython

from fzncc.runtime.strategies.exact.brancher cimport Brancher
from fzncc.runtime.strategies.exact.network cimport Network
from fzncc.runtime.strategies.exact.store cimport Store
from fzncc.runtime.support.native cimport Flag, Int, Stack


@cython.final
cdef class Learner:
    cdef Network network
    cdef Store store
    cdef Brancher brancher
    cdef readonly Int conflicts

    cdef Stack clause  # first the literal that it will imply, then one of the highest level of the rest
    cdef Int glue
    cdef Int jump_level

    cdef Int level  # of the conflict
    cdef Int unresolved  # marked events of that level
    cdef Stack earlier  # marked events of lower levels
    cdef Stack visited
    cdef Stack pending  # literals
    cdef Stack level_stamps
    cdef Int stamp

    cdef Flag learn(self) noexcept
