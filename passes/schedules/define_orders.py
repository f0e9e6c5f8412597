"""Computes a Boolean that chooses which of two tasks comes first from their times, so that it is not searched.

`b -> x` and `not b -> y`, also written with a big constant, become `b = x` and `x \\/ y` where the two inequalities
exclude each other. No solution is lost or gained.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from fzncc.ir.domain import BOOLEANS
from fzncc.ir.module import Module
from fzncc.ir.ops.linear import EQ, LE
from fzncc.ir.ops.logic import CLAUSE
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Literals, Sum, Type, Var
from fzncc.passes.analysis.graph import constraints
from fzncc.passes.editing import without
from fzncc.passes.schedules.tasks import comparisons_of_two

MOST_IMPLICATIONS = 4  # of one value of a Boolean that only orders two tasks
LONGEST = 6  # terms of an inequality between two tasks


class Implication(NamedTuple):
    switch: Var
    value: int
    form: Sum  # is at most zero where the switch has the value
    source: Statement


def run(module: Module) -> None:
    comparisons = comparisons_of_two(module)
    implications: dict[tuple[Var, int], list[Implication]] = defaultdict(list)
    for statement in constraints(module, LE, CLAUSE) if comparisons else constraints(module, LE):
        for implication in _implications(statement, comparisons):
            implications[implication.switch, implication.value].append(implication)
    if not implications:
        return
    fixed = {var for statement in module.statements for var in statement.outputs} | set(module.searched)
    complements = _complements(module)
    replaced: set[Statement] = set()
    for (switch, value), ones in list(implications.items()):
        others = implications[switch, 1 - value]
        if switch in complements:
            others = others + implications[complements[switch], value]
        if switch in fixed or max(len(ones), len(others)) > MOST_IMPLICATIONS:
            continue
        for one, other in product(ones, others):
            if replaced.isdisjoint((one.source, other.source)) and _exclude(one.form, other.form):
                replaced.update((one.source, other.source))
                fixed.update((switch, other.switch))
                module.statements += _as_definition(module, *((one, other) if value else (other, one)), switch)
                break
    module.statements = without(module.statements, replaced)


def _is_switch(var: Var) -> bool:
    return var.domain == BOOLEANS


def _implications(statement: Statement, comparisons: dict[Var, Sum]) -> Iterator[Implication]:
    if len(statement.inputs) > LONGEST:
        return
    if statement.op is CLAUSE and len(statement.inputs) == 2 == sum(map(len, statement.args.literals.sides)):
        positive, negative = statement.args.literals.sides
        literals = [(var, 1) for var in positive] + [(var, 0) for var in negative]
        for (switch, sign), (truth, wanted) in (literals, literals[::-1]):
            if truth in comparisons and switch not in comparisons:
                form = comparisons[truth]
                yield Implication(switch, 1 - sign, form if wanted else form.scaled(-1).shifted(1), statement)
    elif statement.op is LE and len(statement.inputs) > 2:
        form = statement.args.form
        switches = [(coefficient, var) for coefficient, var in form.items() if _is_switch(var)]
        if len(switches) == 1:
            weight, switch = switches[0]
            rest = form.without(switch)
            if rest.bounds()[1] + min(weight, 0) <= 0:
                yield Implication(switch, int(weight > 0), rest.shifted(max(weight, 0)), statement)


def _complements(module: Module) -> dict[Var, Var]:
    """Each Boolean's partner in `x + y = 1`."""
    complements = {}
    for statement in constraints(module, EQ):
        if len(statement.inputs) == 2:
            form = statement.args.form
            coefficients, (x, y), constant = form.coefficients, form.variables, form.constant
            if coefficients == (-constant, -constant) and _is_switch(x) and _is_switch(y):
                complements[x], complements[y] = y, x
    return complements


def _exclude(one: Sum, other: Sum) -> bool:
    """Only where some variable cancels: two unrelated inequalities are no order."""
    both = Sum.of([*one.items(), *other.items()], one.constant + other.constant)
    return len(set(one.variables).difference(both.variables)) >= 2 and both.bounds()[0] > 0


def _as_definition(module: Module, if_true: Implication, if_false: Implication, switch: Var) -> list[Statement]:
    line = if_true.source.line
    first = switch if switch.type is Type.BOOL else module.fresh("before", Type.BOOL, BOOLEANS)
    second = module.fresh("after", Type.BOOL, BOOLEANS)
    statements = [
        Statement(LE, (if_true.form,), (first,), line=line, hint=first),
        Statement(LE, (if_false.form,), (second,), line=if_false.source.line, hint=second),
        Statement(CLAUSE, (Literals((first, second)),), line=line),
    ]
    if first is not switch:
        statements.append(Statement(EQ, (Sum((1, -1), (switch, first)),), line=line, hint=switch))
    return statements
