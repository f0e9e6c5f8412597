cimport cython


@cython.final
cdef class AtomTable:
    cdef readonly object shape
    cdef Symbols symbols
    cdef AtomTable cells
    cdef readonly dict known

    cpdef value(self, expression)
    cpdef atom(self, atom)


@cython.final
cdef class Symbols:
    cdef dict _tables, _declared

    cpdef AtomTable table(self, object type, bint is_array, bint is_variable)
    cpdef define(self, str name, AtomTable table, value)
