cimport cython

from fzncc.runtime.strategies.exact.lcg.store cimport Store
from fzncc.runtime.support.native cimport Flag, Int, Ints, Memory, Real, Reals

cdef enum:  # which variable to branch on
    MOST_ACTIVE  # the one that took part in most recent conflicts (VSIDS)
    MOST_ACTIVE_CHOICE  # the same, but a wide domain gains no activity, since splitting it can go on for long
    IN_ORDER
    FEWEST_VALUES  # first fail
    EARLIEST  # the least lower bound
    AS_ANNOTATED  # by the model's search annotations, which also choose the value

cdef enum:  # as `problem.VARIABLE_CHOICES`
    INPUT_ORDER, FIRST_FAIL, ANTI_FIRST_FAIL, SMALLEST, LARGEST, DOM_W_DEG

cdef enum:  # as `problem.VALUE_CHOICES`
    LEAST_VALUE, GREATEST_VALUE, LOWER_HALF, UPPER_HALF, MIDDLE_VALUE

cdef struct Branching:
    Int stage
    Int variable_choice
    Int value_choice
    Ints literals  # `x = value` for each of its values, or NULL
    Int literal_count


@cython.final
cdef class Brancher:
    cdef Store store
    cdef Memory memory
    cdef Int rule
    cdef Ints phases  # of each variable, the value to go towards: `saved`, or a guide that stays as it is
    cdef Ints saved  # phase saving: the values that backtracking last took away
    cdef Ints pivots  # of each variable, the value at which its domain was split in its last conflict

    cdef Ints order  # all variables
    cdef Int leading  # a rule other than activity chooses among so many first ones
    cdef Int count
    cdef Branching** branchings  # of each variable, or NULL if it is not annotated
    cdef Ints unsettled  # those that the assumptions leave open, in order
    cdef Int unsettled_leading
    cdef Int unsettled_count
    cdef Ints ranks  # of each variable, its place in `unsettled`
    cdef Int cursor  # in `unsettled`; all before it are fixed

    cdef Reals activities
    cdef Real increment
    cdef Ints heap  # of variables, the most active first
    cdef Ints places  # in the heap, or -1
    cdef Int heap_size

    cdef void collect_unsettled(self) noexcept
    cdef void set_phases(self, Ints values) noexcept
    cdef void bump(self, Int literal) noexcept
    cdef void decay(self) noexcept
    cdef void release(self, Int first_event) noexcept
    cdef Int choose(self) noexcept
