from fzncc.ir.compiled cimport *
from fzncc.passes.analysis.conditions cimport Conditions
