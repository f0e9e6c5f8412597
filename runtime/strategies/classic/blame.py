"""A variable's violation: the sum of the violations of the constraints that blame it, through any definitions."""

import cython
from cython.cimports.fzncc.runtime.engine.engine import Engine
from cython.cimports.fzncc.runtime.engine.sum_table import SumTable
from cython.cimports.fzncc.runtime.invariants.invariant import Invariant
from cython.cimports.fzncc.runtime.strategies.general.focus import focus_of
from cython.cimports.fzncc.runtime.support.native import IndexSet, Int

WORK_LIMIT = cython.declare(Int, 50_000)


class VariableViolations:
    def __init__(self, engine: Engine) -> None:
        self.engine, self.focus = engine, focus_of(engine)
        self.blamed, self.reached = IndexSet(engine.program.decision_count), IndexSet(len(engine.program.low))
        self.amounts = engine.memory.reals(engine.program.decision_count)

    def update(self) -> None:
        """On a large model, from as many of the violated constraints as the limit allows."""
        for i in range(self.blamed.size):
            self.amounts[self.blamed.items[i]] = 0
        self.blamed.clear()
        count, end = self.engine.violated.size, self.engine.work + WORK_LIMIT
        offset = self.engine.random.below(count)
        for i in range(count):
            self.charge(self.engine.violated.items[(offset + i) % count])
            if self.engine.work > end:
                break

    def charge(self, penalty: Int) -> None:
        self.reach_terms(self.focus.penalties.table, penalty)
        done: Int = 0
        while done < self.reached.size:
            slot = self.reached.items[done]
            done += 1
            if slot < self.focus.decision_count:
                self.blamed.add(slot)
                self.amounts[slot] += self.engine.violation(penalty)
            else:
                self.reach_inputs(slot)
        self.engine.work += done
        self.reached.clear()

    def reach_terms(self, table: SumTable, row: Int) -> None:
        for term in range(table.starts[row], table.starts[row + 1]):
            self.reached.add(table.slots[term])

    def reach_inputs(self, slot: Int) -> None:
        if self.focus.sum_rows[slot] >= 0:
            self.reach_terms(self.focus.sums.table, self.focus.sum_rows[slot])
        elif self.focus.literal_rows[slot] >= 0:
            self.reached.add(self.focus.literals[self.focus.literal_rows[slot]].source)
        elif self.engine.nodes[slot].reader >= 0:
            invariant = cython.cast(Invariant, self.engine.readers[self.engine.nodes[slot].reader])
            self.engine.work += invariant.input_count
            for nth in range(invariant.input_count):
                if invariant.is_culprit(invariant.input_position(nth)):
                    self.reached.add(invariant.input_slot(nth))
