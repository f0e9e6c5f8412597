cimport cython

from fzncc.backend.forms cimport Form, form_of, new_form, total_of
from fzncc.backend.program_tables cimport ProgramTables
from fzncc.ir.compiled cimport *


@cython.final
cdef class Values:
    cdef readonly ProgramTables tables
    cdef readonly dict[Var, Form] views
    cdef readonly dict[Var, Statement] definitions
    cdef readonly dict slots
    cdef dict depths, violations, arrays
    cdef object pair_tables

    cpdef define(self, Statement statement, tuple results)
    cpdef Form view(self, term)
    cpdef cython.py_int slot(self, term)
    cpdef Form form(self, Sum linear)
    cdef Form true_count(self, Literals literals)
    cdef Form compute(self, Statement statement)
    cdef Form shaped(self, shape, Form form)
    cdef Form is_zero(self, Form form)
