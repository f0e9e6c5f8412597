"""The ways to make an entry of `KINDS`."""

from collections.abc import Callable, Sequence
from typing import Any

from fzncc.runtime.strategies.exact.building.builder import TRUE
from fzncc.runtime.strategies.exact.building.encoder import Encoder

Encoding = Callable[..., None]
Views = Sequence[int]
Ranges = Sequence[tuple[int, int]]


def predicate(*, require: Encoding | None = None, reify: Callable[..., int] | None = None) -> Encoding:
    """`require` adds the predicate where it must hold. `reify` returns a literal that is true exactly where it holds.

    With `reify` alone, that serves in both cases. With `require` alone, a reified use is left to the engine.
    """

    def encode(encoder: Encoder, results: Views, **operands: Any) -> None:
        truth = encoder.at_least(results[0], 1)
        if require and truth == TRUE:
            require(encoder, **operands)
        elif reify:
            encoder.equate(truth, reify(encoder, **operands))

    return encode


def function(define: Encoding) -> Encoding:
    """For an operation with one result. `define` takes its view after the encoder."""
    return lambda encoder, results, **operands: define(encoder, results[0], **operands)


def left_to_the_engine(encoder: Encoder, results: Views, **operands: Any) -> None:
    """The encoding that says nothing. That is safe, since the engine verifies every solution."""
