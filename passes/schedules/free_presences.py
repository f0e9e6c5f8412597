"""Searches whether an optional task is present, where MiniZinc would read that off its start.

An absent start is 0, so where 0 is no start of a present task MiniZinc writes `present = (start != 0)`. As a
definition that makes leaving a task out a move of its start, which no search for schedules can make.
"""

from collections import defaultdict

from fzncc.ir.domain import BOOLEANS
from fzncc.ir.module import Module
from fzncc.ir.ops.linear import EQ, NE
from fzncc.ir.ops.logic import CLAUSE
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Literals, Term, Type, Var
from fzncc.passes.schedules.resources import demands_of, resource_constraints


def run(module: Module) -> None:
    starts = [
        d.start for statement in resource_constraints(module) for d in demands_of(statement) if isinstance(d.usage, Var)
    ]
    if not starts:
        return
    times = _linked(module, starts)
    statements = []
    for statement in module.statements:
        if _is_presence(statement) and statement.inputs[0] in times:
            present, line = statement.outputs[0], statement.line
            zero = module.fresh("absent", Type.BOOL, BOOLEANS)
            statements += [
                Statement(EQ, statement.args, (zero,), line=line, hint=zero),
                Statement(CLAUSE, (Literals((present, zero)),), line=line),
                Statement(CLAUSE, (Literals((), (present, zero)),), line=line),
            ]
        else:
            statements.append(statement)
    module.statements = statements


def _is_presence(statement: Statement) -> bool:
    if statement.op is not NE or not statement.outputs or len(statement.inputs) != 1:
        return False
    return not statement.args.form.constant and statement.inputs[0].domain.low == 0


def _linked(module: Module, starts: list[Term]) -> set[Term]:
    """The starts, and what a conditional equation ties to one, such as an optional end."""
    neighbours: dict[Term, list[Var]] = defaultdict(list)
    for statement in module.with_op(EQ):
        if statement.outputs and len(statement.inputs) <= 3:
            for var in statement.inputs:
                neighbours[var] += statement.inputs
    return {*starts, *(var for start in starts for var in neighbours[start])}
