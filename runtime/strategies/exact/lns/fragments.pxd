cimport cython

from fzncc.runtime.strategies.exact.lcg.store cimport Store
from fzncc.runtime.support.native cimport Flag, IndexSet, Int, Ints, Memory, Random, Real

cdef enum:  # how the variables to free are selected
    AT_RANDOM
    CONNECTED  # near each other in the constraint graph
    COSTLY  # the same, starting from a part of the objective that costs something
    CONSECUTIVE  # in the model's arrays
    NEAR_IN_VALUE  # such as a window of time
    EQUAL_IN_VALUE  # such as the items of a few bins
    SELECTION_COUNT

cdef struct Pool:  # see `pools.py`
    Ints variables
    Int size
    Ints has  # of each variable, whether it is in the pool
    Flag may_shift
    Flag keeps_orders

cdef struct FragmentKind:  # one selection from one pool
    Int selection
    Pool* pool
    Real size  # in variables
    Real shift  # how far a variable of the pool may move on average, as a share of its span
    Real gain
    Real work


@cython.final
cdef class Fragments:
    cdef Store store
    cdef Random random
    cdef Memory memory
    cdef Ints values  # of all variables, in the solution to start from
    cdef FragmentKind* kinds
    cdef Int kind_count

    # The last fragment.
    cdef FragmentKind* kind
    cdef IndexSet freed

    cdef Ints costs  # the views that the objective adds up
    cdef Int cost_count
    cdef Ints constraint_starts  # this and the next three are the `ConstraintGraph`
    cdef Ints constraints
    cdef Ints scope_starts
    cdef Ints scopes

    cdef void draw(self) noexcept
    cdef void resize(self, Flag was_exhausted) noexcept
    cdef void reward(self, Real gain, Int work) noexcept
