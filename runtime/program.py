"""What the runtime runs: plain tables, with no names in them.

The state is a row of 64-bit integers, called slots. The first ones are the decisions, which the search sets. Each
other slot is a constant, or is computed from earlier ones by a sum, a literal or an invariant. A penalty measures
how far one constraint is from holding.

For `x + 2 * y <= 7`, with the decisions `x` and `y` in slots 0 and 1, the penalty is a row with the slots `[0, 1]`,
the coefficients `[1, 2]`, the constant -7 and the shape `EXCESS`.
"""

from collections import namedtuple
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]

ROOT_SCALE = 4096  # the invariant `root` computes this times a square root


class Shape(IntEnum):
    """What a sum makes of its total."""

    PLAIN = 0
    EXCESS = 1  # max(0, total)
    MAGNITUDE = 2  # abs(total)
    IS_ZERO = 3  # this and the next two give 1 or 0
    NOT_ZERO = 4
    NOT_POSITIVE = 5


class Sums(NamedTuple):
    """Shaped linear forms over slots, as compressed rows."""

    starts: Ints  # of each row in `slots` and `coefficients`, and their length last
    slots: Ints
    coefficients: Ints
    constants: Ints
    shapes: Ints


@cache
def _operand_class(names: tuple[str, ...]) -> Any:
    plain = namedtuple("Operands", names)  # type: ignore[misc]
    # A program travels to its workers by pickle, which cannot find a class that was made here.
    return type("Operands", (plain,), {"__slots__": (), "__reduce__": lambda self: (named_operands, (names, (*self,)))})


def named_operands(names: tuple[str, ...], values: Iterable[Any]) -> Any:
    """A named tuple, such as `Operands(starts=..., durations=...)`."""
    return tuple.__new__(_operand_class(names), values)


class Call(NamedTuple):
    """One invariant, neighbourhood or structure, with the operands of the IR operation of that name.

    They have the names that the operation declares: a `cumulative` has `call.args.starts` and `call.args.capacity`.

    A term is its slot, an array of terms an array of slots, and a set an array of low, high, low, high and so on.
    """

    kind: str
    args: Any  # from `named_operands`
    outputs: tuple[int, ...] = ()  # slots; a predicate's one output is its violation, zero exactly where it holds
    witness: Mapping[int, int] = {}  # of a neighbourhood: values of its decisions on which its constraint holds


class Signature(NamedTuple):
    """What an operation's operands are, each by the name of its kind in the IR, such as `TERMS`."""

    kinds: tuple[str, ...]
    is_predicate: bool


@dataclass
class Program:
    """A compiled model. A goal is a penalty that asks for a better objective, and that a solution need not meet."""

    low: Ints  # of each slot, in every state; a constant has `low == high`
    high: Ints
    levels: Ints  # of each slot: above that of all it is computed from
    domain_starts: Ints  # of each decision's ranges in `domain_ranges`, and their number last
    domain_ranges: Ints  # low, high, low, high and so on

    sums: Sums
    sum_slots: Ints  # the slot that each sum computes
    literals: Ints  # rows of slot, source and value: the slot is 1 where the source has that value
    invariants: list[Call]  # each after those whose outputs it depends on

    penalties: Sums  # each is zero where its constraint holds; the constraints first, then the goals
    constraint_count: int
    penalty_lines: Ints  # for the caller: where each constraint came from

    objective: int  # the slot to minimise, or -1
    objective_bound: int  # no solution has a lower objective
    target: int  # a slot that the search sets; the goals are zero where the objective is at most this

    neighbourhoods: list[Call]  # the implicit constraints
    structures: list[Call]
    annotated: Ints  # the decisions that the search annotations name, in their order
    shown: Ints  # the decisions that the outputs depend on
    exact: Any  # the constraints as propagation takes them, or None
    part_count: int = 0  # penalties after the goals, one for each costly condition in the objective
    guide: int = -1  # a last penalty, which gives a slope to a flat objective; or -1
    signatures: Mapping[str, Signature] = field(default_factory=dict)  # of the calls that are operations of the IR

    @property
    def goal_end(self) -> int:
        """The penalties from here on cost nothing, unless a strategy prices them."""
        return len(self.penalties.shapes) - self.part_count - (self.guide >= 0)

    @property
    def literal_slots(self) -> Ints:
        return self.literals[:, 0]

    @property
    def decision_count(self) -> int:
        return len(self.domain_starts) - 1


def rows_by_slot(slots: Ints, slot_count: int) -> Ints:
    """For each slot, its place in `slots`, or -1."""
    rows = np.full(slot_count, -1, np.int64)
    rows[slots] = np.arange(len(slots))
    return rows
