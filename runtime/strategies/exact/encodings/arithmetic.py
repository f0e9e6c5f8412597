"""Non-linear arithmetic: by a table where the arguments have few values, else by magnitudes and signs."""

from collections.abc import Callable
from itertools import product

from fzncc.runtime.strategies.exact.builder import TRUE, no
from fzncc.runtime.strategies.exact.encodings.extensional import add_rows, add_supports
from fzncc.runtime.strategies.exact.encodings.logic import Encoding, Terms, once, order, share
from fzncc.runtime.strategies.exact.model import Model
from fzncc.runtime.strategies.exact.propagators.choice import Reached
from fzncc.runtime.strategies.exact.propagators.product import Product
from fzncc.runtime.strategies.exact.rows import add_zero
from fzncc.runtime.strategies.exact.tables import LARGEST

TABULATED = 100_000  # pairs of values, in the whole model
MOST_PAIRS = 400  # and in one operation
HIGHEST_EXPONENT = LARGEST.bit_length()


def maximum(model: Model, results: Terms, xs: Terms) -> None:
    for x in xs:
        order(model, TRUE, x, results[0])
    Reached(
        model.network, [x for x in dict.fromkeys(xs) if model.high(x) >= model.low(results[0])] or [xs[0]], results[0]
    )


def minimum(model: Model, results: Terms, xs: Terms) -> None:
    maximum(model, [results[0] ^ 1], [x ^ 1 for x in xs])


def arg_max(model: Model, results: Terms, xs: Terms, first: int) -> None:
    top = model.variable(max(map(model.low, xs)), max(map(model.high, xs)))
    maximum(model, [top], xs)
    model.restrict(results[0], [(first, first + len(xs) - 1)])
    for position, x in enumerate(xs, first):
        order(model, model.equals(results[0], position), top, x)
        order(model, model.at_least(results[0], position + 1), x, top, 1)


def arg_min(model: Model, results: Terms, xs: Terms, first: int) -> None:
    arg_max(model, results, [x ^ 1 for x in xs], first)


def absolute(model: Model, results: Terms, x: int) -> None:
    model.clause([model.at_least(results[0], 0)])
    maximum(model, results, [x, x ^ 1])
    add_zero(model, model.at_least(x, 0), [1, -1], [x, results[0]], 0)
    add_zero(model, model.at_most(x, 0), [1, 1], [x, results[0]], 0)


@once
def magnitude(model: Model, x: int) -> int:
    if model.low(x) >= 0 or model.high(x) <= 0:
        return x if model.low(x) >= 0 else x ^ 1
    result: int = model.variable(0, max(-model.low(x), model.high(x)))
    absolute(model, [result], x)
    return result


def add_sign(model: Model, result: int, x: int, y: int) -> None:
    """The result is 0, or has the sign of the product."""
    for x_flip, y_flip in product((0, 1), repeat=2):
        wrong = model.at_most(result ^ x_flip ^ y_flip, -1)
        model.clause([model.at_most(x ^ x_flip, 0), model.at_most(y ^ y_flip, 0), no(wrong)])


def times(model: Model, result: int, x: int, y: int) -> None:
    for factor, other in ((x, y), (y, x)):
        if model.count(factor) <= 2:
            for value, chosen in model.encoding(factor).items():
                model.inequality(chosen, [value, -1], [other, result], 0)
                model.inequality(chosen, [-value, 1], [other, result], 0)
            break
    if min(model.count(x), model.count(y)) > 1:
        if x == y or min(model.low(x), model.low(y)) >= 0:
            model.clause([model.at_least(result, 0)])
        add_sign(model, result, x, y)
        Product(model.network, magnitude(model, x), magnitude(model, y), magnitude(model, result))


def add_division(model: Model, x: int, y: int, quotient: int, remainder: int) -> None:
    """On the magnitudes."""
    model.clause([model.at_most(y, -1), model.at_least(y, 1)])
    x, y = magnitude(model, x), magnitude(model, y)
    order(model, TRUE, remainder, y, 1)
    if model.low(y) == model.high(y):
        add_zero(model, TRUE, [model.low(y), 1, -1], [quotient, remainder, x], 0)
    else:
        whole = model.variable(0, model.high(x))
        Product(model.network, quotient, y, whole)
        add_zero(model, TRUE, [1, 1, -1], [whole, remainder, x], 0)


def divide(model: Model, result: int, x: int, y: int) -> None:
    add_sign(model, result, x, y)
    add_division(model, x, y, magnitude(model, result), model.variable(0, model.high(magnitude(model, y))))


def remainder(model: Model, result: int, x: int, y: int) -> None:
    add_sign(model, result, x, model.constant(1))
    add_division(model, x, y, model.variable(0, model.high(magnitude(model, x))), magnitude(model, result))


def power(model: Model, result: int, x: int, y: int) -> None:
    """Only a constant exponent, by repeated products, none of which is larger than the result."""
    exponent, most = model.low(y), max(-model.low(result), model.high(result))
    if exponent == model.high(y) and 0 < exponent <= HIGHEST_EXPONENT:
        so_far = x
        for _ in range(exponent - 1):
            higher = model.variable(-most, most)
            times(model, higher, so_far, x)
            so_far = higher
        add_zero(model, TRUE, [1, -1], [so_far, result], 0)


def quotient_of(x: int, y: int) -> int | None:
    return (abs(x) // abs(y)) * (1 if (x < 0) == (y < 0) else -1) if y else None


def remainder_of(x: int, y: int) -> int | None:
    return (abs(x) % abs(y)) * (1 if x > 0 else -1) if y else None


def power_of(x: int, y: int) -> int | None:
    if abs(x) > 1:
        return 0 if y < 0 else int(x**y) if y <= HIGHEST_EXPONENT else None
    return int(x ** abs(y)) if x or y >= 0 else None


def binary(name: str, function: Callable[[int, int], int | None], by_bounds: Encoding, most_pairs: int) -> Encoding:
    def encode(model: Model, results: Terms, x: int, y: int) -> None:
        fixed = model.count(y) == 1 or x == y
        if model.count(x) * (1 if fixed else model.count(y)) > min(most_pairs, share(model, TABULATED, name)):
            by_bounds(model, results[0], x, y)
        elif fixed:
            outcomes = {v: function(v, v if x == y else model.values(y)[0]) for v in model.values(x)}
            defined = {value: outcome for value, outcome in outcomes.items() if outcome is not None}
            model.restrict(x, [(value, value) for value in defined])
            add_supports(model, results[0], [(outcome, model.equals(x, v)) for v, outcome in defined.items()])
        else:
            pairs = product(model.values(x), model.values(y))
            add_rows(model, [x, y, results[0]], [(a, b, c) for a, b in pairs if (c := function(a, b)) is not None])

    return encode


KINDS = {
    "max": maximum,
    "min": minimum,
    "arg_max": arg_max,
    "arg_min": arg_min,
    "abs": absolute,
    "times": lambda model, results, x, y: times(model, results[0], x, y),
    "div": binary("div", quotient_of, divide, MOST_PAIRS),
    "mod": binary("mod", remainder_of, remainder, MOST_PAIRS),
    "pow": binary("pow", power_of, power, TABULATED),
}
