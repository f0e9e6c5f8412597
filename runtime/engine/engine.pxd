cimport cython
from libc.stdint cimport int32_t, uint64_t

from fzncc.runtime.support.native cimport Flag, IndexSet, Int, Ints, Memory, Random, Real, Stack, Trail

cdef enum:  # as `program.Shape`
    PLAIN, EXCESS, MAGNITUDE, IS_ZERO, NOT_ZERO, NOT_POSITIVE

cdef enum:  # as `wiring.Wire`
    TO_DIRECT_SUM, TO_QUEUED_SUM, TO_READER, TO_LITERALS, TO_PENALTY, TO_DISEQUALITY

cdef struct Edge:
    int32_t kind
    int32_t target  # a slot, reader, row of literals or penalty
    Int payload  # a coefficient, or the position that the reader asked to be told

cdef struct Node:  # one for each slot
    Int total  # of a sum
    int32_t first_edge
    int32_t end_edge
    int32_t level
    int32_t reader  # the invariant that computes the slot, or -1
    int32_t next_queued
    char shape
    char queued
    char direct  # passes a change on at once, since waiting for its other inputs would cost more

cdef struct Penalty:  # costs `base + slope * violation` where it is violated
    Int total
    Int shape
    Real base
    Real slope

cdef struct LiteralRow:  # the literals on one slot
    Int low
    Int count
    Ints slots  # -1 for a value with no literal
    Ints values  # ascending; NULL where `slots` is indexed by `value - low`


cdef inline Int shaped(Int shape, Int total) noexcept:
    if shape == EXCESS:
        return total if total > 0 else 0
    if shape == PLAIN:
        return total
    if shape == NOT_POSITIVE:
        return total <= 0
    if shape == MAGNITUDE:
        return total if total > 0 else -total
    return (total == 0) == (shape == IS_ZERO)


@cython.final
cdef class Move:
    cdef Ints decisions
    cdef Ints values
    cdef Int size
    cdef Int capacity
    cdef Memory memory

    cdef void copy_from(self, Move other) noexcept

    cdef inline void clear(self) noexcept:
        self.size = 0

    cdef inline void add(self, Int decision, Int value) noexcept:
        # There is room for every decision once.
        self.decisions[self.size] = decision
        self.values[self.size] = value
        self.size += 1


cdef class Reader:
    cdef void changed(self, Int position, Int old, Int new) noexcept
    cdef void settle(self) noexcept


@cython.final
cdef class Engine:
    cdef readonly object program
    cdef Memory memory
    cdef Trail trail
    cdef Random random
    cdef Ints values  # of each slot
    cdef Ints low  # of each slot, in every state
    cdef Ints high
    cdef Node* nodes
    cdef Edge* edges
    cdef LiteralRow* literal_rows
    cdef void** readers
    cdef list reader_objects
    cdef dict shared  # what invariants over the same array build once
    cdef Stack watches  # triples of slot, reader and position

    cdef Penalty* penalties
    cdef Int penalty_count
    cdef Int constraint_count
    cdef IndexSet violated  # constraints, as of the last commit
    cdef IndexSet unmet_goals  # goals, as of the last commit
    cdef IndexSet counted  # scratch space of `violated_after`
    cdef Real penalty_rise  # how much the penalties have risen since the last commit
    cdef Int work  # in units of about 10 ns; a loop that the engine cannot see adds its own

    cdef int32_t* queue_heads  # one list for each level
    cdef uint64_t* queued_levels  # one bit for each level
    cdef Int first_queued_word
    cdef Int queued_count

    cdef void assign(self, Int slot, Int value) noexcept
    cdef void spread(self, Int slot, Int old, Int new) noexcept
    cdef void flip_literals(self, LiteralRow* row, Int old, Int new) noexcept
    cdef void enqueue(self, Int slot) noexcept
    cdef void propagate(self) noexcept
    cdef Real apply(self, Move move) noexcept
    cdef void undo(self) noexcept
    cdef void undo_to(self, Int mark, Real penalty_rise) noexcept
    cdef void commit(self) noexcept
    cdef void classify(self, Int penalty) noexcept
    cdef Int violated_after(self) noexcept

    cdef inline Int violation(self, Int penalty) noexcept:
        return shaped(self.penalties[penalty].shape, self.penalties[penalty].total)

    cdef inline Int penalty_at(self, Ints place) noexcept:
        # The penalty whose total is kept at that place, or -1.
        cdef size_t offset = <size_t>place - <size_t>self.penalties
        return <Int>(offset // sizeof(Penalty)) if offset < self.penalty_count * sizeof(Penalty) else -1
