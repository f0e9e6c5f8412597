"""Turns `c -> x = a` and `not c -> x = b` into `x = element c, [b, a]`, which can define `x`.

MiniZinc writes that pair for each array access whose index may be outside in a reified context. Left as clauses, it
makes the safe index a decision that the search has to keep in step with the real one.
"""

from collections import Counter
from collections.abc import Hashable, Iterator
from typing import NamedTuple

from fzncc.ir.domain import INTEGERS, Domain
from fzncc.ir.module import Module
from fzncc.ir.ops.access import ELEMENT
from fzncc.ir.ops.linear import EQ, LE, NE
from fzncc.ir.ops.logic import AND, CLAUSE
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Literals, Sum, Type, Var
from fzncc.passes.editing import Builder

LONGEST = 8
"""Of the clauses, conjunctions and equations that are looked into."""

Literal = tuple[Var, bool]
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
    meanings = _Meanings(module)
    computed = {var for statement in module.statements for var in (statement.hint, *statement.outputs)}
    cases: dict[Var, dict[Condition, _Case]] = {}
    for case in meanings.cases():
        for coefficient, var in case.form.items():
            if abs(coefficient) == 1 and var not in computed and var.type is Type.INT:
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


class _Meanings:
    """What each Boolean stands for."""

    def __init__(self, module: Module) -> None:
        self.statements = module.statements
        self.of = {s.results[0]: s for s in reversed(module.statements) if s.op.is_predicate and s.outputs}

    def cases(self) -> Iterator[_Case]:
        for clause in self.statements:
            if (
                clause.op is not CLAUSE
                or not clause.must_hold
                or not 2 <= len(literals := _literals(clause)) <= LONGEST
            ):
                continue
            for literal in literals:
                parts = self._conjuncts(literal)
                for part in parts:
                    if (form := self._equation(part)) and Domain.between(*form.bounds()) <= INTEGERS:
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
        parts = [part for var, sign in literals for part in self._conjuncts((var, not sign))]
        return frozenset(self._key(var, not sign) for var, sign in parts)

    def _conjuncts(self, literal: Literal) -> list[Literal]:
        var, sign = literal
        meaning = self.of.get(var)
        if meaning and meaning.op is (AND if sign else CLAUSE) and 0 < len(meaning.inputs) <= LONGEST:
            return [(part, is_positive == sign) for part, is_positive in _literals(meaning)] or [literal]
        return [literal]

    def _equation(self, literal: Literal) -> Sum | None:
        meaning = self.of.get(literal[0])
        is_equation = meaning and meaning.op is (EQ if literal[1] else NE) and len(meaning.inputs) <= LONGEST
        return meaning.args[0] if meaning and is_equation else None

    def _key(self, var: Var, sign: bool) -> Hashable:
        """MiniZinc makes `not (y <= 0)` a Boolean of its own, for `y > 0`."""
        meaning = self.of.get(var)
        if not meaning or meaning.op not in (EQ, NE, LE) or len(meaning.inputs) > LONGEST:
            return var, sign
        form: Sum = meaning.args[0]
        if meaning.op is LE:
            return LE, _unordered(form if sign else form.scaled(-1).shifted(1))
        return sign == (meaning.op is EQ), frozenset([_unordered(form), _unordered(form.scaled(-1))])


def _unordered(form: Sum) -> Hashable:
    return frozenset(form.items()), form.constant


def _literals(statement: Statement) -> list[Literal]:
    """Empty if a constant is among them, which folding has yet to remove."""
    literals: Literals = statement.args[0]
    signed = [(term, True) for term in literals.positive] + [(term, False) for term in literals.negative]
    variables = [(term, sign) for term, sign in signed if isinstance(term, Var)]
    return list(dict.fromkeys(variables)) if len(variables) == len(signed) else []


def _define(build: Builder, var: Var, first: _Case, second: _Case) -> None:
    selector, sign = first.unless[0]
    build.line = first.clause.line
    cells = tuple([build.term(_solved(case.form, var)) for case in ((first, second) if sign else (second, first))])
    build.state(var, ELEMENT, selector, 0, cells)


def _solved(form: Sum, var: Var) -> Sum:
    sign = -form.coefficients[form.variables.index(var)]
    return Sum.of([(sign * c, other) for c, other in form.items() if other is not var], sign * form.constant)
