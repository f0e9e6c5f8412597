cimport cython

from fzncc.runtime.strategies.exact.lcg.brancher cimport Brancher
from fzncc.runtime.strategies.exact.lcg.network cimport Network
from fzncc.runtime.strategies.exact.lcg.store cimport Store
from fzncc.runtime.support.native cimport Flag, Int, Stack


@cython.final
cdef class Learner:
    cdef Network network
    cdef Store store
    cdef Brancher brancher
    cdef readonly Int conflicts

    # What `learn` gives.
    cdef Stack clause  # first the literal that it will imply, then one of the highest level among the rest
    cdef Int glue  # the number of decision levels in it
    cdef Int jump_level  # the lowest level on which it implies its first literal

    cdef Int level  # of the conflict
    cdef Int unresolved  # marked events of that level
    cdef Stack earlier  # marked events of lower levels
    cdef Stack visited  # events that minimisation has marked
    cdef Stack pending  # literals of explanations
    cdef Stack level_stamps  # a level is in the clause if its entry equals `stamp`
    cdef Int stamp

    cdef Flag learn(self) noexcept
