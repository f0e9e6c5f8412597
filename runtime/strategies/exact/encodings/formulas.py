"""Small formulas that the encodings are made of. One named `is_...` or `..._of` returns a literal for its truth."""

from collections.abc import Callable, Iterable
from functools import wraps
from typing import Any

from fzncc.runtime.strategies.exact.building import limits
from fzncc.runtime.strategies.exact.building.builder import FALSE, TRUE, negate
from fzncc.runtime.strategies.exact.building.encoder import Encoder
from fzncc.runtime.strategies.exact.building.rows import add_any, add_comparison, add_equation, add_zero
from fzncc.runtime.strategies.exact.encodings.kinds import Ranges, predicate


def once(build: Callable[..., Any]) -> Callable[..., Any]:
    """Build something only once for the same encoder and arguments."""

    @wraps(build)
    def cached(encoder: Encoder, *args: Any, **operands: Any) -> Any:
        key = (build, *args, *operands.values())
        if key not in encoder.shared:
            encoder.shared[key] = build(encoder, *args, **operands)
        return encoder.shared[key]

    return cached


def any_of(encoder: Encoder, literals: Iterable[int]) -> int:
    possible = [literal for literal in literals if literal != FALSE]
    if TRUE in possible:
        return TRUE
    if len(possible) < 2:
        return possible[0] if possible else FALSE
    truth: int = encoder.boolean()
    add_any(encoder, truth, possible)
    return truth


def all_of(encoder: Encoder, literals: Iterable[int]) -> int:
    return negate(any_of(encoder, map(negate, literals)))


@once
def is_equal(encoder: Encoder, x: int, y: int) -> int:
    for view, other in ((x, y), (y, x)):
        if encoder.low(other) == encoder.high(other):
            return encoder.equals(view, encoder.low(other))
    if encoder.high(x) < encoder.low(y) or encoder.high(y) < encoder.low(x):
        return FALSE
    truth: int = encoder.boolean()
    add_equation(encoder, truth, [1, -1], [x, y], 0)
    return truth


def is_ordered(encoder: Encoder, x: int, y: int, gap: int) -> int:
    """`x + gap <= y`"""
    truth: int = encoder.boolean()
    add_comparison(encoder, truth, [1, -1], [x, y], gap)
    return truth


def add_order(encoder: Encoder, condition: int, x: int, y: int, gap: int = 0) -> None:
    """Where the condition holds, `x + gap <= y`."""
    encoder.inequality(condition, [1, -1], [x, y], gap)


@once
def is_within(encoder: Encoder, x: int, values: Ranges) -> int:
    if encoder.is_label(x) or encoder.count(x) <= min(encoder.few_values, limits.VALUES_PER_RANGE * len(values)):
        inside, outside = [], []
        for value, literal in encoder.value_literals(x).items():
            (inside if any(low <= value <= high for low, high in values) else outside).append(literal)
        if len(outside) < 2:
            return negate(any_of(encoder, outside))
        truth = any_of(encoder, inside)
        encoder.equate(negate(truth), any_of(encoder, outside))
        return truth
    return any_of(
        encoder, [all_of(encoder, [encoder.at_least(x, low), encoder.at_most(x, high)]) for low, high in values]
    )


@once
def indicator(encoder: Encoder, literal: int) -> int:
    """A view that is 1 where the literal holds, and 0 elsewhere."""
    if literal in (TRUE, FALSE):
        return encoder.constant(int(literal == TRUE))
    view: int = encoder.variable(0, 1)
    encoder.equate(literal, encoder.at_least(view, 1))
    return view


def add_total(encoder: Encoder, result: int, weighted: Iterable[tuple[int, int]]) -> None:
    """The result is the total weight of the literals that hold."""
    weights, views, constant = [-1], [result], 0
    for weight, literal in weighted:
        if literal == TRUE:
            constant += weight
        elif literal != FALSE and weight:
            view, offset = encoder.two_valued(literal) or (indicator(encoder, literal), 0)
            weights.append(weight)
            views.append(view)
            constant -= weight * offset
    add_zero(encoder, TRUE, weights, views, constant)


def require_within(encoder: Encoder, x: int, values: Ranges) -> None:
    encoder.restrict(x, values)


KINDS = {"in": predicate(require=require_within, reify=is_within)}
