"""Questions about a module's definitions that several passes ask."""

from collections import Counter
from collections.abc import Container, Iterable
from itertools import chain

from fzncc.ir.domain import BOOLEANS
from fzncc.ir.errors import InputError
from fzncc.ir.module import Module
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Var


def with_role(module: Module, role: Role) -> list[Statement]:
    return [statement for statement in module.statements if statement.role is role]


def all_but_definitions(module: Module) -> list[Statement]:
    definition = Role.DEF
    return [statement for statement in module.statements if statement.role is not definition]


def definers(definitions: Iterable[Statement]) -> dict[Var, Statement]:
    return {var: statement for statement in definitions for var in statement.outputs}


def read_counts(module: Module) -> Counter[Var]:
    """How often each variable is an argument or the objective."""
    counts = Counter(chain.from_iterable([statement.inputs for statement in module.statements]))
    if isinstance(module.objective, Var):
        counts[module.objective] += 1
    return counts


def occurrences(statements: Iterable[Statement]) -> dict[Var, list[Statement]]:
    """The statements that each variable is in, once for each time that it is."""
    index: dict[Var, list[Statement]] = {}
    for statement in statements:
        for var in statement.inputs + statement.outputs:
            if var in index:
                index[var].append(statement)
            else:
                index[var] = [statement]
    return index


def claimed(module: Module) -> set[Var]:
    """The variables that some statement is meant to define, and those that should stay searched."""
    variables = {*module.searched, *[statement.hint for statement in module.statements if statement.hint]}
    for statement in module.statements:
        variables.update(statement.inputs if statement.op.permutes else statement.outputs)
    return variables


def shared_truths(module: Module) -> dict[Var, list[Statement]]:
    """The Booleans that several predicates have as their result."""
    reified = [statement for statement in module.statements if statement.outputs and statement.op.is_predicate]
    counts = Counter([statement.outputs[0] for statement in reified])
    shared: dict[Var, list[Statement]] = {}
    for statement in reified if len(counts) < len(reified) else ():
        if counts[statement.outputs[0]] > 1:
            shared.setdefault(statement.outputs[0], []).append(statement)
    return shared


def is_unconstrained(definition: Statement, stated: Container[object] = ()) -> bool:
    """Is it defined wherever the stated operations and arguments hold, with results that stay in their domains?"""
    op, outputs = definition.op, definition.outputs
    if op.is_predicate:
        return outputs[0].domain.ranges == BOOLEANS.ranges
    if any((condition.op, condition.args) not in stated for condition in op.preconditions(definition)):
        return False
    return all(image <= var.domain for image, var in zip(op.image(definition.args), outputs, strict=True))


def ordered_definitions(module: Module) -> list[Statement]:
    """Each after those that it reads. Passes leave them nearly so, and then this is one quick sweep."""
    definitions = with_role(module, Role.DEF)
    pending = definers(definitions)
    unfinished = pending.keys()
    ordered: list[Statement] = []
    for root in definitions:
        if root.outputs and root.outputs[0] not in pending:
            continue
        if unfinished.isdisjoint(root.inputs):
            ordered.append(root)
            for var in root.outputs:
                del pending[var]
        else:
            _finish_depth_first(root, pending, ordered)
    return ordered


def _finish_depth_first(root: Statement, pending: dict[Var, Statement], ordered: list[Statement]) -> None:
    path = {root: iter(root.inputs)}
    while path:
        statement, inputs = next(reversed(path.items()))
        source = next((pending[var] for var in inputs if var in pending), None)
        if source is None:
            path.popitem()
            ordered.append(statement)
            for var in statement.outputs:
                del pending[var]
        elif source in path:
            raise InputError(f"the definition of {source.outputs[0]} depends on itself", source.line)
        else:
            path[source] = iter(source.inputs)
