"""Constraints on order, as formulas over comparisons."""

from collections.abc import Sequence
from itertools import pairwise

from fzncc.runtime.strategies.exact.builder import FALSE, TRUE, no
from fzncc.runtime.strategies.exact.encodings.logic import Terms, all_of, any_of, order, ordered, predicate
from fzncc.runtime.strategies.exact.model import Model


def increasing(model: Model, xs: Terms, strict: int) -> None:
    for x, y in pairwise(xs):
        order(model, TRUE, x, y, strict)


def is_increasing(model: Model, xs: Terms, strict: int) -> int:
    return all_of(model, [ordered(model, x, y, strict) for x, y in pairwise(xs)])


def is_lex_less(model: Model, xs: Terms, ys: Terms, strict: int) -> int:
    rest = TRUE if len(xs) + strict <= len(ys) else FALSE
    for x, y in reversed(list(zip(xs, ys, strict=False))):
        rest = all_of(model, [ordered(model, x, y, 0), any_of(model, [ordered(model, x, y, 1), rest])])
    return rest


def values_precede(model: Model, chain: Sequence[int], xs: Terms) -> int:
    early = []
    for before, after in pairwise(chain):
        seen = FALSE
        for x in xs:
            early.append(all_of(model, [model.equals(x, after), no(seen)]))
            seen = any_of(model, [seen, model.equals(x, before)])
    return no(any_of(model, early))


KINDS = {
    "increasing": predicate(increasing, is_increasing),
    "lex_less": predicate(literal=is_lex_less),
    "value_precede_chain": predicate(literal=values_precede),
}
