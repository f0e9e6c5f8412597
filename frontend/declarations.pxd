cimport cython

from fzncc.frontend.emitter cimport Emitter
from fzncc.frontend.symbols cimport AtomTable, Symbols
from fzncc.ir.compiled cimport *


@cython.final
cdef class Declarations:
    cdef Symbols symbols
    cdef Emitter emit
    cdef object module
    cdef AtomTable _domains

    cpdef add(self, item)
