"""Linear forms over slots."""

from __future__ import annotations

Numbers = list[int]


class Form:
    """`sum(coefficients[i] * value of slots[i]) + constant`. A slot may occur twice. Never changed once built."""

    def __init__(self, slots: list[int], coefficients: list[int], constant: int = 0) -> None:
        self.slots, self.coefficients, self.constant = slots, coefficients, constant

    def scaled(self, factor: int, offset: int = 0) -> Form:
        coefficients = self.coefficients if factor == 1 else [factor * c for c in self.coefficients]
        return new_form(self.slots, coefficients, factor * self.constant + offset)

    def plus(self, other: Form) -> Form:
        slots, coefficients = self.slots + other.slots, self.coefficients + other.coefficients
        return new_form(slots, coefficients, self.constant + other.constant)

    def is_one_slot(self) -> bool:
        return len(self.slots) == 1 and self.coefficients[0] == 1 and not self.constant


def new_form(slots: Numbers, coefficients: Numbers, constant: int) -> Form:
    """The same as `Form(...)`, but compiled code calls it without going through Python."""
    form: Form = Form.__new__(Form)
    form.slots, form.coefficients, form.constant = slots, coefficients, constant
    return form


def form_of(slot: int, coefficient: int = 1) -> Form:
    return new_form([slot], [coefficient], 0)


Forms = list[Form]


def total_of(forms: Forms) -> Form:
    slots: Numbers = []
    coefficients: Numbers = []
    constant = 0
    for form in forms:
        slots += form.slots
        coefficients += form.coefficients
        constant += form.constant
    return new_form(slots, coefficients, constant)
