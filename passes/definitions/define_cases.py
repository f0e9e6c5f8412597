"""Turns `c -> x = a` and `not c -> x = b` into `x = element c, [b, a]`, which can define `x`; and so for more cases.

MiniZinc writes such clauses for an `if` over constraints, and for each array access whose index may be outside in a
reified context. Left as clauses, they make `x` a decision that the search has to keep in step.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from fzncc.ir.module import Module
from fzncc.ir.ops.access import ELEMENT
from fzncc.ir.ops.logic import CLAUSE
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Literals, Sum, Term, Type, Var
from fzncc.passes.analysis.coverage import CaseAnalysis
from fzncc.passes.analysis.graph import computed
from fzncc.passes.analysis.meanings import LONGEST, Literal, Meanings, literals_of, meanings_of, solved
from fzncc.passes.editing import Rewrite

MOST_CASES = 8
MOST_CANDIDATES = 64
"""Of the cases of one variable, among which those of one `if` are looked for."""
BASE_WORK = 20_000
WORK_PER_STATEMENT = 1
"""In cases that are examined to no avail."""


class _Case(NamedTuple):
    """Where all of `unless` are false, the clause needs `literal`, which is `form = 0` and `needs - 1` other things."""

    clause: Statement
    literal: Literal
    unless: list[Literal]
    equation: Var
    form: Sum
    needs: int


def run(module: Module) -> None:
    meanings = meanings_of(module)
    cases_of = _by_variable(module, meanings, list(_cases(meanings)))
    if flags := {var for var in cases_of if var.type is Type.BOOL}:
        for case in _settings(meanings, flags):
            cases_of[case.equation].append(case)
    build, analysis = Rewrite(module, Role.SOFT), CaseAnalysis(meanings)
    met: dict[tuple[Statement, Var], _Case] = {}
    work = BASE_WORK + WORK_PER_STATEMENT * len(module.statements)
    for var in sorted(cases_of, key=lambda var: not var.introduced):
        if work < 0:
            break
        unmet = [case for case in cases_of[var] if (case.clause, case.equation) not in met]
        for cases in _selections(meanings, unmet):
            if work < 0:
                break
            conditions = [case.unless for case in cases]
            covered = analysis.coverage(conditions)
            if covered.is_exhaustive or analysis.gaps_are_banned(conditions):
                _define(build, var, cases)
                met |= {(case.clause, case.equation): case for case in (cases if covered.is_exclusive else cases[:1])}
                break
            work -= len(cases)
    counts = Counter((case.clause, case.literal) for case in met.values())
    build.remove([case.clause for case in met.values() if counts[case.clause, case.literal] == case.needs])
    build.apply()


def _cases(meanings: Meanings) -> Iterator[_Case]:
    for clause in meanings.equating_clauses():
        literals = literals_of(clause) if 2 <= len(clause.inputs) <= LONGEST else []
        for literal in literals:
            parts = meanings.conjuncts(literal)
            for part in parts:
                if form := meanings.equation(part):
                    unless = [other for other in literals if other != literal]
                    yield _Case(clause, literal, unless, part[0], form, len(parts))


def _settings(meanings: Meanings, flags: set[Var]) -> Iterator[_Case]:
    """The cases that set a Boolean outright, as an action does with a fact that otherwise stays as it was."""
    for clause in meanings.clauses:
        literals = literals_of(clause) if 2 <= len(clause.inputs) <= LONGEST else []
        for literal in literals:
            parts = meanings.conjuncts(literal)
            for var, sign in [part for part in parts if part[0] in flags]:
                unless = [other for other in literals if other != literal]
                if not _is_tested(meanings, var, unless):
                    yield _Case(clause, literal, unless, var, Sum((1,), (var,), -int(sign)), len(parts))


def _is_tested(meanings: Meanings, var: Var, excuses: list[Literal]) -> bool:
    return any([var in meanings.variables(excuse) for excuse in excuses])


def _fits(form: Sum, var: Var) -> bool:
    """A Boolean can only copy another."""
    if var.type is Type.INT:
        return True
    is_copy = len(form.variables) == 2 and not form.constant and not sum(form.coefficients)
    return is_copy and all(each.type is Type.BOOL for each in form.variables)


def _by_variable(module: Module, meanings: Meanings, cases: list[_Case]) -> dict[Var, list[_Case]]:
    """The cases that could define each variable. One that the modeller searches is taken only if no other is there."""
    taken = computed(module) if cases else set()
    annotated = set(module.annotated)
    cases_of: dict[Var, list[_Case]] = {}
    for case in cases:
        free = [var for c, var in case.form.items() if abs(c) == 1 and var not in taken and _fits(case.form, var)]
        for var in [var for var in free if var not in annotated] or free:
            if not _is_tested(meanings, var, case.unless):
                cases_of.setdefault(var, []).append(case)
    return cases_of


def _selections(meanings: Meanings, cases: list[_Case]) -> Iterator[list[_Case]]:
    """Those that may cover every state, with the shortest conditions first.

    The branches of one `if` test the same variables. That parts them from those of the next step of a plan, in which
    the variable is only read.
    """
    if not 2 <= len(cases) <= MOST_CANDIDATES:
        return
    cases = sorted(cases, key=lambda case: len(case.unless))
    if 2 < len(cases) <= MOST_CASES:
        yield from (list(pair) for pair in combinations(cases, 2) if len(pair[0].unless) == 1)
    tested = [frozenset([var for excuse in case.unless for var in meanings.variables(excuse)]) for case in cases]
    for scope in dict.fromkeys([*sorted(tested, key=len), frozenset().union(*tested)]):
        within = [case for case, own in zip(cases, tested, strict=True) if own <= scope]
        if 2 <= len(within) <= MOST_CASES:
            yield within


def _define(build: Rewrite, var: Var, cases: list[_Case]) -> None:
    """The value of the first case that applies."""
    build.line = cases[0].clause.line
    otherwise: Term = build.term(solved(cases[-1].form, var))
    for case in reversed(cases[:-1]):
        excuse, sign = case.unless[0]
        if len(case.unless) > 1:
            sides = (tuple([term for term, own in case.unless if own is side]) for side in (True, False))
            excuse, sign = build.value(CLAUSE, Literals(*sides)), True
        value = build.term(solved(case.form, var))
        cells = (value, otherwise) if sign else (otherwise, value)
        if case is cases[0]:
            build.choose(var, excuse, 0, cells)
        else:
            otherwise = build.value(ELEMENT, excuse, 0, cells)
