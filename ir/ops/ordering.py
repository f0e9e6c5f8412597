"""Global constraints on order. `strict` is 0 or 1."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from fzncc.ir.operation import Predicate, declare
from fzncc.ir.terms import Ints, Terms


class Increasing(Predicate):
    name = "increasing"

    class Operands(NamedTuple):
        xs: Terms
        strict: int

    def evaluate(self, xs: Sequence[int], strict: int) -> bool:
        return all(a < b if strict else a <= b for a, b in pairwise(xs))


class LexLess(Predicate):
    name = "lex_less"

    class Operands(NamedTuple):
        xs: Terms
        ys: Terms
        strict: int

    def evaluate(self, xs: Sequence[int], ys: Sequence[int], strict: int) -> bool:
        return list(xs) < list(ys) if strict else list(xs) <= list(ys)


class ValuePrecedeChain(Predicate):
    """Each value of the chain that occurs in `xs` first occurs after the one before it in the chain."""

    name = "value_precede_chain"
    builtin_name = "value_precede_chain_int"

    class Operands(NamedTuple):
        chain: Ints
        xs: Terms

    def evaluate(self, chain: Sequence[int], xs: Sequence[int]) -> bool:
        first = {x: position for position, x in reversed(list(enumerate(xs)))}
        return all(first.get(a, len(xs)) < first[b] for a, b in pairwise(chain) if b in first)


INCREASING = declare(Increasing)
LEX_LESS = declare(LexLess)
VALUE_PRECEDE_CHAIN = declare(ValuePrecedeChain)
