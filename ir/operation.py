"""What a file in `ir/ops/` needs to declare an operation, and the table of all that are declared."""

from collections.abc import Sequence
from typing import Any, TypeVar

from fzncc.ir.domain import BOOLEANS, Domain
from fzncc.ir.kinds import Kind
from fzncc.ir.statement import OPERATIONS, Narrowing, Operation
from fzncc.ir.terms import Type

__all__ = ["OPERATIONS", "SATURATED", "Kind", "Narrowing", "Operation", "Predicate", "declare", "unequal_lengths"]

SATURATED = 2**62
"""The search holds products and powers within this magnitude, so that the sum of two still fits 64 bits."""

_ANY_TRUTH = (BOOLEANS,)


class Predicate(Operation):
    result_type = Type.BOOL
    is_predicate = True

    def bounds(self, *args: Any) -> tuple[int, int]:
        return 0, 1

    def image(self, args: Any) -> Sequence[Domain]:
        return _ANY_TRUTH


_Declared = TypeVar("_Declared", bound=Operation)


def declare(declaration: type[_Declared]) -> _Declared:
    """Make an operation's one instance, known by its name to the readers."""
    operation = OPERATIONS[declaration.name] = declaration()
    return operation


def unequal_lengths(**arrays: Sequence[Any]) -> str | None:
    if len({len(array) for array in arrays.values()}) <= 1:
        return None
    return "lengths differ: " + ", ".join(f"{len(array)} {name}" for name, array in arrays.items())
