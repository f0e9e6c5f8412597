from fzncc.ir.compiled cimport *
