"""Adds linear forms, their comparisons and the connectives, which are most of any model."""

from typing import Any

import cython
from cython.cimports.fzncc.runtime.strategies.exact.literals import ALWAYS, NEVER, at_least, negated
from cython.cimports.fzncc.runtime.strategies.exact.model import Model
from cython.cimports.fzncc.runtime.support.native import Flag, Int

LINEAR, LE, EQ, NE, CLAUSE, AND, XOR = range(7)  # as `tables.ROW_KINDS`


def add_row(model: Model, kind: int, result: Int, weights: list[int], views: list[int], constant: Any) -> None:
    truth = at_least(result, 1) if kind != LINEAR else ALWAYS
    if kind == LINEAR:
        add_zero(model, ALWAYS, [*weights, -1], [*views, result], constant)
    elif kind == LE:
        add_comparison(model, truth, weights, views, constant)
    elif kind in (EQ, NE):
        add_equation(model, truth if kind == EQ else negated(truth), weights, views, constant)
    else:
        literals = [at_least(views[i], 1) ^ (0 if weights[i] > 0 else ALWAYS + NEVER) for i in range(len(views))]
        if kind == CLAUSE:
            add_any(model, truth, literals)
        elif kind == AND:
            add_any(model, negated(truth), [negated(literal) for literal in literals])
        else:
            add_even(model, [truth, *literals])


@cython.ccall
def add_any(model: Model, truth: Int, literals: list[int]) -> Any:
    model.clause([negated(truth), *literals])
    if not model.store.holds(truth):
        for literal in literals:
            model.clause([truth, negated(literal)])


@cython.cfunc
def add_even(model: Model, literals: list[int]) -> Any:
    """An even number of them hold."""
    odd: Int = literals.pop()
    while literals:
        other: Int = literals.pop()
        both: Int = NEVER if not literals else literals.pop() if len(literals) == 1 else model.boolean()
        model.clause([negated(odd), negated(other), negated(both)])
        model.clause([negated(odd), other, both])
        model.clause([odd, negated(other), both])
        model.clause([odd, other, negated(both)])
        odd = both if literals else NEVER
    model.clause([negated(odd)])


@cython.ccall
def add_comparison(model: Model, truth: Int, weights: list[int], views: list[int], constant: Any) -> Any:
    """`truth` says whether the form is at most 0."""
    model.inequality(truth, weights, views, constant)
    if not model.store.holds(truth):
        model.inequality(negated(truth), weights, opposites(views), 1 - constant)


@cython.ccall
def add_equation(model: Model, truth: Int, weights: list[int], views: list[int], constant: Any) -> Any:
    """`truth` says whether the form is 0."""
    if len(views) == 1:
        model.equate(truth, NEVER if constant % weights[0] else model.equals(views[0], -constant // weights[0], truth))
        return
    if not model.store.fails(truth):
        add_zero(model, truth, weights, views, constant)
    if not model.store.holds(truth):
        add_nonzero(model, negated(truth), weights, views, constant)


@cython.ccall
def add_zero(model: Model, condition: Int, weights: list[int], views: list[int], constant: Any) -> Any:
    model.inequality(condition, weights, views, constant)
    model.inequality(condition, weights, opposites(views), -constant)
    if len(views) == 2 and are_categorical(model, views[0], views[1]):
        for side in range(2):
            for value in model.values(views[side]):
                match = matching(model, weights[side] * value + constant, weights[1 - side], views[1 - side])
                literal = model.equals(views[side], value)
                if match != literal:
                    model.clause([negated(condition), negated(literal), match])


@cython.ccall
def add_nonzero(model: Model, condition: Int, weights: list[int], views: list[int], constant: Any) -> Any:
    always: Flag = model.store.holds(condition)
    side: Int = len(views) == 2 and model.count(views[1]) < model.count(views[0])
    if len(views) == 2 and (model.count(views[side]) <= model.narrow if always else model.is_categorical(views[side])):
        for value in model.values(views[side]):
            match = matching(model, weights[side] * value + constant, weights[1 - side], views[1 - side])
            if match != NEVER:
                model.clause([negated(condition), negated(model.equals(views[side], value)), negated(match)])
        return
    below = model.boolean()
    above = negated(below) if always else model.boolean()
    model.inequality(below, weights, views, constant + 1)
    model.inequality(above, weights, opposites(views), 1 - constant)
    if not always:
        model.clause([negated(condition), below, above])


@cython.cfunc
@cython.exceptval(-1, check=True)
def matching(model: Model, rest: Any, weight: Any, view: Int) -> Int:
    """The literal that says `rest + weight * view = 0`."""
    return NEVER if rest % weight else model.equals(view, -rest // weight)


@cython.cfunc
@cython.exceptval(-1, check=True)
def are_categorical(model: Model, x: Int, y: Int) -> Flag:
    """Of two that are to be equal, one is enough. Two values need no more than bounds."""
    return 2 < max(model.count(x), model.count(y)) <= model.narrow and (
        model.is_categorical(x) or model.is_categorical(y)
    )


@cython.cfunc
def opposites(views: list[int]) -> list[int]:
    return [view ^ 1 for view in views]
