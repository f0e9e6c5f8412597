cimport cython

from fzncc.runtime.engine.engine cimport Engine
from fzncc.runtime.strategies.general.focus cimport Focus
from fzncc.runtime.support.native cimport IndexSet, Int, Reals
from fzncc.runtime.engine.sum_table cimport SumTable


@cython.final
cdef class VariableViolations:
    cdef Engine engine
    cdef Focus focus
    cdef IndexSet blamed  # the decisions with a violation
    cdef Reals amounts  # of each decision
    cdef IndexSet reached  # the slots that one constraint depends on

    cdef void update(self) noexcept
    cdef void charge(self, Int penalty) noexcept
    cdef void reach_terms(self, SumTable table, Int row) noexcept
    cdef void reach_inputs(self, Int slot) noexcept
