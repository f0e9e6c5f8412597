cimport cython


@cython.final
@cython.no_gc
cdef class Form:
    cdef readonly list slots, coefficients
    cdef readonly object constant

    cpdef Form scaled(self, cython.py_int factor, cython.py_int offset=*)
    cpdef Form plus(self, Form other)
    cpdef bint is_one_slot(self) except -1


cpdef Form new_form(list slots, list coefficients, cython.py_int constant)
cpdef Form form_of(cython.py_int slot, cython.py_int coefficient=*)
cpdef Form total_of(list[Form] forms)
