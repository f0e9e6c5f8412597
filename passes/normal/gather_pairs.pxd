from fzncc.ir.compiled cimport *
from fzncc.passes.analysis.conditions cimport Conditions


cdef class _Boxes:
    cdef public list clauses, of_x, of_y


cdef _failing(Var flag, bint sign, known, Conditions conditions)
