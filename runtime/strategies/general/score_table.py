"""Keeps, for each value of each decision, what the penalties that read it would cost at that value.

The rise of a move is then the difference of two cells. In a colouring, the cell of a vertex and a colour has the
weights of the edges to its neighbours of that colour. Each penalty, or row, must read decisions directly.
"""

import cython
import numpy as np
from cython.cimports.fzncc.runtime.engine.engine import EXCESS, IS_ZERO, TO_PENALTY, Engine, Penalty, shaped
from cython.cimports.fzncc.runtime.engine.sum_table import SumTable
from cython.cimports.fzncc.runtime.support.native import Int, magnitude


class ScoreTable:
    def __init__(self, engine: Engine, row_count: int) -> None:
        program = engine.program
        self.engine, self.rows, self.row_count = engine, SumTable(program.penalties), row_count
        self.decision_count = program.decision_count
        sizes = (program.high - program.low)[: self.decision_count] + 1
        self.starts = engine.memory.view(np.cumsum(sizes) - sizes)
        self.cell_count = sizes.sum()
        self.table, self.swings = engine.memory.reals(self.cell_count), engine.memory.zeros(row_count)
        for row in range(self.row_count):
            for term in range(self.rows.starts[row], self.rows.starts[row + 1]):
                slot = self.rows.slots[term]
                if slot < self.decision_count:
                    swing = magnitude(self.rows.coefficients[term]) * (engine.high[slot] - engine.low[slot])
                    self.swings[row] = max(self.swings[row], swing)

    def rebuild(self) -> None:
        """Compute all scores from the present values and prices."""
        for cell in range(self.cell_count):
            self.table[cell] = 0
        self.engine.work += self.cell_count // 16
        for row in range(self.row_count):
            self.add_row(row, self.engine.penalties[row], -1)

    def add_row(self, row: Int, price: Penalty, skipped: Int) -> None:
        """Add a row, with this total and at this price, to the scores of its decisions but one."""
        if price.shape == EXCESS and price.total <= -self.swings[row]:  # no one decision can violate it
            return
        first, end = self.rows.starts[row], self.rows.starts[row + 1]
        for term in range(first, end):
            if self.rows.slots[term] != skipped and self.rows.slots[term] < self.decision_count:
                self.add_term(term, price)
        self.engine.work += (end - first + 1) // 2

    def add_term(self, term: Int, price: Penalty) -> None:
        """Add a row to the scores of one of its decisions."""
        decision, coefficient = self.rows.slots[term], self.rows.coefficients[term]
        low, scores = self.engine.low[decision], self.of(decision)
        count = self.engine.high[decision] - low + 1
        total = price.total - coefficient * (self.engine.values[decision] - low)  # at the least value
        if price.shape == IS_ZERO and magnitude(coefficient) == 1:  # a disequality forbids one value
            forbidden = -total * coefficient
            if 0 <= forbidden < count:
                scores[forbidden] += price.base + price.slope
            return
        for i in range(count):
            violation = shaped(price.shape, total + coefficient * i)
            if violation:
                scores[i] += price.base + price.slope * violation
        self.engine.work += count // 8

    def before_change(self, decision: Int, value: Int) -> None:
        """Call this just before a decision takes a value. Each of its rows is taken out, and added at its new total."""
        engine = self.engine
        for i in range(engine.nodes[decision].first_edge, engine.nodes[decision].end_edge):
            edge = engine.edges + i
            if edge.kind >= TO_PENALTY and edge.target < self.row_count:
                before, after = engine.penalties[edge.target], engine.penalties[edge.target]
                before.base, before.slope = -before.base, -before.slope
                after.total += edge.payload * (value - engine.values[decision])
                self.add_row(edge.target, before, decision)
                self.add_row(edge.target, after, decision)
