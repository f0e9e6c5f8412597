from fzncc.ir.compiled cimport *
from fzncc.passes.simplify.folding cimport Folder
