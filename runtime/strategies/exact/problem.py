"""The input of exact search: the model's statements, with numbers in place of variables.

Variable 0 is the constant 0, and the decisions come next. Operands are views: 2v is variable v, and 2v + 1 is its
negation. With the decisions `x` and `y`, the constraint `x + 2 * y <= 7` is a row of the kind `LE`, with the views
`[2, 4]`, the coefficients `[1, 2]`, the constant -7, and as its result the view of a variable that is fixed to 1.
"""

from enum import IntEnum
from typing import NamedTuple

from fzncc.runtime.program import Call, Ints

LARGEST = 2**37
"""No value is of greater magnitude, so that a bound and a view fit one word, even after an offset is added."""


# MiniZinc's words for how to branch, by the numbers in `lcg/brancher.pxd`. Any other word counts as 0.
VARIABLE_CHOICES = {
    "input_order": 0,
    "first_fail": 1,
    "most_constrained": 1,
    "anti_first_fail": 2,
    "smallest": 3,
    "largest": 4,
    "dom_w_deg": 5,
}
VALUE_CHOICES = {
    "indomain_min": 0,
    "indomain_max": 1,
    "indomain_split": 2,
    "indomain_reverse_split": 3,
    "indomain_median": 4,
    "indomain_middle": 4,
}


class RowKind(IntEnum):
    """The operations that are stored as rows, since they are most of any model. Each has its name in lower case."""

    LINEAR = 0  # the result is the form's value
    LE = 1  # this and the next two: the result says how the form compares with 0
    EQ = 2
    NE = 3
    CLAUSE = 4  # this and the next two: the result is that of the connective
    AND = 5
    XOR = 6


class Rows(NamedTuple):
    """Linear forms and connectives, as compressed rows. A connective has the coefficient -1 on a negated Boolean."""

    kinds: Ints  # `RowKind`s
    results: Ints  # views
    constants: Ints
    starts: Ints  # of each row in `views` and `coefficients`, and their length last
    views: Ints
    coefficients: Ints


class Order(NamedTuple):
    """A literal that puts one of two boxes before the other, and their views. A task has its start twice."""

    literal: int
    first_x: int
    first_y: int
    second_x: int
    second_y: int


class ExactProblem(NamedTuple):
    low: Ints  # of each variable
    high: Ints
    domains: dict[int, tuple[tuple[int, int], ...]]  # by view: the ranges of a variable that has holes
    rows: Rows
    calls: list[Call]  # all other statements, with views in place of slots; a predicate's output is its truth
    call_starts: Ints  # of each call in `call_views`, and its length last
    call_views: Ints  # the variables among each call's operands and results
    annotated: Ints  # the views that the search annotations name, in their order
    branchings: Ints  # a row for each of those: its annotation's number, and the choices of a variable and a value
    objective: int  # the view to minimise, or -1
    complete: bool  # false where a domain was cut to `LARGEST`, so that nothing can be proven
