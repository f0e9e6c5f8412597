"""Constraints on order, as formulas over comparisons."""

from collections.abc import Sequence
from itertools import pairwise

from fzncc.runtime.strategies.exact.building.builder import FALSE, TRUE, negate
from fzncc.runtime.strategies.exact.building.encoder import Encoder
from fzncc.runtime.strategies.exact.encodings.formulas import (
    add_order,
    all_of,
    any_of,
    is_ordered,
)
from fzncc.runtime.strategies.exact.encodings.kinds import (
    Views,
    predicate,
)


def increasing(encoder: Encoder, xs: Views, strict: int) -> None:
    for x, y in pairwise(xs):
        add_order(encoder, TRUE, x, y, strict)


def is_increasing(encoder: Encoder, xs: Views, strict: int) -> int:
    return all_of(encoder, [is_ordered(encoder, x, y, strict) for x, y in pairwise(xs)])


def is_lex_less(encoder: Encoder, xs: Views, ys: Views, strict: int) -> int:
    rest = TRUE if len(xs) + strict <= len(ys) else FALSE  # the truth on what follows a position
    for x, y in reversed(list(zip(xs, ys, strict=False))):
        rest = all_of(encoder, [is_ordered(encoder, x, y, 0), any_of(encoder, [is_ordered(encoder, x, y, 1), rest])])
    return rest


def values_precede(encoder: Encoder, chain: Sequence[int], xs: Views) -> int:
    early = []  # each says that a value occurs before the one that should precede it
    for before, after in pairwise(chain):
        seen = FALSE
        for x in xs:
            early.append(all_of(encoder, [encoder.equals(x, after), negate(seen)]))
            seen = any_of(encoder, [seen, encoder.equals(x, before)])
    return negate(any_of(encoder, early))


KINDS = {
    "increasing": predicate(require=increasing, reify=is_increasing),
    "lex_less": predicate(reify=is_lex_less),
    "value_precede_chain": predicate(reify=values_precede),
}
