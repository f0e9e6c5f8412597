cimport cython

from fzncc.backend.forms cimport Form


@cython.final
cdef class SumRows:
    cdef readonly list starts, slots, coefficients, constants, shapes, lines

    cpdef add(self, shape, Form form, cython.py_int line)


cdef tuple shaped_bounds(shape, tuple total)


@cython.final
cdef class ProgramTables:
    cdef readonly list low, high, levels, sum_slots, invariants
    cdef readonly SumRows sums, penalties
    cdef readonly dict constants, literals
    cdef public object line

    cpdef cython.py_int slot(self, cython.py_int low, cython.py_int high, cython.py_int level=*)
    cpdef cython.py_int constant(self, cython.py_int value)
    cpdef cython.py_int level_above(self, list slots)
    cpdef tuple bounds(self, Form form)
    cpdef cython.py_int sum(self, shape, Form form)
    cpdef cython.py_int literal(self, cython.py_int source, cython.py_int value)
    cpdef penalise(self, shape, Form form)
