from fzncc.ir.compiled cimport *


cdef operand_value(arg, values)
cdef term_value(term, values)
