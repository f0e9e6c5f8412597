"""Non-linear arithmetic: by a table where the arguments have few values, else by magnitudes and signs."""

from collections.abc import Callable
from itertools import product

from fzncc.runtime.strategies.exact.building import limits
from fzncc.runtime.strategies.exact.building.builder import TRUE, flipped
from fzncc.runtime.strategies.exact.building.encoder import Encoder
from fzncc.runtime.strategies.exact.building.rows import add_zero
from fzncc.runtime.strategies.exact.encodings.extensional import add_supports, add_table
from fzncc.runtime.strategies.exact.encodings.formulas import (
    add_order,
    once,
)
from fzncc.runtime.strategies.exact.encodings.kinds import (
    Encoding,
    Views,
    function,
)
from fzncc.runtime.strategies.exact.problem import LARGEST
from fzncc.runtime.strategies.exact.propagators.choice import Reached
from fzncc.runtime.strategies.exact.propagators.product import Product

HIGHEST_EXPONENT = LARGEST.bit_length()  # any higher power of 2 or more is out of range


def maximum(encoder: Encoder, result: int, xs: Views) -> None:
    for x in xs:
        add_order(encoder, TRUE, x, result)
    candidates = [x for x in dict.fromkeys(xs) if encoder.high(x) >= encoder.low(result)]
    Reached(encoder.network, candidates or [xs[0]], result)


def minimum(encoder: Encoder, result: int, xs: Views) -> None:
    maximum(encoder, flipped(result), [flipped(x) for x in xs])


def arg_max(encoder: Encoder, result: int, xs: Views, first: int) -> None:
    top = encoder.variable(max(map(encoder.low, xs)), max(map(encoder.high, xs)))
    maximum(encoder, top, xs)
    encoder.restrict(result, [(first, first + len(xs) - 1)])
    for position, x in enumerate(xs, first):
        add_order(encoder, encoder.equals(result, position), top, x)
        add_order(encoder, encoder.at_least(result, position + 1), x, top, 1)


def arg_min(encoder: Encoder, result: int, xs: Views, first: int) -> None:
    arg_max(encoder, result, [flipped(x) for x in xs], first)


def absolute(encoder: Encoder, result: int, x: int) -> None:
    encoder.clause([encoder.at_least(result, 0)])
    maximum(encoder, result, [x, flipped(x)])
    add_zero(encoder, encoder.at_least(x, 0), [1, -1], [x, result], 0)
    add_zero(encoder, encoder.at_most(x, 0), [1, 1], [x, result], 0)


@once
def magnitude(encoder: Encoder, x: int) -> int:
    """A view of `|x|`."""
    if encoder.low(x) >= 0 or encoder.high(x) <= 0:
        return x if encoder.low(x) >= 0 else flipped(x)
    result: int = encoder.variable(0, max(-encoder.low(x), encoder.high(x)))
    absolute(encoder, result, x)
    return result


def add_sign(encoder: Encoder, result: int, x: int, y: int) -> None:
    """The result is 0, or has the sign of the product."""
    for signed_x, signed_y in product((x, flipped(x)), (y, flipped(y))):
        signed_result = result if (signed_x == x) == (signed_y == y) else flipped(result)
        encoder.clause([encoder.at_most(signed_x, 0), encoder.at_most(signed_y, 0), encoder.at_least(signed_result, 0)])


def times(encoder: Encoder, result: int, x: int, y: int) -> None:
    for factor, other in ((x, y), (y, x)):
        if encoder.count(factor) <= 2:
            for value, chosen in encoder.value_literals(factor).items():
                encoder.inequality(chosen, [value, -1], [other, result], 0)
                encoder.inequality(chosen, [-value, 1], [other, result], 0)
            break
    if min(encoder.count(x), encoder.count(y)) > 1:
        if x == y or min(encoder.low(x), encoder.low(y)) >= 0:
            encoder.clause([encoder.at_least(result, 0)])
        add_sign(encoder, result, x, y)
        Product(encoder.network, magnitude(encoder, x), magnitude(encoder, y), magnitude(encoder, result))


def add_division(encoder: Encoder, x: int, y: int, quotient: int, remainder: int) -> None:
    """`|x| = quotient * |y| + remainder`, where the remainder is below `|y|`."""
    encoder.clause([encoder.at_most(y, -1), encoder.at_least(y, 1)])
    x, y = magnitude(encoder, x), magnitude(encoder, y)
    add_order(encoder, TRUE, remainder, y, 1)
    if encoder.low(y) == encoder.high(y):
        add_zero(encoder, TRUE, [encoder.low(y), 1, -1], [quotient, remainder, x], 0)
    else:
        whole = encoder.variable(0, encoder.high(x))
        Product(encoder.network, quotient, y, whole)
        add_zero(encoder, TRUE, [1, 1, -1], [whole, remainder, x], 0)


def divide(encoder: Encoder, result: int, x: int, y: int) -> None:
    add_sign(encoder, result, x, y)
    add_division(encoder, x, y, magnitude(encoder, result), encoder.variable(0, encoder.high(magnitude(encoder, y))))


def remainder(encoder: Encoder, result: int, x: int, y: int) -> None:
    add_sign(encoder, result, x, encoder.constant(1))
    add_division(encoder, x, y, encoder.variable(0, encoder.high(magnitude(encoder, x))), magnitude(encoder, result))


def power(encoder: Encoder, result: int, x: int, y: int) -> None:
    """Only a constant exponent, by repeated products, none of which is larger than the result."""
    exponent, most = encoder.low(y), max(-encoder.low(result), encoder.high(result))
    if exponent == encoder.high(y) and 0 < exponent <= HIGHEST_EXPONENT:
        so_far = x
        for _ in range(exponent - 1):
            higher = encoder.variable(-most, most)
            times(encoder, higher, so_far, x)
            so_far = higher
        add_zero(encoder, TRUE, [1, -1], [so_far, result], 0)


def quotient_of(x: int, y: int) -> int | None:
    return (abs(x) // abs(y)) * (1 if (x < 0) == (y < 0) else -1) if y else None


def remainder_of(x: int, y: int) -> int | None:
    return (abs(x) % abs(y)) * (1 if x > 0 else -1) if y else None


def power_of(x: int, y: int) -> int | None:
    if abs(x) > 1:
        return 0 if y < 0 else int(x**y) if y <= HIGHEST_EXPONENT else None
    return int(x ** abs(y)) if x or y >= 0 else None


def tabulated_if_small(name: str, compute: Callable[[int, int], int | None], by_bounds: Encoding) -> Encoding:
    """`compute` gives None where the operation is undefined. `by_bounds` is for operands with many values."""

    def encode(encoder: Encoder, result: int, x: int, y: int) -> None:
        is_unary = encoder.count(y) == 1 or x == y
        affordable = encoder.allowance(limits.TABULATED_PAIRS, name)
        if name != "pow":  # which has no good encoding by bounds
            affordable = min(affordable, limits.MOST_DIVISION_PAIRS)
        if encoder.count(x) * (1 if is_unary else encoder.count(y)) > affordable:
            by_bounds(encoder, result, x, y)
        elif is_unary:
            outcomes = {v: compute(v, v if x == y else encoder.values(y)[0]) for v in encoder.values(x)}
            defined = {value: outcome for value, outcome in outcomes.items() if outcome is not None}
            encoder.restrict(x, [(value, value) for value in defined])
            add_supports(encoder, result, [(outcome, encoder.equals(x, v)) for v, outcome in defined.items()])
        else:
            pairs = product(encoder.values(x), encoder.values(y))
            add_table(encoder, [x, y, result], [(a, b, c) for a, b in pairs if (c := compute(a, b)) is not None])

    return function(encode)


KINDS = {
    "max": function(maximum),
    "min": function(minimum),
    "arg_max": function(arg_max),
    "arg_min": function(arg_min),
    "abs": function(absolute),
    "times": function(times),
    "div": tabulated_if_small("div", quotient_of, divide),
    "mod": tabulated_if_small("mod", remainder_of, remainder),
    "pow": tabulated_if_small("pow", power_of, power),
}
