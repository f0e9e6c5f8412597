"""Linear forms, and their comparisons with zero."""

from fzncc.ir.domain import Range
from fzncc.ir.operation import Kind, Operation, Predicate, declare
from fzncc.ir.terms import Sum


class Linear(Operation):
    name = "linear"
    signature = {"form": Kind.SUM}

    def evaluate(self, total: int) -> int:
        return total

    def bounds(self, form: Sum) -> Range:
        return form.bounds()


class Comparison(Predicate):
    signature = {"form": Kind.SUM}


class AtMostZero(Comparison):
    name = "le"

    def evaluate(self, total: int) -> bool:
        return total <= 0


class Zero(Comparison):
    name = "eq"

    def evaluate(self, total: int) -> bool:
        return total == 0


class NotZero(Comparison):
    name = "ne"

    def evaluate(self, total: int) -> bool:
        return total != 0


LINEAR = declare(Linear)
LE = declare(AtMostZero)
EQ = declare(Zero)
NE = declare(NotZero)
