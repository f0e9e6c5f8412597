"""Decides whether some conditions leave a gap or overlap, by trying each way that their comparisons can go."""

from collections.abc import Hashable, Sequence
from functools import cached_property
from itertools import product
from math import prod
from typing import NamedTuple

from fzncc.ir.domain import INTEGERS, Domain
from fzncc.ir.ops.linear import Comparison
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Sum, Type, Var
from fzncc.passes.analysis.meanings import LONGEST, Literal, Meanings, literals_of, values_passing

MOST_TRIALS = 128
MOST_BANS = 8


class Coverage(NamedTuple):
    is_exhaustive: bool
    is_exclusive: bool


class _Atom(NamedTuple):
    subject: Hashable  # a variable, or a linear form
    possible: Domain
    passing: Domain


def coverage(meanings: Meanings, excuses: Sequence[Sequence[Literal]]) -> Coverage:
    """A case applies where all of its excuses are false. What is too large to try counts as not shown."""
    cases = [[part for excuse in literals for part in _denial(meanings, excuse)] for literals in excuses]
    samples: dict[Hashable, set[int]] = {}  # one value from each stretch in which no atom changes
    for subject, possible, passing in (atom for case in cases for part in case for atom in part):
        starts = [low for part in (possible & passing, possible - passing) for low, _ in part.ranges]
        samples.setdefault(subject, set()).update(starts)
    if prod(map(len, samples.values())) > MOST_TRIALS:
        return Coverage(False, False)
    counts = set()
    for values in product(*samples.values()):
        value_of = dict(zip(samples, values, strict=True))
        counts.add(sum(all(any(value_of[a.subject] in a.passing for a in part) for part in case) for case in cases))
    return Coverage(min(counts) > 0, max(counts) < 2)


class Bans:
    """The clauses that rule a state out. One is all that MiniZinc leaves of a branch that cannot hold."""

    def __init__(self, meanings: Meanings) -> None:
        self.meanings = meanings

    @cached_property
    def _starting_with(self) -> dict[Var, list[Statement]]:
        clauses: dict[Var, list[Statement]] = {}
        for clause in self.meanings.clauses:
            if 0 < len(clause.inputs) <= LONGEST:
                clauses.setdefault(clause.inputs[0], []).append(clause)
        return clauses

    def close_the_gaps(self, excuses: Sequence[Sequence[Literal]]) -> bool:
        """Does each state in which no case applies break a clause over the same Booleans?"""
        booleans = dict.fromkeys(
            part
            for literals in excuses
            for var, _ in literals
            for sign in (True, False)
            for part, _ in self.meanings.conjuncts((var, sign))
        )
        nearby = (clause for var in booleans for clause in self._starting_with.get(var, [])[: 8 * MOST_BANS])
        bans = [literals_of(clause) for clause in nearby if all(var in booleans for var in clause.inputs)]
        bans = [literals for literals in bans if literals][:MOST_BANS]
        return bool(bans) and coverage(self.meanings, [*excuses, *bans]).is_exhaustive


def _denial(meanings: Meanings, literal: Literal) -> list[list[_Atom]]:
    """The literal's negation, as a conjunction of disjunctions."""
    parts = meanings.conjuncts((literal[0], not literal[1]))
    return [
        [_atom(meanings, (var, not sign)) for var, sign in meanings.conjuncts((part, not truth))]
        for part, truth in parts
    ]


def _atom(meanings: Meanings, literal: Literal) -> _Atom:
    meaning = meanings.of.get(literal[0])
    if meaning and isinstance(meaning.op, Comparison) and 1 < len(meaning.inputs) <= LONGEST:
        form: Sum = meaning.args[0]
        sign = 1 if min(form.items(), key=lambda term: term[1].name)[0] > 0 else -1
        subject = form.shifted(-form.constant).scaled(sign)
        total = Var("total", Type.INT, Domain.between(*subject.bounds()))
        passing = values_passing(Statement(meaning.op, (Sum((sign,), (total,), form.constant),)))
        if passing is not None and total.domain <= INTEGERS:
            return _Atom(frozenset(subject.items()), total.domain, passing if literal[1] else total.domain - passing)
    var, passing = meanings.test(literal)
    return _Atom(var, var.domain, passing)
