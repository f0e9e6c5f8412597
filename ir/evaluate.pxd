from fzncc.ir.compiled cimport *


cpdef operand_value(arg, values)
cdef term_value(term, values)
