"""Keeps every slot and penalty up to date as decisions change, and takes a change back.

This is the incremental evaluation of constraint-based local search: a change follows the edges of an acyclic graph
from the decisions to the penalties, and costs only as much as it touches. Sums, literals and penalties make up most
of any program, so the engine computes them itself. Everything else is computed by a `Reader`.
"""

import cython
from cython.cimports.fzncc.runtime.engine.engine import (
    TO_DIRECT_SUM,
    TO_LITERALS,
    TO_PENALTY,
    TO_READER,
    Edge,
    LiteralRow,
    Node,
    Penalty,
    shaped,
)
from cython.cimports.fzncc.runtime.support.native import (
    INT_MAX,
    IndexSet,
    Int,
    Memory,
    Overwritten,
    Random,
    Real,
    Stack,
    Trail,
    first_at_least,
    lowest_bit,
)
from cython.cimports.libc.stdint import int32_t, uint64_t

from fzncc.runtime.program import Program


class Move:
    """New values for some decisions, each named at most once. Fill it with `clear` and `add`."""

    def __init__(self, capacity: int) -> None:
        self.memory = Memory()
        self.capacity = capacity
        self.decisions = self.memory.zeros(capacity)
        self.values = self.memory.zeros(capacity)

    def copy_from(self, other: "Move") -> None:
        self.size = other.size
        for i in range(other.size):
            self.decisions[i] = other.decisions[i]
            self.values[i] = other.values[i]


class Reader:
    """Something that the engine tells when a slot that it watches changes. `Invariant` is the subclass to derive
    from.
    """

    def changed(self, position: Int, old: Int, new: Int) -> None:
        """A watched slot changed. Others may have changed too and not have been told yet."""

    def settle(self) -> None:
        """Called once after the reader was queued, when all that it reads is final."""


@cython.cfunc
@cython.inline
def literal_for(row: cython.pointer[LiteralRow], value: Int) -> Int:
    """The slot that is 1 where the row's source has this value, or -1."""
    if row.values == cython.NULL:
        return row.slots[value - row.low] if row.low <= value < row.low + row.count else -1
    place = first_at_least(row.values, row.count, value)
    return row.slots[place] if place < row.count and row.values[place] == value else -1


class Engine:
    """The values of all slots and penalties. `assembly.assemble` makes one that is ready to use.

        rise = engine.apply(move)  # all slots and penalties now have their new values
        if rise <= 0:
            engine.commit()
        else:
            engine.undo()

    Several moves may be applied before one `commit` or `undo`. Only `commit` updates `violated` and `unmet_goals`. A
    strategy commits through its `Walk`, which also tells the neighbourhoods.
    """

    def __init__(self, program: Program, seed: int) -> None:
        self.program = program
        self.memory, self.trail, self.random = Memory(), Trail(), Random(seed)
        self.reader_objects, self.shared, self.watches = [], {}, Stack()
        # An invariant may bring one helper with it.
        self.readers = cython.cast(cython.pp_void, self.memory.zeros(2 * len(program.invariants)))
        self.low, self.high = self.memory.view(program.low), self.memory.view(program.high)
        self.values = self.memory.copy(program.low)
        self.nodes = cython.cast(cython.pointer[Node], self.memory.allocate(len(program.low), cython.sizeof(Node)))

        self.penalty_count, self.constraint_count = len(program.penalties.shapes), program.constraint_count
        block = self.memory.allocate(self.penalty_count, cython.sizeof(Penalty))
        self.penalties = cython.cast(cython.pointer[Penalty], block)
        self.violated, self.unmet_goals = IndexSet(self.penalty_count), IndexSet(self.penalty_count)
        self.counted = IndexSet(self.penalty_count)

        levels: Int = program.levels.max(initial=0) + 1
        self.queue_heads = cython.cast(cython.pointer[int32_t], self.memory.filled(levels, -1))
        self.queued_levels = cython.cast(cython.pointer[uint64_t], self.memory.zeros(levels // 64 + 1))
        self.first_queued_word = INT_MAX

    def apply(self, move: Move) -> Real:
        """Make a move that can still be undone. Returns how much the penalties have risen since the last commit."""
        for i in range(move.size):
            self.assign(move.decisions[i], move.values[i])
        self.propagate()
        return self.penalty_rise

    def assign(self, slot: Int, value: Int) -> None:
        """Set a slot, and tell what reads it. Some of those only queue up, so `propagate` must follow."""
        old = self.values[slot]
        if value != old:
            self.trail.write(self.values + slot, value)
            self.spread(slot, old, value)

    def spread(self, slot: Int, old: Int, new: Int) -> None:
        """Tell everything that reads a slot of its change."""
        edge = self.edges + self.nodes[slot].first_edge
        end = self.edges + self.nodes[slot].end_edge
        self.work += end - edge
        while edge != end and edge.kind < TO_PENALTY:
            if edge.kind == TO_READER:
                cython.cast(Reader, self.readers[edge.target]).changed(edge.payload, old, new)
            elif edge.kind == TO_LITERALS:
                self.flip_literals(self.literal_rows + edge.target, old, new)
            else:
                node = self.nodes + edge.target
                # The old term goes out before the new one comes in, so that no step can overflow.
                self.trail.write(cython.address(node.total), node.total - edge.payload * old + edge.payload * new)
                if edge.kind == TO_DIRECT_SUM:
                    self.assign(edge.target, shaped(node.shape, node.total))
                elif not node.queued:
                    self.enqueue(edge.target)
            edge += 1
        if edge != end:
            self.penalty_rise += shift_penalties(self, edge, end, old, new)

    def flip_literals(self, row: cython.pointer[LiteralRow], old: Int, new: Int) -> None:
        """Of all literals `x = v` on one slot, only those of its old and its new value change."""
        literal = literal_for(row, old)
        if literal >= 0:
            self.assign(literal, 0)
        literal = literal_for(row, new)
        if literal >= 0:
            self.assign(literal, 1)

    def enqueue(self, slot: Int) -> None:
        """Have `propagate` compute this slot once, after all slots of lower levels."""
        node = self.nodes + slot
        if not node.queued:
            node.queued = True
            node.next_queued = self.queue_heads[node.level]
            self.queue_heads[node.level] = slot
            self.queued_levels[node.level >> 6] |= cython.cast(uint64_t, 1) << (node.level & 63)
            self.first_queued_word = min(self.first_queued_word, node.level >> 6)
            self.queued_count += 1

    def propagate(self) -> None:
        """Settle what is queued, level by level."""
        word = self.first_queued_word
        while self.queued_count:
            while not self.queued_levels[word]:
                word += 1
            level = 64 * word + lowest_bit(self.queued_levels[word])
            self.queued_levels[word] &= self.queued_levels[word] - 1
            slot: Int = self.queue_heads[level]
            self.queue_heads[level] = -1
            while slot >= 0:
                node = self.nodes + slot
                node.queued = False
                self.queued_count -= 1
                if node.reader >= 0:
                    cython.cast(Reader, self.readers[node.reader]).settle()
                else:
                    self.assign(slot, shaped(node.shape, node.total))
                slot = node.next_queued
        self.first_queued_word = INT_MAX

    def undo(self) -> None:
        """Go back to the last commit."""
        self.trail.undo()
        self.penalty_rise = 0

    def undo_to(self, mark: Int, penalty_rise: Real) -> None:
        """Go back to when the trail had the size `mark`, and `penalty_rise` this value."""
        self.trail.undo_to(mark)
        self.penalty_rise = penalty_rise

    def commit(self) -> None:
        """Keep what was applied. The trail shows which penalties changed, so probes need not track them."""
        entry: cython.pointer[Overwritten] = self.trail.bottom
        while entry != self.trail.top:
            penalty = self.penalty_at(entry.place)
            if penalty >= 0:
                self.classify(penalty)
            entry += 1
        self.trail.top = self.trail.bottom
        self.penalty_rise = 0

    def classify(self, penalty: Int) -> None:
        """Bring one penalty's membership of `violated` or `unmet_goals` up to date."""
        if penalty >= self.constraint_count:
            if self.violation(penalty):
                self.unmet_goals.add(penalty)
            else:
                self.unmet_goals.discard(penalty)
        elif self.violation(penalty):
            self.violated.add(penalty)
        else:
            self.violated.discard(penalty)

    def violated_after(self) -> Int:
        """How many constraints a commit would leave violated."""
        count = self.violated.size
        entry: cython.pointer[Overwritten] = self.trail.top
        while entry != self.trail.bottom:
            entry -= 1
            penalty = self.penalty_at(entry.place)
            if 0 <= penalty < self.constraint_count and not self.counted.has(penalty):
                self.counted.add(penalty)
                count += min(self.violation(penalty), 1) - (1 if self.violated.has(penalty) else 0)
        self.counted.clear()
        return count


@cython.cfunc
@cython.inline
def shift_penalties(engine: Engine, edge: cython.pointer[Edge], end: cython.pointer[Edge], old: Int, new: Int) -> Real:
    """Update the penalties that read a changed slot, and return how much their price rose."""
    rise: Real = 0
    while edge != end:
        penalty = engine.penalties + edge.target
        total = penalty.total - edge.payload * old + edge.payload * new
        before, after = shaped(penalty.shape, penalty.total), shaped(penalty.shape, total)
        engine.trail.write(cython.address(penalty.total), total)
        rise += penalty.base * ((after > 0) - (before > 0)) + penalty.slope * (after - before)
        edge += 1
    return rise
