# Variable v has the views 2v (itself) and 2v + 1 (its negation).
# The literal `view >= bound` is one word, with `bound - 1` above the view's bits. So none is ever allocated,
# of two literals on one view the greater word is the stronger, and one exclusive or negates a literal.

from fzncc.runtime.support.native cimport Int

cdef enum:
    VIEW_BITS = 24
    VIEW_MASK = 16777215
    ONE = 16777216  # added to a literal, it raises the bound by one
    ALWAYS = -16777216  # variable 0, which is the constant 0, is at least 0
    NEVER = 1  # and its negation is at least 1


cdef inline Int view_for(Int variable) noexcept:
    return 2 * variable


cdef inline Int variable_of(Int view) noexcept:
    return view >> 1


cdef inline Int opposite(Int view) noexcept:
    return view ^ 1


cdef inline bint is_negation(Int view) noexcept:
    return view & 1


cdef inline Int at_least(Int view, Int bound) noexcept:
    return (bound - 1) * ONE + view


cdef inline Int at_most(Int view, Int bound) noexcept:
    return at_least(opposite(view), -bound)


cdef inline Int negated(Int literal) noexcept:
    return literal ^ (ALWAYS + NEVER)


cdef inline Int view_of(Int literal) noexcept:
    return literal & VIEW_MASK


cdef inline Int bound_of(Int literal) noexcept:
    return (literal >> VIEW_BITS) + 1
