# The rows of `Program.literals`, for compiled code.

from fzncc.runtime.support.native cimport Int, Ints

cdef struct LiteralSlot:  # `slot` is 1 where `source` has `value`, and else 0
    Int slot
    Int source
    Int value


cdef inline LiteralSlot* as_literal_slots(Ints table) noexcept:
    return <LiteralSlot*>table
