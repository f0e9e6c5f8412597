cimport cython

from fzncc.runtime.strategies.exact.store cimport List, Store
from fzncc.runtime.support.native cimport Flag, Int, Ints, Stack

cdef enum:  # the words of a clause
    SIZE
    GLUE  # the levels that it spanned when it was learnt; 0 if it must never be forgotten
    LAST_USE  # in conflicts
    CURSOR  # where the last search for a literal to watch ended
    LITERALS


@cython.final
cdef class Clauses:
    cdef Store store
    cdef Stack arena
    cdef Int first_learnt  # in the arena
    cdef Stack swept

    cdef Int add(self, Ints literals, Int size, Int glue, Int now) noexcept
    cdef void add_short(self, Int first, Int second, Int third) noexcept
    cdef void attach(self, Int clause) noexcept
    cdef void detach_from(self, Int first) noexcept
    cdef void forget(self, Int now, Int patience) noexcept
    cdef Flag propagate(self, Int view, Int old, Int new) noexcept
    cdef void explain(self, Int clause, Int view, Stack into) noexcept
