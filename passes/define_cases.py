"""Turns `c -> x = a` and `not c -> x = b` into `x = element c, [b, a]`, which can define `x`.

MiniZinc writes that pair for each array access whose index may be outside in a reified context. Left as clauses, it
makes the safe index a decision that the search has to keep in step with the real one.
"""

from collections import Counter
from collections.abc import Hashable, Iterator
from typing import NamedTuple

from fzncc.ir.module import Module
from fzncc.ir.ops.access import ELEMENT
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Sum, Type, Var
from fzncc.passes.editing import Builder
from fzncc.passes.meanings import LONGEST, Literal, Meanings, literals_of, solved

Condition = frozenset[Hashable]  # a disjunction, in a form that is the same however it was written


class _Case(NamedTuple):
    """Where all of `unless` are false, the clause needs `literal`, which is `form = 0` and `needs - 1` other things."""

    clause: Statement
    literal: Literal
    unless: list[Literal]
    equation: Var
    form: Sum
    needs: int


def run(module: Module) -> None:
    meanings = _Cases(module)
    computed = {var for statement in module.statements for var in (statement.hint, *statement.outputs)}
    annotated = set(module.annotated)
    cases: dict[Var, dict[Condition, _Case]] = {}
    for case in meanings.cases():
        free = [var for c, var in case.form.items() if abs(c) == 1 and var not in computed and var.type is Type.INT]
        for var in [var for var in free if var not in annotated] or free:
            cases.setdefault(var, {}).setdefault(meanings.condition(case.unless), case)
    build = Builder(module, Role.SOFT)
    used: dict[tuple[Statement, Var], _Case] = {}
    for var in sorted(cases, key=lambda var: not var.introduced):
        unused = {key: case for key, case in cases[var].items() if (case.clause, case.equation) not in used}
        if pair := meanings.opposites(unused):
            _define(build, var, *pair)
            used.update({(case.clause, case.equation): case for case in pair})
    met = Counter((case.clause, case.literal) for case in used.values())
    replaced = {case.clause for case in used.values() if met[case.clause, case.literal] == case.needs}
    module.statements = [statement for statement in module.statements if statement not in replaced] + build.statements


class _Cases(Meanings):
    def cases(self) -> Iterator[_Case]:
        for clause in self.equating_clauses():
            literals = literals_of(clause) if 2 <= len(clause.inputs) <= LONGEST else []
            for literal in literals:
                parts = self.conjuncts(literal)
                for part in parts:
                    if form := self.equation(part):
                        unless = [other for other in literals if other != literal]
                        yield _Case(clause, literal, unless, part[0], form, len(parts))

    def opposites(self, cases: dict[Condition, _Case]) -> tuple[_Case, _Case] | None:
        """Two cases of which exactly one applies. The first has a single literal."""
        for case in cases.values():
            if len(case.unless) == 1:
                var, sign = case.unless[0]
                if other := cases.get(self.condition([(var, not sign)])):
                    return case, other
        return None

    def condition(self, literals: list[Literal]) -> Condition:
        parts = [part for var, sign in literals for part in self.conjuncts((var, not sign))]
        return frozenset(self.key(var, not sign) for var, sign in parts)


def _define(build: Builder, var: Var, first: _Case, second: _Case) -> None:
    selector, sign = first.unless[0]
    build.line = first.clause.line
    cells = tuple([build.term(solved(case.form, var)) for case in ((first, second) if sign else (second, first))])
    build.state(var, ELEMENT, selector, 0, cells)
