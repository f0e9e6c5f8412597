cimport cython

from fzncc.runtime.strategies.exact.literals cimport at_least, negated, view_of
from fzncc.runtime.strategies.exact.store cimport Store
from fzncc.runtime.support.native cimport Flag, Int, Ints, Memory, Real, Reals

cdef enum:  # which variable to branch on
    MOST_ACTIVE
    MOST_ACTIVE_CHOICE  # wide domains gain no activity, since splitting them can go on for as long as they are wide
    IN_ORDER
    FEWEST_VALUES
    EARLIEST


@cython.final
cdef class Brancher:
    cdef Store store
    cdef Memory memory
    cdef Int rule
    cdef Ints phases  # of each variable, the value to go towards: `saved`, or a guide that stays as it is
    cdef Ints saved  # follows the bounds that backtracking takes away
    cdef Ints pivots  # of each variable, the lower bound that was last in a conflict, or whose negation was

    cdef Ints order  # all variables; the leading ones are those that a rule other than activity chooses from
    cdef Int leading
    cdef Int count
    cdef Ints unsettled  # those that the assumptions leave open, in order
    cdef Int unsettled_leading
    cdef Int unsettled_count
    cdef Ints ranks  # in `unsettled`
    cdef Int cursor  # all before it are fixed

    cdef Reals activities
    cdef Real increment
    cdef Ints heap
    cdef Ints places  # in the heap, or -1
    cdef Int heap_size

    cdef void gather(self) noexcept
    cdef void aim(self, Ints values) noexcept
    cdef void bump(self, Int literal) noexcept
    cdef void decay(self) noexcept
    cdef void release(self, Int first_event) noexcept
    cdef Int choose(self) noexcept
