"""The constraints as exact search takes them.

Variable 0 is the constant 0, and the decisions come next. A term is a view: twice its variable, plus one if negated.
"""

from typing import NamedTuple

from fzncc.runtime.program import Call, Ints

LARGEST = 2**37
"""No value is of greater magnitude, so that a bound and a view fit one word, even after an offset is added."""

ROW_KINDS = ("linear", "le", "eq", "ne", "clause", "and", "xor")


class Rows(NamedTuple):
    """Linear forms and connectives, as compressed rows. A connective has the coefficient -1 on a negated Boolean."""

    kinds: Ints  # positions in `ROW_KINDS`
    results: Ints
    constants: Ints
    starts: Ints
    terms: Ints
    coefficients: Ints


class ExactProblem(NamedTuple):
    low: Ints  # of each variable
    high: Ints
    domains: dict[int, tuple[tuple[int, int], ...]]  # the ranges of each term that has holes
    rows: Rows
    calls: list[Call]  # with terms in place of slots; the outputs are the results, so a predicate's is its truth
    call_starts: Ints  # of each call's variables in `call_terms`, and their number last
    call_terms: Ints
    annotated: Ints  # terms
    objective: int  # the term to minimise, or -1
    complete: bool  # false where a domain was cut to `LARGEST`, so that nothing can be proven


Tables = ExactProblem  # as the backend knows it
