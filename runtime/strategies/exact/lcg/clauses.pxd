cimport cython

from fzncc.runtime.strategies.exact.lcg.store cimport Store
from fzncc.runtime.support.native cimport Flag, Int, Ints, Stack

cdef enum:  # the words of a clause in the arena
    SIZE
    GLUE  # how many decision levels it spanned when it was learnt (its LBD); 0 if it must never be forgotten
    LAST_USE  # the number of the last conflict that it took part in
    CURSOR  # where the last search for a literal to watch ended
    LITERALS

cdef struct Watch:
    Int trigger  # the negation of the watched literal
    Int blocker  # another literal of the clause: while it holds, the clause need not be read
    Int rest  # the third literal of a short clause, or a reference to a clause in the arena

cdef enum:
    WATCH_WORDS = 3


@cython.final
cdef class Clauses:
    cdef Store store
    cdef Stack arena  # a clause is known by its place here
    cdef Int first_learnt
    cdef Stack swept

    cdef Int add(self, Ints literals, Int size, Int glue, Int now) noexcept
    cdef void add_short(self, Int first, Int second, Int third) noexcept
    cdef void attach(self, Int clause) noexcept
    cdef void detach_from(self, Int first) noexcept
    cdef void forget(self, Int now, Int patience) noexcept
    cdef Flag propagate(self, Int view, Int old, Int new) noexcept
    cdef void explain(self, Int clause, Int view, Stack into) noexcept
