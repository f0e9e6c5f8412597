cimport cython

from fzncc.frontend.declarations cimport Declarations
from fzncc.frontend.emitter cimport Emitter
from fzncc.frontend.symbols cimport AtomTable, Symbols
from fzncc.ir.compiled cimport *


@cython.final
cdef class ModuleBuilder:
    cdef readonly object module
    cdef Symbols _symbols
    cdef Emitter _emit
    cdef Declarations _declarations
    cdef dict _builtins
    cdef list _scalars
    cdef bint _has_goal

    cpdef add(self, item, cython.py_int line)
    cdef _constrain(self, str name, args, annotations)
    cdef _annotate(self, annotations)
    cdef Var _variable(self, str name)
