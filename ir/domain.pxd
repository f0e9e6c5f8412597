cimport cython


@cython.final
@cython.no_gc
cdef class Domain:
    cdef readonly tuple ranges
    cdef readonly object low, high


cdef Domain of_ranges(tuple ranges)
cdef bint is_within(Domain inner, Domain outer) except -1
