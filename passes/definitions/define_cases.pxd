from fzncc.ir.compiled cimport *
from fzncc.passes.analysis.meanings cimport Meanings
