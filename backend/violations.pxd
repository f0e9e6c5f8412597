cimport cython

from fzncc.backend.forms cimport Form, form_of, total_of
from fzncc.backend.program_tables cimport ProgramTables
from fzncc.backend.values cimport Values
from fzncc.ir.compiled cimport *


cdef list wishes_of(Literals literals, bint wanted)
cdef Form falsity(Form truth, bint wanted)


@cython.final
cdef class Violations:
    cdef readonly Values values
    cdef readonly ProgramTables tables
    cdef tuple graded, lacks, distances

    cpdef require(self, Statement predicate, bint wanted)
    cdef tuple measure(self, Statement predicate, bint wanted)
    cpdef Form any_of(self, list wishes)
    cdef Form lack(self, term, bint wanted)
    cpdef Form distance(self, term, bint wanted)
    cpdef bint is_graded(self, term, bint wanted) except -1
    cdef bint has_slope(self, Statement definition, bint wanted) except -1
