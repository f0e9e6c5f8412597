"""Keeps every slot and penalty up to date as decisions change, and takes a change back.

Sums, literals and penalties make up most of any program, so the engine computes them itself. The rest are readers.
"""

import cython
from cython.cimports.fzncc.runtime.support.native import INT_MAX, Overwritten, first_at_least, lowest_bit

from fzncc.runtime.program import Program


class Move:
    """New values for some decisions."""

    def __init__(self, capacity: int) -> None:
        self.memory = Memory()
        self.capacity = capacity
        self.decisions = self.memory.zeros(capacity)
        self.values = self.memory.zeros(capacity)

    def take(self, other: "Move") -> None:
        self.size = other.size
        for i in range(other.size):
            self.decisions[i] = other.decisions[i]
            self.values[i] = other.values[i]


class Reader:
    def changed(self, position: Int, old: Int, new: Int) -> None:
        """A watched slot changed. Others may have changed too and not have been told yet."""

    def settle(self) -> None:
        """Called once after the reader was queued, when all that it reads is final."""


@cython.cfunc
@cython.inline
def literal_for(row: cython.pointer[LiteralRow], value: Int) -> Int:
    if row.values == cython.NULL:
        return row.slots[value - row.low] if row.low <= value < row.low + row.count else -1
    place = first_at_least(row.values, row.count, value)
    return row.slots[place] if place < row.count and row.values[place] == value else -1


class Engine:
    """`assembly.assemble` makes one that is ready to use."""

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
        self.violated, self.unmet = IndexSet(self.penalty_count), IndexSet(self.penalty_count)
        self.counted = IndexSet(self.penalty_count)

        levels: Int = program.levels.max(initial=0) + 1
        self.queue_heads = cython.cast(cython.pointer[int32_t], self.memory.filled(levels, -1))
        self.queued_levels = cython.cast(cython.pointer[uint64_t], self.memory.zeros(levels // 64 + 1))
        self.first_queued_word = INT_MAX

    def apply(self, move: Move) -> Real:
        """Make a move for now, and return how much the penalties have risen since the last commit."""
        for i in range(move.size):
            self.assign(move.decisions[i], move.values[i])
        self.propagate()
        return self.cost

    def assign(self, slot: Int, value: Int) -> None:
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
            self.cost += shift_penalties(self, edge, end, old, new)

    def flip_literals(self, row: cython.pointer[LiteralRow], old: Int, new: Int) -> None:
        literal = literal_for(row, old)
        if literal >= 0:
            self.assign(literal, 0)
        literal = literal_for(row, new)
        if literal >= 0:
            self.assign(literal, 1)

    def enqueue(self, slot: Int) -> None:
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
        self.cost = 0

    def undo_to(self, mark: Int, cost: Real) -> None:
        """Go back to when the trail had this size, and the cost this value."""
        self.trail.undo_to(mark)
        self.cost = cost

    def commit(self) -> None:
        """Keep what was applied. The trail shows which penalties changed, so probes need not track them."""
        entry: cython.pointer[Overwritten] = self.trail.bottom
        while entry != self.trail.top:
            penalty = self.penalty_at(entry.place)
            if penalty >= 0:
                self.classify(penalty)
            entry += 1
        self.trail.top = self.trail.bottom
        self.cost = 0

    def classify(self, penalty: Int) -> None:
        if penalty >= self.constraint_count:
            if self.violation(penalty):
                self.unmet.add(penalty)
            else:
                self.unmet.discard(penalty)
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
    rise: Real = 0
    while edge != end:
        penalty = engine.penalties + edge.target
        total = penalty.total - edge.payload * old + edge.payload * new
        before, after = shaped(penalty.shape, penalty.total), shaped(penalty.shape, total)
        engine.trail.write(cython.address(penalty.total), total)
        rise += penalty.base * ((after > 0) - (before > 0)) + penalty.slope * (after - before)
        edge += 1
    return rise
