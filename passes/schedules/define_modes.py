"""Turns `a -> x = y + 3`, `b -> x = y + 5` and so on into one equation, where exactly one of the Booleans is true.

That is how models give a task the duration or the end of its mode. The equation can then define `x`.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from fzncc.ir.domain import BOOLEANS
from fzncc.ir.module import Module
from fzncc.ir.ops.linear import EQ, LE
from fzncc.ir.ops.logic import CLAUSE
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Sum, Var
from fzncc.passes.analysis.graph import computed, constraints
from fzncc.passes.analysis.meanings import Meanings, literals_of, meanings_of
from fzncc.passes.editing import without
from fzncc.passes.schedules.timeline import is_moderate


class Case(NamedTuple):
    constant: int  # of the equation that a Boolean implies
    clause: Statement | None  # if it says nothing else
    line: int


def run(module: Module) -> None:
    cases = _cases(meanings_of(module))
    if not cases:
        return
    taken: set[Var | None] = {*computed(module)}
    replaced: set[Statement | None] = set()
    for switches in list(_exclusive_choices(module)):
        for shared in list(cases.get(switches[0], ())):
            if all(shared in cases.get(switch, ()) for switch in switches):
                found = [cases[switch].pop(shared) for switch in switches]
                form = Sum.of([*shared.items(), *zip([case.constant for case in found], switches, strict=True)])
                # The variable to define is the one that the constants are added to make.
                sign = -1 if sum(case.constant for case in found) > 0 else 1
                hint = next((var for c, var in shared.items() if c == sign and var not in taken), None)
                taken.add(hint)
                module.statements.append(Statement(EQ, (form,), line=found[0].line, hint=hint))
                replaced.update(case.clause for case in found)
    module.statements = without(module.statements, replaced)


def _cases(meanings: Meanings) -> dict[Var, dict[Sum, Case]]:
    """For each Boolean the equations that it implies, by their variable part."""
    cases: dict[Var, dict[Sum, Case]] = defaultdict(dict)
    for clause in meanings.equating_clauses():
        literals = literals_of(clause)
        for (switch, sign), consequence in (literals, literals[::-1]) if len(literals) == 2 else ():
            parts = [] if sign else meanings.conjuncts(consequence)
            for form in filter(None, map(meanings.equation, parts)):
                if form.variables and is_moderate(Sum((), (), form.constant)):
                    terms = sorted(form.items(), key=lambda term: term[1].name)
                    form = Sum.of(terms, form.constant).scaled(1 if terms[0][0] > 0 else -1)
                    case = Case(form.constant, clause if len(parts) == 1 else None, clause.line)
                    cases[switch].setdefault(form.shifted(-form.constant), case)
    return cases


def _exclusive_choices(module: Module) -> Iterator[tuple[Var, ...]]:
    """Booleans of which exactly one is true."""
    some: set[frozenset[Var]] = set()
    at_most_one: list[tuple[Var, ...]] = []
    for statement in constraints(module, CLAUSE, EQ, LE):
        if statement.role is not Role.SOFT or len(statement.inputs) < 2:
            continue
        if statement.op is CLAUSE:
            signs = [sign for _, sign in literals_of(statement)]
            if signs and all(signs):
                some.add(frozenset(statement.inputs))
            elif signs == [False, False]:
                at_most_one.append(tuple(dict.fromkeys(statement.inputs)))
        elif all(var.domain == BOOLEANS for var in statement.inputs):
            form = statement.args.form
            if set(form.coefficients) == {-form.constant} and statement.op is EQ:
                yield form.variables
            elif set(form.coefficients) == {1} and form.constant == -1:
                at_most_one.append(form.variables)
    yield from (switches for switches in at_most_one if frozenset(switches) in some)
