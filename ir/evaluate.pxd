from fzncc.ir.compiled cimport *


cpdef operand_value(arg, values)
cdef term_value(term, values)
cpdef list operand_values(Statement statement, values)
