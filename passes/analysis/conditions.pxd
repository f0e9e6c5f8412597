cimport cython

from fzncc.ir.compiled cimport *
from fzncc.passes.analysis.affine cimport AffineForms


@cython.final
cdef class Conditions:
    cdef readonly AffineForms affine
    cdef readonly dict meanings, functions
    cdef dict _if_true, _if_false, _multiples, _subjects

    cpdef of(self, literal)
    cpdef as_multiple(self, Var var)
