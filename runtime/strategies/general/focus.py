"""Walks from a violated penalty back through the definitions, to a decision and a value that would help."""

import cython
from cython.cimports.fzncc.runtime.engine.engine import EXCESS, IS_ZERO, MAGNITUDE, NOT_POSITIVE, Engine
from cython.cimports.fzncc.runtime.engine.sum_table import SumTable
from cython.cimports.fzncc.runtime.invariants.invariant import Invariant, Suggestion, suggestion
from cython.cimports.fzncc.runtime.support.native import ANY, Flag, Int, Random, clamp, magnitude

from fzncc.runtime.program import Sums, rows_by_slot

BLIND_DRAWS = cython.declare(Int, 6)
SCANNED_PER_DRAW = cython.declare(Int, 24)  # a long row's pool is renewed after its length over this many draws
FARTHEST = cython.declare(Int, 2**61)
LONGEST_PATH = cython.declare(Int, 10_000)


class Terms:
    """Chooses the term of a sum that is to change."""

    def __init__(self, engine: Engine, sums: Sums) -> None:
        self.engine, self.random, self.values = engine, engine.random, engine.values
        self.table, self.target = SumTable(sums), engine.program.target
        self.pool = engine.memory.zeros(len(sums.slots))
        self.pool_sizes, self.pool_draws = engine.memory.zeros(len(sums.shapes)), engine.memory.zeros(len(sums.shapes))

    def shift(self, row: Int, change: Int) -> Suggestion:
        """A suggestion that moves the row's total by `change`, or as far as one term can. Zero asks for any change."""
        term = self.draw(row, change)
        if term < 0:
            return suggestion(-1, ANY)
        slot, coefficient = self.table.slots[term], self.table.coefficients[term]
        now, low, high = self.values[slot], self.engine.low[slot], self.engine.high[slot]
        if low + 1 == high:
            return suggestion(slot, low if now == high else high)
        if not change or magnitude(now) > FARTHEST:
            return suggestion(slot, ANY)
        steps = (magnitude(change) - 1) // magnitude(coefficient) + 1
        return suggestion(slot, clamp(now + steps if (change > 0) == (coefficient > 0) else now - steps, low, high))

    def can_help(self, term: Int, change: Int) -> Flag:
        slot = self.table.slots[term]
        if not change:
            return self.engine.low[slot] < self.engine.high[slot]
        if (change > 0) == (self.table.coefficients[term] > 0):
            return self.values[slot] < self.engine.high[slot] and slot != self.target
        return self.values[slot] > self.engine.low[slot] and slot != self.target

    def draw(self, row: Int, change: Int) -> Int:
        first = self.table.starts[row]
        length = self.table.starts[row + 1] - first
        for _ in range(BLIND_DRAWS if length else 0):
            term = first + self.random.below(length)
            if self.can_help(term, change):
                return term
        return self.draw_pooled(row, change)

    def draw_pooled(self, row: Int, change: Int) -> Int:
        """For a long row in which few terms can help, such as the cost of the few chosen among many."""
        first, end = self.table.starts[row], self.table.starts[row + 1]
        pool = self.pool + first
        while self.pool_draws[row] > 0 and self.pool_sizes[row]:
            self.pool_draws[row] -= 1
            term = pool[self.random.below(self.pool_sizes[row])]
            if self.can_help(term, change):
                return term
        size: Int = 0
        for term in range(first, end):
            if self.can_help(term, change):
                pool[size] = term
                size += 1
        self.pool_sizes[row], self.pool_draws[row] = size, (end - first) // SCANNED_PER_DRAW
        self.engine.work += (end - first) // 4
        return pool[self.random.below(size)] if size else -1


class Focus:
    def __init__(self, engine: Engine) -> None:
        program, memory = engine.program, engine.memory
        self.engine, self.random, self.values = engine, engine.random, engine.values
        self.decision_count = program.decision_count
        self.sums, self.penalties = Terms(engine, program.sums), Terms(engine, program.penalties)
        self.sum_rows = memory.view(rows_by_slot(program.sum_slots, len(program.low)))
        self.literal_rows = memory.view(rows_by_slot(program.literals[:, 0], len(program.low)))
        self.literals = memory.view(program.literals)

    def draw(self, penalty: Int) -> Suggestion:
        """A random decision that bears on a violated penalty. Its slot is -1 where the walk came to a dead end."""
        change = self.change_for(self.engine.penalties[penalty].shape, self.engine.penalties[penalty].total, 0)
        if magnitude(change) > 1 and self.random.below(4) < (3 if penalty >= self.engine.constraint_count else 1):
            change = part_of(change, self.random)
        return self.follow(self.penalties.shift(penalty, change))

    def follow(self, wanted: Suggestion) -> Suggestion:
        for _ in range(LONGEST_PATH):
            self.engine.work += 3
            if wanted.slot < self.decision_count:
                return wanted
            wanted = self.step_back(wanted.slot, ANY if wanted.value == self.values[wanted.slot] else wanted.value)
        return suggestion(-1, ANY)

    def step_back(self, slot: Int, wanted: Int) -> Suggestion:
        node = self.engine.nodes + slot
        if self.sum_rows[slot] >= 0:
            return self.sums.shift(self.sum_rows[slot], self.change_for(node.shape, node.total, wanted))
        if self.literal_rows[slot] >= 0:
            literal = self.literals + 3 * self.literal_rows[slot]
            return suggestion(literal[1], ANY if self.values[slot] else literal[2])
        if node.reader < 0:
            return suggestion(-1, ANY)
        invariant = cython.cast(Invariant, self.engine.readers[node.reader])
        return invariant.suggest(slot - invariant.output, wanted)

    def change_for(self, shape: Int, total: Int, wanted: Int) -> Int:
        """The least change of a total that gives its shape the wanted value. Zero stands for any change."""
        total = clamp(total, -FARTHEST, FARTHEST)
        if shape == NOT_POSITIVE:
            return -total if total > 0 else 1 - total
        if shape >= IS_ZERO:
            return -total
        if wanted == ANY:
            return 1 - total if shape == EXCESS and total < 0 else 0
        wanted = clamp(wanted, -FARTHEST, FARTHEST)
        if shape == MAGNITUDE and (total < 0 or (total == 0 and self.random.below(2))):
            return -wanted - total
        return wanted - total


@cython.cfunc
def part_of(change: Int, random: Random) -> Int:
    """Every order of magnitude up to the whole is about as likely."""
    size, digits = magnitude(change), cython.cast(Int, 0)
    while size >> digits:
        digits += 1
    size = random.between(1, size >> random.below(digits))
    return size if change > 0 else -size


def focus_of(engine: Engine) -> Focus:
    if "focus" not in engine.shared:
        engine.shared["focus"] = Focus(engine)
    return engine.shared["focus"]
