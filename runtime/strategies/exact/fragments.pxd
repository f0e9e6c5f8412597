cimport cython

from fzncc.runtime.strategies.exact.store cimport Store
from fzncc.runtime.support.native cimport Flag, IndexSet, Int, Ints, Memory, Random, Real

cdef enum:  # how the decisions to free are chosen
    AT_RANDOM, CONNECTED, COSTLY, CONSECUTIVE, NEAR_IN_VALUE, EQUAL_IN_VALUE, WAYS

cdef struct Pool:  # the decisions that are fixed unless they are freed
    Ints variables
    Int size
    Ints has
    Flag plays  # they may move a little

cdef struct Arm:  # one way of choosing from one pool, and how it has done
    Int way
    Pool* pool
    Real size
    Real play  # a share of the span
    Real gain
    Real work


@cython.final
cdef class Fragments:
    cdef Store store
    cdef Random random
    cdef Memory memory
    cdef Ints values  # of all variables, in the solution to start from
    cdef IndexSet freed
    cdef Pool[4] pools
    cdef Arm* arms
    cdef Int arm_count
    cdef Arm* arm  # of the last fragment

    cdef Ints costs  # views that the objective adds up
    cdef Int cost_count
    cdef Ints constraint_starts
    cdef Ints constraints
    cdef Ints scope_starts
    cdef Ints scopes

    cdef void draw(self) noexcept
    cdef void resize(self, Flag was_exhausted) noexcept
    cdef void reward(self, Real gain, Int work) noexcept
