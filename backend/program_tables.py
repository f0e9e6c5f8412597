"""Collects a program's slots and rows as they are made."""

from typing import Any

import numpy as np

from fzncc.backend.forms import Form, Numbers
from fzncc.ir.domain import INT_MAX, Range
from fzncc.runtime.program import Call, Ints, Shape, Sums

MAX_VIOLATION = 2**40  # of one constraint, so that a sum of weighted violations fits 64 bits

_PLAIN, _EXCESS, _MAGNITUDE = Shape.PLAIN, Shape.EXCESS, Shape.MAGNITUDE  # an enum looks its members up slowly


def integers(values: Any) -> Ints:
    """From integers, or from tuples of them."""
    if len(values) and isinstance(values[0], tuple):
        return np.array(values, np.int64)
    return np.fromiter(values, np.int64, len(values))  # twice as fast, as it need not work out a shape


class SumRows:
    """Shaped forms, each with the line that it came from."""

    def __init__(self) -> None:
        self.starts = [0]
        self.slots: list[int] = []
        self.coefficients: list[int] = []
        self.constants: list[int] = []
        self.shapes: list[int] = []
        self.lines: list[int] = []

    def __len__(self) -> int:
        return len(self.shapes)

    def add(self, shape: Shape, form: Form, line: int) -> None:
        self.slots += form.slots
        self.coefficients += form.coefficients
        self.starts.append(len(self.slots))
        self.constants.append(form.constant)
        self.shapes.append(int(shape))
        self.lines.append(line)

    def packed(self, magnitudes: Ints) -> Sums:
        """Refuses a row if any sum of some of its terms may leave 64 bits."""
        starts, slots = integers(self.starts), integers(self.slots)
        terms = np.abs(np.fromiter(self.coefficients, float)) * np.maximum(magnitudes[slots], 1)
        rows = np.repeat(np.arange(len(self)), np.diff(starts))
        estimates = np.bincount(rows, terms, len(self)) + np.abs(np.fromiter(self.constants, float))
        for row in np.flatnonzero(estimates > INT_MAX / 2).tolist():
            span = range(self.starts[row], self.starts[row + 1])
            exact = sum(abs(self.coefficients[i]) * max(1, int(magnitudes[slots[i]])) for i in span)
            if exact + abs(self.constants[row]) > INT_MAX:
                raise TooLarge(self.lines[row])
        return Sums(starts, slots, integers(self.coefficients), integers(self.constants), integers(self.shapes))


class TooLarge(Exception):
    """A value of the statement from this line may overflow 64 bits."""

    def __init__(self, line: int) -> None:
        self.line = line


def shaped_bounds(shape: Shape, total: Range) -> Range:
    low, high = total
    if shape is _PLAIN:
        return low, high
    if shape is _EXCESS:
        return max(low, 0), max(high, 0)
    return (max(low, -high, 0), max(-low, high)) if shape is _MAGNITUDE else (0, 1)


class ProgramTables:
    """The slots so far, by number: their bounds and levels, and what computes them."""

    def __init__(self) -> None:
        self.low: list[int] = []
        self.high: list[int] = []
        self.levels: list[int] = []
        self.sums, self.penalties = SumRows(), SumRows()
        self.sum_slots: list[int] = []
        self.invariants: list[Call] = []
        self.constants: dict[int, int] = {}
        self.literals: dict[tuple[int, int], int] = {}
        self.line = 0  # of the statement being lowered

    def slot(self, low: int, high: int, level: int = 0) -> int:
        if low < -INT_MAX or high > INT_MAX:
            raise TooLarge(self.line)
        self.low.append(low)
        self.high.append(high)
        self.levels.append(level)
        return len(self.low) - 1

    def constant(self, value: int) -> int:
        if value not in self.constants:
            self.constants[value] = self.slot(value, value)
        return self.constants[value]

    def level_above(self, slots: Numbers) -> int:
        highest = 0
        for slot in slots:
            highest = max(highest, self.levels[slot])
        return highest + 1

    def bounds(self, form: Form) -> Range:
        low = high = form.constant
        for place in range(len(form.slots)):
            slot, c = form.slots[place], form.coefficients[place]
            low += c * (self.low[slot] if c > 0 else self.high[slot])
            high += c * (self.high[slot] if c > 0 else self.low[slot])
        return low, high

    def sum(self, shape: Shape, form: Form) -> int:
        if shape is _PLAIN and not form.slots:
            return self.constant(form.constant)
        if shape is _PLAIN and form.is_one_slot():
            return form.slots[0]
        self.sums.add(shape, form, self.line)
        low, high = shaped_bounds(shape, self.bounds(form))
        self.sum_slots.append(self.slot(low, high, self.level_above(form.slots)))
        return self.sum_slots[-1]

    def literal(self, source: int, value: int) -> int:
        if not self.low[source] <= value <= self.high[source]:
            return self.constant(0)
        if (source, value) not in self.literals:
            self.literals[source, value] = self.slot(0, 1, self.levels[source] + 1)
        return self.literals[source, value]

    def call(self, kind: str, args: Any, level: int, ranges: list[Range]) -> tuple[int, ...]:
        outputs = tuple([self.slot(low, high, level) for low, high in ranges])
        if outputs:
            self.invariants.append(Call(kind, args, outputs))
        return outputs

    def penalise(self, shape: Shape, form: Form) -> None:
        self.penalties.add(shape, form, self.line)

    def forget_rows(self) -> None:
        """Once they are packed. As lists they take more memory than the whole program, and the tables live on."""
        self.sums, self.penalties = SumRows(), SumRows()
