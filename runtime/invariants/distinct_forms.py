"""Several `all_different`s over linear forms of shared inputs. Each is a row, and outputs its repeats.

A change of an input updates all its terms in one loop without branches, which is why they are one invariant.
"""

import cython
import numpy as np
from cython.cimports.fzncc.runtime.engine.engine import Engine
from cython.cimports.fzncc.runtime.invariants.advising import Advising
from cython.cimports.fzncc.runtime.invariants.invariant import Suggestion, suggestion
from cython.cimports.fzncc.runtime.support.native import ANY, Flag, Int, Ints, Overwritten, Trail

from fzncc.runtime.program import Call

CELLS_TRIED = cython.declare(Int, 8)


@cython.final
@cython.cclass
class DistinctForms(Advising):
    slots: Ints  # and `coefficients`: the forms, as compressed rows
    coefficients: Ints
    term_starts: Ints
    row_starts: Ints  # of each row's terms
    counts: Ints  # a cell for each row and value
    cells: Ints  # of each term, that of its present value
    uses: Ints  # triples of term, coefficient and row, by input
    use_starts: Ints
    changes: Ints  # of each row's output since the last `settle`
    is_changed: Ints
    changed_rows: Ints
    changed_count: Int

    def __init__(self, engine: Engine, call: Call) -> None:
        super().__init__(engine, call)
        slots, coefficients, term_starts = call.args.xs, call.args.coefficients, call.args.term_starts
        constants, row_starts, spans = call.args.constants, call.args.row_starts, call.args.spans
        memory, rows = engine.memory, len(row_starts) - 1
        self.slots, self.coefficients = memory.view(slots), memory.view(coefficients)
        self.term_starts, self.row_starts = memory.view(term_starts), memory.view(row_starts)
        cell_starts = np.concatenate([[0], np.cumsum(spans[1::2] - spans[::2] + 1)])
        self.counts = memory.zeros(cell_starts[rows])
        self.changes, self.is_changed, self.changed_rows = (
            memory.zeros(rows),
            memory.zeros(rows),
            memory.zeros(rows + 1),
        )

        term_rows = np.repeat(np.arange(rows), np.diff(row_starts))
        terms = np.repeat(np.arange(len(constants)), np.diff(term_starts))
        inputs, uses = np.unique(slots, return_counts=True)
        self.uses = memory.view(np.stack([terms, coefficients, term_rows[terms]], 1)[np.argsort(slots, kind="stable")])
        self.use_starts = memory.view(np.concatenate([[0], np.cumsum(uses)]))
        self.watch_all(inputs, 0)
        self.cells = memory.copy(constants + (cell_starts[:rows] - spans[::2])[term_rows])
        for row in range(rows):
            self.fill(row)

    @cython.cfunc
    def fill(self, row: Int) -> cython.void:
        repeats: Int = 0
        for term in range(self.row_starts[row], self.row_starts[row + 1]):
            for i in range(self.term_starts[term], self.term_starts[term + 1]):
                self.cells[term] += self.coefficients[i] * self.values[self.slots[i]]
            repeats += self.counts[self.cells[term]] > 0
            self.counts[self.cells[term]] += 1
        self.engine.assign(self.output + row, repeats)

    @cython.cfunc
    def changed(self, position: Int, old: Int, new: Int) -> cython.void:
        first, end = self.use_starts[position], self.use_starts[position + 1]
        cells, counts, changes, is_changed = self.cells, self.counts, self.changes, self.is_changed
        changed_rows, changed_count, use = self.changed_rows, self.changed_count, self.uses + 3 * first
        entry: cython.pointer[Overwritten] = reserve(self.trail, 3 * (end - first))
        self.engine.work += (end - first) // 2
        for _ in range(end - first):
            place, row = cells + use[0], use[2]
            before = place[0]
            after = before + use[1] * (new - old)
            overwrite(entry, place, after)
            left = counts[before] - 1
            overwrite(entry + 1, counts + before, left)
            joined = counts[after]
            overwrite(entry + 2, counts + after, joined + 1)
            changes[row] += (joined > 0) - (left > 0)
            changed_rows[changed_count] = row
            changed_count += 1 - is_changed[row]
            is_changed[row] = True
            use, entry = use + 3, entry + 3
        self.changed_count = changed_count
        self.defer()

    @cython.cfunc
    def settle(self) -> cython.void:
        for i in range(self.changed_count):
            row = self.changed_rows[i]
            change = self.changes[row]
            self.changes[row] = self.is_changed[row] = 0
            if change:
                self.engine.assign(self.output + row, self.values[self.output + row] + change)
        self.changed_count = 0

    @cython.cfunc
    def is_culprit(self, position: Int) -> Flag:
        for use in range(self.use_starts[position], self.use_starts[position + 1]):
            if self.counts[self.cells[self.uses[3 * use]]] > 1:
                return True
        return False

    @cython.cfunc
    def advise(self, output: Int, wanted: Int) -> Suggestion:
        term = self.repeated_term(output)
        if term < 0 or self.term_starts[term] == self.term_starts[term + 1]:
            return suggestion(-1, ANY)
        i = self.term_starts[term] + self.below(self.term_starts[term + 1] - self.term_starts[term])
        slot = self.slots[i]
        for _ in range(CELLS_TRIED):
            value = self.engine.random.between(self.engine.low[slot], self.engine.high[slot])
            if not self.counts[self.cells[term] + self.coefficients[i] * (value - self.values[slot])]:
                return self.ask(slot, value)
        return self.ask(slot, ANY)

    @cython.cfunc
    def repeated_term(self, row: Int) -> Int:
        first, length = self.row_starts[row], self.row_starts[row + 1] - self.row_starts[row]
        chosen: Int = -1
        found: Int = 0
        self.engine.work += length // 8
        for term in range(first, first + length):
            if self.counts[self.cells[term]] > 1:
                found += 1
                if self.below(found) == 0:
                    chosen = term
        return chosen


@cython.cfunc
@cython.inline
def reserve(trail: Trail, count: Int) -> cython.pointer[Overwritten]:
    """The first of so many entries on the trail, for `overwrite` to fill."""
    while trail.end - trail.top < count:
        trail.grow()
    trail.top += count
    return trail.top - count


@cython.cfunc
@cython.inline
def overwrite(entry: cython.pointer[Overwritten], place: Ints, value: Int) -> cython.void:
    entry.place, entry.value = place, place[0]
    place[0] = value


KINDS = {"distinct_forms": DistinctForms}
