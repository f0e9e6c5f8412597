"""Encodes the rows of a problem: linear forms, their comparisons with 0, and the Boolean connectives.

A *form* is given as `weights`, `views` and a `constant`: `3 * x - y + 2` is `[3, -1]`, `[x, y]` and 2.
"""

from typing import Any

import cython
from cython.cimports.fzncc.runtime.strategies.exact.building.encoder import Encoder
from cython.cimports.fzncc.runtime.strategies.exact.lcg.literals import (
    ALWAYS,
    NEVER,
    at_least,
    at_most,
    negated,
    opposite,
)
from cython.cimports.fzncc.runtime.support.native import Flag, Int

from fzncc.runtime.strategies.exact.problem import RowKind

# As C integers, since every row is compared with them.
LINEAR = cython.declare(Int, RowKind.LINEAR)
LE = cython.declare(Int, RowKind.LE)
EQ = cython.declare(Int, RowKind.EQ)
NE = cython.declare(Int, RowKind.NE)
CLAUSE = cython.declare(Int, RowKind.CLAUSE)
AND = cython.declare(Int, RowKind.AND)


def add_row(encoder: Encoder, kind: Int, result: Int, weights: list[int], views: list[int], constant: Any) -> None:
    truth = at_least(result, 1)
    if kind == LINEAR:
        add_zero(encoder, ALWAYS, [*weights, -1], [*views, result], constant)
    elif kind == LE:
        add_comparison(encoder, truth, weights, views, constant)
    elif kind in (EQ, NE):
        add_equation(encoder, truth if kind == EQ else negated(truth), weights, views, constant)
    else:
        literals = [at_least(views[i], 1) if weights[i] > 0 else at_most(views[i], 0) for i in range(len(views))]
        if kind == CLAUSE:
            add_any(encoder, truth, literals)
        elif kind == AND:
            add_any(encoder, negated(truth), [negated(literal) for literal in literals])
        else:
            add_even(encoder, [truth, *literals])


@cython.ccall
def add_any(encoder: Encoder, truth: Int, literals: list[int]) -> Any:
    """`truth` says whether any of the literals holds."""
    encoder.clause([negated(truth), *literals])
    if not encoder.store.holds(truth):
        for literal in literals:
            encoder.clause([truth, negated(literal)])


@cython.cfunc
def add_even(encoder: Encoder, literals: list[int]) -> Any:
    """An even number of the literals hold. They are joined two at a time, each pair by a literal for its parity."""
    odd: Int = literals.pop()
    while literals:
        other: Int = literals.pop()
        parity: Int = NEVER
        if literals:
            parity = literals.pop() if len(literals) == 1 else encoder.boolean()
        encoder.clause([negated(odd), negated(other), negated(parity)])
        encoder.clause([negated(odd), other, parity])
        encoder.clause([odd, negated(other), parity])
        encoder.clause([odd, other, negated(parity)])
        odd = parity if literals else NEVER
    encoder.clause([negated(odd)])


@cython.ccall
def add_comparison(encoder: Encoder, truth: Int, weights: list[int], views: list[int], constant: Any) -> Any:
    """`truth` says whether the form is at most 0."""
    encoder.inequality(truth, weights, views, constant)
    if not encoder.store.holds(truth):
        encoder.inequality(negated(truth), weights, opposites(views), 1 - constant)


@cython.ccall
def add_equation(encoder: Encoder, truth: Int, weights: list[int], views: list[int], constant: Any) -> Any:
    """`truth` says whether the form is 0."""
    if len(views) == 1:
        has_root = constant % weights[0] == 0
        encoder.equate(truth, encoder.equals(views[0], -constant // weights[0], truth) if has_root else NEVER)
        return
    if not encoder.store.fails(truth):
        add_zero(encoder, truth, weights, views, constant)
    if not encoder.store.holds(truth):
        add_nonzero(encoder, negated(truth), weights, views, constant)


@cython.ccall
def add_zero(encoder: Encoder, condition: Int, weights: list[int], views: list[int], constant: Any) -> Any:
    """Where the condition holds, the form is 0. Two labels are also tied value by value, so that holes carry over."""
    encoder.inequality(condition, weights, views, constant)
    encoder.inequality(condition, weights, opposites(views), -constant)
    if len(views) == 2 and are_labels(encoder, views[0], views[1]):
        for side in range(2):
            for value in encoder.values(views[side]):
                match = cancels(encoder, weights[side] * value + constant, weights[1 - side], views[1 - side])
                literal = encoder.equals(views[side], value)
                if match != literal:
                    encoder.clause([negated(condition), negated(literal), match])


@cython.ccall
def add_nonzero(encoder: Encoder, condition: Int, weights: list[int], views: list[int], constant: Any) -> Any:
    """Where the condition holds, the form is not 0: by a clause for each value, or else as `< 0 or > 0`."""
    always: Flag = encoder.store.holds(condition)
    if len(views) == 2:
        side: Int = encoder.count(views[1]) < encoder.count(views[0])  # the one with fewer values
        if encoder.count(views[side]) <= encoder.few_values if always else encoder.is_label(views[side]):
            for value in encoder.values(views[side]):
                match = cancels(encoder, weights[side] * value + constant, weights[1 - side], views[1 - side])
                if match != NEVER:
                    encoder.clause([negated(condition), negated(encoder.equals(views[side], value)), negated(match)])
            return
    below = encoder.boolean()
    above = negated(below) if always else encoder.boolean()
    encoder.inequality(below, weights, views, constant + 1)
    encoder.inequality(above, weights, opposites(views), 1 - constant)
    if not always:
        encoder.clause([negated(condition), below, above])


@cython.cfunc
@cython.exceptval(-1, check=True)
def cancels(encoder: Encoder, rest: Any, weight: Any, view: Int) -> Int:
    """The literal that says `rest + weight * view = 0`."""
    return NEVER if rest % weight else encoder.equals(view, -rest // weight)


@cython.cfunc
@cython.exceptval(-1, check=True)
def are_labels(encoder: Encoder, x: Int, y: Int) -> Flag:
    """Of two that are to be equal, one label is enough. Two values need no more than bounds."""
    has_few_values = 2 < max(encoder.count(x), encoder.count(y)) <= encoder.few_values
    return has_few_values and (encoder.is_label(x) or encoder.is_label(y))


@cython.cfunc
def opposites(views: list[int]) -> list[int]:
    return [opposite(view) for view in views]
