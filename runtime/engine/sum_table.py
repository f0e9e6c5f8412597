"""A program's rows of sums, for compiled code."""

import cython
from cython.cimports.fzncc.runtime.support.native import Int, Ints, Memory

from fzncc.runtime.program import Sums


class SumTable:
    def __init__(self, sums: Sums) -> None:
        self.memory = Memory()
        self.starts = self.memory.view(sums.starts)
        self.slots = self.memory.view(sums.slots)
        self.coefficients = self.memory.view(sums.coefficients)
        self.constants = self.memory.view(sums.constants)
        self.shapes = self.memory.view(sums.shapes)

    def total(self, row: Int, values: Ints) -> Int:
        """The row's value from scratch, before its shape is applied."""
        total = self.constants[row]
        for term in range(self.starts[row], self.starts[row + 1]):
            total += self.coefficients[term] * values[self.slots[term]]
        return total
