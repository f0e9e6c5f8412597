cimport cython

from fzncc.ir.domain cimport Domain


@cython.final
@cython.no_gc
cdef class Var:
    cdef public str name
    cdef public object type, interval
    cdef public Domain domain
    cdef public bint introduced


@cython.final
@cython.no_gc
cdef class Sum:
    cdef readonly tuple coefficients
    cdef readonly tuple[Var, ...] variables
    cdef readonly object constant

    cpdef Sum scaled(self, cython.py_int factor)
    cpdef Sum shifted(self, cython.py_int offset)
    cpdef cython.py_int coefficient_of(self, Var var)
    cpdef Sum without(self, Var var)
    cpdef tuple bounds(self)


@cython.final
@cython.no_gc
cdef class Literals:
    cdef readonly tuple positive, negative


cpdef Domain domain_of(term)
cpdef tuple bounds_of(term)
cpdef tuple variables_among(tuple terms)
cpdef Sum sum_of(coefficients, terms, cython.py_int constant)
cdef Sum new_sum(tuple coefficients, tuple variables, cython.py_int constant)
cpdef bint are_distinct_variables(tuple terms) except -1
