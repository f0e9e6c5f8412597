"""Collects a program's slots and rows as they are made."""

from typing import Any, NamedTuple

import numpy as np

from fzncc.ir.domain import INT_MAX, Range
from fzncc.ir.errors import InputError
from fzncc.runtime.program import Call, Ints, Shape, Sums

MAX_VIOLATION = 2**40


class Form(NamedTuple):
    """A linear form over slots. A slot may occur twice."""

    slots: list[int]
    coefficients: list[int]
    constant: int = 0

    def scaled(self, factor: int, offset: int = 0) -> "Form":
        return Form(self.slots, [factor * c for c in self.coefficients], factor * self.constant + offset)

    def plus(self, other: "Form") -> "Form":
        return Form(self.slots + other.slots, self.coefficients + other.coefficients, self.constant + other.constant)


def form_of(slot: int, coefficient: int = 1, constant: int = 0) -> Form:
    return Form([slot], [coefficient], constant)


def total_of(forms: list[Form]) -> Form:
    slots = [slot for form in forms for slot in form.slots]
    return Form(slots, [c for form in forms for c in form.coefficients], sum([form.constant for form in forms]))


def integers(values: Any) -> Ints:
    return np.array(values, np.int64)


class Rows:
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
        self.shapes.append(shape)
        self.lines.append(line)

    def packed(self, magnitudes: Ints) -> Sums:
        """Refuses a row if any sum of some of its terms may leave 64 bits."""
        starts, slots = integers(self.starts), integers(self.slots)
        terms = np.abs(np.array(self.coefficients, float)) * np.maximum(magnitudes[slots], 1)
        rows = np.repeat(np.arange(len(self)), np.diff(starts))
        estimates = np.bincount(rows, terms, len(self)) + np.abs(np.array(self.constants, float))
        for row in np.flatnonzero(estimates > INT_MAX / 2).tolist():
            span = range(self.starts[row], self.starts[row + 1])
            exact = sum(abs(self.coefficients[i]) * max(1, int(magnitudes[slots[i]])) for i in span)
            if exact + abs(self.constants[row]) > INT_MAX:
                raise too_large(self.lines[row])
        return Sums(starts, slots, integers(self.coefficients), integers(self.constants), integers(self.shapes))


def too_large(line: int) -> InputError:
    return InputError("a value here may overflow 64 bits; give the variables narrower domains", line)


def shaped_bounds(shape: Shape, low: int, high: int) -> Range:
    if shape is Shape.PLAIN:
        return low, high
    if shape is Shape.EXCESS:
        return max(low, 0), max(high, 0)
    return (max(low, -high, 0), max(-low, high)) if shape is Shape.MAGNITUDE else (0, 1)


class Tables:
    def __init__(self) -> None:
        self.low: list[int] = []
        self.high: list[int] = []
        self.levels: list[int] = []
        self.sums, self.penalties = Rows(), Rows()
        self.sum_slots: list[int] = []
        self.invariants: list[Call] = []
        self.constants: dict[int, int] = {}
        self.literals: dict[tuple[int, int], int] = {}
        self.line = 0  # of the statement being lowered

    def slot(self, low: int, high: int, level: int = 0) -> int:
        if low < -INT_MAX or high > INT_MAX:
            raise too_large(self.line)
        self.low.append(low)
        self.high.append(high)
        self.levels.append(level)
        return len(self.low) - 1

    def constant(self, value: int) -> int:
        if value not in self.constants:
            self.constants[value] = self.slot(value, value)
        return self.constants[value]

    def level_above(self, slots: list[int]) -> int:
        return 1 + max(map(self.levels.__getitem__, slots), default=0)

    def bounds(self, form: Form) -> Range:
        low = high = form.constant
        for slot, c in zip(form.slots, form.coefficients, strict=True):
            low += c * (self.low[slot] if c > 0 else self.high[slot])
            high += c * (self.high[slot] if c > 0 else self.low[slot])
        return low, high

    def sum(self, shape: Shape, form: Form) -> int:
        if shape is Shape.PLAIN and not form.slots:
            return self.constant(form.constant)
        if shape is Shape.PLAIN and form.coefficients == [1] and not form.constant:
            return form.slots[0]
        self.sums.add(shape, form, self.line)
        self.sum_slots.append(self.slot(*shaped_bounds(shape, *self.bounds(form)), self.level_above(form.slots)))
        return self.sum_slots[-1]

    def literal(self, source: int, value: int) -> int:
        if not self.low[source] <= value <= self.high[source]:
            return self.constant(0)
        if (source, value) not in self.literals:
            self.literals[source, value] = self.slot(0, 1, self.levels[source] + 1)
        return self.literals[source, value]

    def call(self, kind: str, args: tuple[Any, ...], level: int, ranges: list[Range]) -> tuple[int, ...]:
        outputs = tuple([self.slot(low, high, level) for low, high in ranges])
        if outputs:
            self.invariants.append(Call(kind, args, outputs))
        return outputs

    def penalise(self, shape: Shape, form: Form) -> None:
        self.penalties.add(shape, form, self.line)
