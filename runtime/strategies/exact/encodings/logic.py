"""Literals for small formulas, and the two ways in which a predicate is encoded."""

from collections.abc import Callable, Iterable, Sequence
from functools import wraps
from typing import Any

from fzncc.runtime.strategies.exact.builder import FALSE, TRUE, no
from fzncc.runtime.strategies.exact.model import Model
from fzncc.runtime.strategies.exact.rows import add_any, add_comparison, add_equation, add_zero

Encoding = Callable[..., None]
Terms = Sequence[int]
Ranges = Sequence[tuple[int, int]]


def predicate(required: Encoding | None = None, literal: Callable[..., int] | None = None) -> Encoding:
    """From what adds it where it must hold, and what gives a literal for its truth. With neither, it is left out."""

    def encode(model: Model, results: Terms, *args: Any) -> None:
        truth = model.at_least(results[0], 1)
        if required and truth == TRUE:
            required(model, *args)
        elif literal:
            model.equate(truth, literal(model, *args))

    return encode


def left_to_the_engine(model: Model, results: Terms, *args: Any) -> None:
    """The encoding that says nothing. That is safe, since the engine verifies every solution."""


def once(build: Callable[..., Any]) -> Callable[..., Any]:
    """Build something only once for the same model and arguments."""

    @wraps(build)
    def cached(model: Model, *args: Any) -> Any:
        key = (build, *args)
        if key not in model.shared:
            model.shared[key] = build(model, *args)
        return model.shared[key]

    return cached


def share(model: Model, budget: int, *kinds: str) -> int:
    """What one constraint of these kinds may use of a budget for them all."""
    return budget // max(1, sum(model.demands[kind] for kind in kinds))


def any_of(model: Model, literals: Iterable[int]) -> int:
    possible = [literal for literal in literals if literal != FALSE]
    if TRUE in possible:
        return TRUE
    if len(possible) < 2:
        return possible[0] if possible else FALSE
    truth: int = model.boolean()
    add_any(model, truth, possible)
    return truth


def all_of(model: Model, literals: Iterable[int]) -> int:
    return no(any_of(model, map(no, literals)))


@once
def same(model: Model, x: int, y: int) -> int:
    for term, other in ((x, y), (y, x)):
        if model.low(other) == model.high(other):
            return model.equals(term, model.low(other))
    if model.high(x) < model.low(y) or model.high(y) < model.low(x):
        return FALSE
    truth: int = model.boolean()
    add_equation(model, truth, [1, -1], [x, y], 0)
    return truth


def ordered(model: Model, x: int, y: int, gap: int) -> int:
    """`x + gap <= y`"""
    truth: int = model.boolean()
    add_comparison(model, truth, [1, -1], [x, y], gap)
    return truth


def order(model: Model, condition: int, x: int, y: int, gap: int = 0) -> None:
    """Where the condition holds, `x + gap <= y`."""
    model.inequality(condition, [1, -1], [x, y], gap)


@once
def within(model: Model, x: int, ranges: Ranges) -> int:
    if model.is_categorical(x) or model.count(x) <= min(model.narrow, 4 * len(ranges)):
        inside, outside = [], []
        for value, literal in model.encoding(x).items():
            (inside if any(low <= value <= high for low, high in ranges) else outside).append(literal)
        if len(outside) < 2:
            return no(any_of(model, outside))
        truth = any_of(model, inside)
        model.equate(no(truth), any_of(model, outside))
        return truth
    return any_of(model, [all_of(model, [model.at_least(x, low), model.at_most(x, high)]) for low, high in ranges])


@once
def indicator(model: Model, literal: int) -> int:
    """A term that is 1 where the literal holds, and 0 elsewhere."""
    if literal in (TRUE, FALSE):
        return model.constant(int(literal == TRUE))
    term: int = model.variable(0, 1)
    model.equate(literal, model.at_least(term, 1))
    return term


def add_total(model: Model, result: int, weighted: Iterable[tuple[int, int]]) -> None:
    """The result is the total weight of the literals that hold."""
    weights, terms, constant = [-1], [result], 0
    for weight, literal in weighted:
        if literal == TRUE:
            constant += weight
        elif literal != FALSE and weight:
            term, offset = model.two_valued(literal) or (indicator(model, literal), 0)
            weights.append(weight)
            terms.append(term)
            constant -= weight * offset
    add_zero(model, TRUE, weights, terms, constant)


KINDS = {"in": predicate(Model.restrict, within)}
