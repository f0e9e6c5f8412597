"""Decides whether some conditions leave a gap or overlap, by trying each way that their comparisons can go.

`x <= 3` and `x >= 3` are exhaustive but not exclusive, which the three samples `x = 2, 3, 4` show.
"""

from collections.abc import Hashable, Sequence
from functools import cached_property
from math import prod
from typing import NamedTuple

from fzncc.ir.domain import INTEGERS, Domain
from fzncc.ir.ops.linear import Comparison
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Sum, Type, Var
from fzncc.passes.analysis.meanings import LONGEST, Literal, Meanings, literals_of, values_passing

MOST_TRIALS = 128  # combinations of samples; conditions that need more count as not shown
MOST_BANS = 8  # clauses that are tried for closing a gap, each of which adds to the trials


class Coverage(NamedTuple):
    is_exhaustive: bool
    is_exclusive: bool


class _Atom(NamedTuple):
    """That a subject has one of some values."""

    subject: Hashable  # a variable, or a linear form
    passing: Domain
    samples: list[int]  # one value from each stretch of the subject's values in which the truth does not change


_Disjunction = list[_Atom]
Trials = int
"""A set of combinations of samples, with a bit for each."""


class CaseAnalysis:
    """A case is given by its *excuses*: it applies where all of those literals are false."""

    def __init__(self, meanings: Meanings) -> None:
        self.meanings = meanings
        self._denials: dict[Literal, list[_Disjunction]] = {}

    def coverage(self, excuses: Sequence[Sequence[Literal]]) -> Coverage:
        cases = [[part for excuse in literals for part in self._denial(excuse)] for literals in excuses]
        samples: dict[Hashable, set[int]] = {}
        for case in cases:
            for part in case:
                for atom in part:
                    samples.setdefault(atom.subject, set()).update(atom.samples)
        trial_count = prod(map(len, samples.values()))
        if trial_count > MOST_TRIALS:
            return Coverage(False, False)
        trials_with = _trials_by_sample(samples, trial_count)
        all_trials = (1 << trial_count) - 1
        covered = covered_twice = 0
        for case in cases:
            applies = all_trials
            for part in case:
                applies &= _trials_passing(part, trials_with)
            covered_twice |= covered & applies
            covered |= applies
        return Coverage(covered == all_trials, not covered_twice)

    def gaps_are_banned(self, excuses: Sequence[Sequence[Literal]]) -> bool:
        """Does each state in which no case applies break a clause over the same Booleans?

        Such a clause is all that MiniZinc leaves of a branch that cannot hold.
        """
        booleans = {
            part: None
            for literals in excuses
            for var, _ in literals
            for sign in (True, False)
            for part, _ in self.meanings.conjuncts((var, sign))
        }
        nearby = [clause for var in booleans for clause in self._clauses_by_first.get(var, [])[: 8 * MOST_BANS]]
        bans = [literals_of(clause) for clause in nearby if booleans.keys() >= set(clause.inputs)]
        bans = [literals for literals in bans if literals][:MOST_BANS]
        return bool(bans) and self.coverage([*excuses, *bans]).is_exhaustive

    @cached_property
    def _clauses_by_first(self) -> dict[Var, list[Statement]]:
        clauses: dict[Var, list[Statement]] = {}
        for clause in self.meanings.clauses:
            if 0 < len(clause.inputs) <= LONGEST:
                clauses.setdefault(clause.inputs[0], []).append(clause)
        return clauses

    def _denial(self, literal: Literal) -> list[_Disjunction]:
        """The literal's negation, as a conjunction of disjunctions."""
        if literal not in self._denials:
            meanings = self.meanings
            self._denials[literal] = [
                [_atom(meanings, (var, not sign)) for var, sign in meanings.conjuncts((part, not truth))]
                for part, truth in meanings.conjuncts((literal[0], not literal[1]))
            ]
        return self._denials[literal]


def _trials_by_sample(samples: dict[Hashable, set[int]], trial_count: int) -> dict[Hashable, dict[int, Trials]]:
    """The trials count through the combinations as an odometer does, with a digit for each subject."""
    trials_with: dict[Hashable, dict[int, Trials]] = {}
    run: int = 1  # trials in a row for which this digit stays the same
    for subject, values in samples.items():
        period = run * len(values)
        first_digit = ((1 << run) - 1) * (((1 << trial_count) - 1) // ((1 << period) - 1))
        trials_with[subject] = {value: first_digit << digit * run for digit, value in enumerate(values)}
        run = period
    return trials_with


def _trials_passing(part: _Disjunction, trials_with: dict[Hashable, dict[int, Trials]]) -> Trials:
    passing: Trials = 0
    for atom in part:
        for value, trials in trials_with[atom.subject].items():
            if value in atom.passing:
                passing |= trials
    return passing


def _atom(meanings: Meanings, literal: Literal) -> _Atom:
    meaning = meanings.of.get(literal[0])
    if meaning and isinstance(meaning.op, Comparison) and 1 < len(meaning.inputs) <= LONGEST:
        form: Sum = meaning.args.form
        sign = 1 if min(form.items(), key=lambda term: term[1].name)[0] > 0 else -1
        subject = form.shifted(-form.constant).scaled(sign)
        total = Var("total", Type.INT, Domain.between(*subject.bounds()))
        passing = values_passing(Statement(meaning.op, (Sum((sign,), (total,), form.constant),)))
        if passing is not None and total.domain <= INTEGERS:
            return _sampled(frozenset(subject.items()), total.domain, passing if literal[1] else total.domain - passing)
    var, passing = meanings.test(literal)
    return _sampled(var, var.domain, passing)


def _sampled(subject: Hashable, possible: Domain, passing: Domain) -> _Atom:
    return _Atom(subject, passing, [low for part in (possible & passing, possible - passing) for low, _ in part.ranges])
