from fzncc.ir.compiled cimport *


cdef _pass_on(Statement statement, int harm, dict flags)
cpdef int domain_harm(Statement definition) except -1
