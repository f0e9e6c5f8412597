"""Conflict-directed choice of a move: from a violated penalty back through the definitions to a decision.

Each step picks one input, and the value that it would need. For `price <= 100` with `price = [900, 70, 800][i]`, the
penalty asks `price` for 100, and the lookup then asks the decision `i` for 2. So no wide domain is ever scanned.
"""

import cython
from cython.cimports.fzncc.runtime.engine.engine import EXCESS, IS_ZERO, MAGNITUDE, NOT_POSITIVE, NOT_ZERO, Engine
from cython.cimports.fzncc.runtime.engine.literal_slots import as_literal_slots
from cython.cimports.fzncc.runtime.engine.sum_table import SumTable
from cython.cimports.fzncc.runtime.invariants.invariant import Invariant, Suggestion, suggestion
from cython.cimports.fzncc.runtime.support.native import ANY, Flag, Int, clamp, magnitude
from cython.cimports.fzncc.runtime.support.sampling import log_uniform

from fzncc.runtime.program import Sums, rows_by_slot

BLIND_DRAWS = cython.declare(Int, 6)  # terms drawn before a row is scanned; in most rows every other term can help
TERMS_PER_DRAW = cython.declare(Int, 24)  # a scan serves one draw for so many terms, so a draw's cost is constant
LARGEST_VALUE = cython.declare(Int, 2**61)  # values are cut to this, so that the difference of two cannot overflow
LONGEST_PATH = cython.declare(Int, 10_000)  # steps; keeps one draw well under the time between two polls
# In how many of four draws only a part of the violation is to be mended.
PARTIAL_FOR_CONSTRAINT = cython.declare(Int, 1)  # the whole is mostly within one decision's reach
PARTIAL_FOR_GOAL = cython.declare(Int, 3)  # the whole is mostly far beyond it


class TermChooser:
    """Chooses the term of a sum that is to change."""

    def __init__(self, engine: Engine, sums: Sums) -> None:
        self.engine, self.random, self.values = engine, engine.random, engine.values
        self.table, self.target_slot = SumTable(sums), engine.program.target
        self.pools = engine.memory.zeros(len(sums.slots))
        self.pool_sizes = engine.memory.zeros(len(sums.shapes))
        self.draws_until_scan = engine.memory.zeros(len(sums.shapes))

    def suggest(self, row: Int, change: Int) -> Suggestion:
        """A suggestion that moves the row's total by `change`, or as far as one term can. Zero asks for any change."""
        term = self.draw(row, change)
        if term < 0:
            return suggestion(-1, ANY)
        slot, coefficient = self.table.slots[term], self.table.coefficients[term]
        present, low, high = self.values[slot], self.engine.low[slot], self.engine.high[slot]
        if low + 1 == high:
            return suggestion(slot, low if present == high else high)
        if not change or magnitude(present) > LARGEST_VALUE:
            return suggestion(slot, ANY)
        steps = (magnitude(change) - 1) // magnitude(coefficient) + 1  # rounded up
        must_rise: Flag = (change > 0) == (coefficient > 0)
        return suggestion(slot, clamp(present + steps if must_rise else present - steps, low, high))

    def can_help(self, term: Int, change: Int) -> Flag:
        """Do its bounds let the term move the total in the direction of the change?"""
        slot = self.table.slots[term]
        if not change:
            return self.engine.low[slot] < self.engine.high[slot]
        if slot == self.target_slot:
            return False
        if (change > 0) == (self.table.coefficients[term] > 0):
            return self.values[slot] < self.engine.high[slot]
        return self.values[slot] > self.engine.low[slot]

    def draw(self, row: Int, change: Int) -> Int:
        """A random term that can help, or -1."""
        first = self.table.starts[row]
        length = self.table.starts[row + 1] - first
        if not length:
            return -1
        for _ in range(BLIND_DRAWS):
            term = first + self.random.below(length)
            if self.can_help(term, change):
                return term
        return self.draw_pooled(row, change)

    def draw_pooled(self, row: Int, change: Int) -> Int:
        """For a long row in which few terms can help, such as the cost of the few chosen among many."""
        first, end = self.table.starts[row], self.table.starts[row + 1]
        pool = self.pools + first
        while self.draws_until_scan[row] > 0 and self.pool_sizes[row]:
            self.draws_until_scan[row] -= 1
            term = pool[self.random.below(self.pool_sizes[row])]
            if self.can_help(term, change):
                return term
        size: Int = 0
        for term in range(first, end):
            if self.can_help(term, change):
                pool[size] = term
                size += 1
        self.pool_sizes[row] = size
        self.draws_until_scan[row] = (end - first) // TERMS_PER_DRAW
        self.engine.work += (end - first) // 4
        return pool[self.random.below(size)] if size else -1


class Focus:
    """Get it from `focus_of`. A suggestion whose slot is -1 says that the way back came to a dead end."""

    def __init__(self, engine: Engine) -> None:
        program, memory = engine.program, engine.memory
        self.engine, self.random, self.values = engine, engine.random, engine.values
        self.decision_count = program.decision_count
        self.sums, self.penalties = TermChooser(engine, program.sums), TermChooser(engine, program.penalties)
        self.sum_rows = memory.view(rows_by_slot(program.sum_slots, len(program.low)))
        self.literal_rows = memory.view(rows_by_slot(program.literal_slots, len(program.low)))
        self.literals = as_literal_slots(memory.view(program.literals))

    def draw(self, penalty: Int) -> Suggestion:
        """A random decision that bears on a violated penalty, and a value that would help."""
        change = self.change_for(self.engine.penalties[penalty].shape, self.engine.penalties[penalty].total, 0)
        partial_draws = PARTIAL_FOR_GOAL if penalty >= self.engine.constraint_count else PARTIAL_FOR_CONSTRAINT
        if magnitude(change) > 1 and self.random.below(4) < partial_draws:
            part = log_uniform(self.random, magnitude(change))
            change = part if change > 0 else -part
        return self.follow(self.penalties.suggest(penalty, change))

    def follow(self, wanted: Suggestion) -> Suggestion:
        """Turn a value that is wanted of any slot into one that is wanted of a decision."""
        for _ in range(LONGEST_PATH):
            self.engine.work += 3
            if wanted.slot < self.decision_count:
                return wanted
            value = ANY if wanted.value == self.values[wanted.slot] else wanted.value
            wanted = self.step_back(wanted.slot, value)
        return suggestion(-1, ANY)

    def step_back(self, slot: Int, wanted: Int) -> Suggestion:
        """One input of a computed slot, and the value that would bring the slot nearer to the wanted one."""
        node = self.engine.nodes + slot
        if self.sum_rows[slot] >= 0:
            return self.sums.suggest(self.sum_rows[slot], self.change_for(node.shape, node.total, wanted))
        if self.literal_rows[slot] >= 0:
            literal = self.literals + self.literal_rows[slot]
            return suggestion(literal.source, ANY if self.values[slot] else literal.value)
        if node.reader < 0:
            return suggestion(-1, ANY)
        invariant = cython.cast(Invariant, self.engine.readers[node.reader])
        return invariant.suggest(slot - invariant.output, wanted)

    def change_for(self, shape: Int, total: Int, wanted: Int) -> Int:
        """The least change of a total that gives its shape the wanted value. Zero stands for any change.

        A shape that gives 0 or 1 can only be wanted to flip.
        """
        total = clamp(total, -LARGEST_VALUE, LARGEST_VALUE)
        if shape == NOT_POSITIVE:
            return -total if total > 0 else 1 - total
        if shape in (IS_ZERO, NOT_ZERO):
            return -total
        if wanted == ANY:
            return 1 - total if shape == EXCESS and total < 0 else 0
        wanted = clamp(wanted, -LARGEST_VALUE, LARGEST_VALUE)
        if shape == MAGNITUDE and (total < 0 or (total == 0 and self.random.below(2))):
            return -wanted - total
        return wanted - total


def focus_of(engine: Engine) -> Focus:
    """The strategies of a worker share one, which is made when the first of them asks."""
    if "focus" not in engine.shared:
        engine.shared["focus"] = Focus(engine)
    return engine.shared["focus"]
