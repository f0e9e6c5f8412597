# A literal says that a view is above a value. It is one word, the value over the view, so none is ever allocated.
# A view is a variable or its negation: an upper bound is a lower bound of the opposite view.

from fzncc.runtime.support.native cimport Int

cdef enum:
    VIEW_BITS = 24
    VIEW_MASK = 16777215
    ONE = 16777216  # added to a literal, raises its bound by one
    ALWAYS = -16777216  # on variable 0, which is 0
    NEVER = 1


cdef inline Int at_least(Int view, Int bound) noexcept:
    return (bound - 1) * ONE + view


cdef inline Int at_most(Int view, Int bound) noexcept:
    return at_least(view ^ 1, -bound)


cdef inline Int negated(Int literal) noexcept:
    return literal ^ (ALWAYS + NEVER)


cdef inline Int view_of(Int literal) noexcept:
    return literal & VIEW_MASK


cdef inline Int bound_of(Int literal) noexcept:
    return (literal >> VIEW_BITS) + 1
