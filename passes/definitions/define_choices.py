"""Searches which case of `x = a or x = b` applies, in place of `x`. Cases that only limit `x` go into its domain."""

from functools import cached_property, reduce
from itertools import combinations
from math import prod
from operator import and_
from typing import NamedTuple

from fzncc.ir.domain import EMPTY, Domain
from fzncc.ir.module import Module
from fzncc.ir.ops.access import ELEMENT
from fzncc.ir.ops.linear import EQ
from fzncc.ir.ops.logic import CLAUSE
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Literals, Sum, Term, Type, Var
from fzncc.passes.analysis.coverage import CaseAnalysis
from fzncc.passes.analysis.graph import claimed
from fzncc.passes.analysis.meanings import Literal, Meanings, literals_of, meanings_of, solved
from fzncc.passes.editing import Rewrite, restrict

MOST_CASES = 16


class _Case(NamedTuple):
    values: list[Term]  # of the variables that every case sets
    conditions: list[Literal]  # what else it needs


def run(module: Module) -> None:
    meanings: Meanings = meanings_of(module)
    choices = _Choices(module, meanings)
    candidates = [clause for clause in meanings.clauses if _may_share_a_variable(meanings, clause)]
    choices.remove([clause for clause in candidates if choices.rewrite(clause)])
    choices.apply()


def _may_share_a_variable(meanings: Meanings, clause: Statement) -> bool:
    """A quick way past nearly all clauses: each literal must test one same variable, or state an equation."""
    if not 2 <= len(clause.inputs) <= MOST_CASES:
        return False
    first, last = meanings.of.get(clause.inputs[0]), meanings.of.get(clause.inputs[-1])
    if first is None or last is None:
        return False
    if first.inputs == last.inputs and len(first.inputs) == 1:
        return True
    positive, negative = clause.args.literals.sides
    return meanings.equating_if_true.issuperset(positive) and meanings.equating_if_false.issuperset(negative)


class _Choices(Rewrite):
    def __init__(self, module: Module, meanings: Meanings) -> None:
        super().__init__(module, Role.SOFT)
        self.meanings = meanings
        self.annotated = set(module.annotated)

    @cached_property
    def taken(self) -> set[Var]:
        return claimed(self.module)

    def rewrite(self, clause: Statement) -> bool:
        """Returns whether the clause is needed no more."""
        cases = [self.meanings.conjuncts(literal) for literal in literals_of(clause)]
        if not cases:
            return False
        self.line = clause.line
        tests = [[self.meanings.test(part) for part in case] for case in cases]
        if len({var for case in tests for var, _ in case}) == 1:
            self._limit(tests[0][0][0], tests)
            return True
        equations = [self._equations(case) for case in cases]
        shared = [var for var in equations[0] if all(var in case for case in equations) and var not in self.taken]
        chosen = self._independent(shared, equations)
        if prod(var.domain.size for var in chosen) < 2 * len(cases):
            return False
        self.taken.update(chosen)
        self._select(chosen, self._merged([self._case(chosen, *pair) for pair in zip(cases, equations, strict=True)]))
        return True

    def _limit(self, var: Var, tests: list[list[tuple[Var, Domain]]]) -> None:
        allowed = EMPTY
        for case in tests:
            allowed |= reduce(and_, [values for _, values in case])
        restrict(var, allowed, self.line)

    def _equations(self, case: list[Literal]) -> dict[Var, tuple[Literal, Sum]]:
        """For each variable that the case can set, by which of its parts. The shortest equation is taken."""
        forms = [(part, form) for part in case if (form := self.meanings.equation(part))]
        forms.sort(key=lambda pair: -len(pair[1].variables))
        return {var: (part, form) for part, form in forms for c, var in form.items() if abs(c) == 1}

    @staticmethod
    def _independent(shared: list[Var], equations: list[dict[Var, tuple[Literal, Sum]]]) -> list[Var]:
        """Widest first, those whose equations have none of the others."""
        chosen: list[Var] = []
        read: set[Var] = set()
        for var in sorted(shared, key=lambda var: -var.domain.size):
            own = {other for case in equations for other in case[var][1].variables}
            if var not in read and own.isdisjoint(chosen):
                chosen.append(var)
                read |= own
        return chosen

    def _case(self, chosen: list[Var], parts: list[Literal], equations: dict[Var, tuple[Literal, Sum]]) -> _Case:
        met = [equations[var][0] for var in chosen]
        return _Case([self.term(solved(equations[var][1], var)) for var in chosen], [p for p in parts if p not in met])

    def _merged(self, cases: list[_Case]) -> list[_Case]:
        """Two cases with opposite conditions are one, which has none."""
        for first, second in combinations([case for case in cases if len(case.conditions) == 1], 2):
            var, sign = first.conditions[0]
            if all(CaseAnalysis(self.meanings).coverage([first.conditions, second.conditions])):
                pairs = zip(*((second.values, first.values) if sign else (first.values, second.values)), strict=True)
                merged = _Case([self.value(ELEMENT, var, 0, pair) for pair in pairs], [])
                return self._merged([case for case in cases if case is not first and case is not second] + [merged])
        return cases

    def _select(self, chosen: list[Var], cases: list[_Case]) -> None:
        selector = self.module.fresh("case", Type.INT, Domain.between(0, len(cases) - 1))
        for position, var in enumerate(chosen):
            self.choose(var, selector, 0, tuple([case.values[position] for case in cases]))
        for number, case in enumerate(cases):
            if case.conditions:
                applies = self.value(EQ, Sum((1,), (selector,), -number))
                for var, sign in case.conditions:
                    literals = Literals((var,), (applies,)) if sign else Literals((), (var, applies))
                    self.statements.append(Statement(CLAUSE, (literals,), line=self.line))
        if not self.annotated.isdisjoint(chosen):
            self.module.annotated.append(selector)
