"""Questions about a module's definitions that several passes ask."""

from collections.abc import Container

import fzncc.ir.ops  # noqa: F401 (declares the operations)
from fzncc.ir.domain import BOOLEANS
from fzncc.ir.errors import InputError
from fzncc.ir.module import Module
from fzncc.ir.operation import OPERATIONS, Operation
from fzncc.ir.statement import Role, Statement, has_any
from fzncc.ir.terms import Type, Var
from fzncc.passes.analysis.caching import per_module

PERMUTING = [op for op in OPERATIONS.values() if op.permutes]


def with_role(module: Module, role: Role) -> list[Statement]:
    statements: list[Statement] = module.statements
    return [statement for statement in statements if statement.role is role]


@per_module
def all_but_definitions(module: Module) -> list[Statement]:
    statements: list[Statement] = module.statements
    return [statement for statement in statements if not statement.is_definition]


def operations_added(before: list[Statement], after: list[Statement]) -> set[Operation]:
    old = set(before)
    return {statement.op for statement in after if statement not in old}


def variables_of_type(module: Module, type: Type) -> list[Var]:
    variables: list[Var] = module.variables
    return [var for var in variables if var.type is type]


def constraints(module: Module, *operations: Operation) -> list[Statement]:
    """The statements of these predicates that must hold."""
    statements: list[Statement] = module.with_op(*operations)
    return [statement for statement in statements if statement.must_hold]


@per_module
def definers(module: Module) -> dict[Var, Statement]:
    """The definition of each defined variable."""
    statements: list[Statement] = module.statements
    return {var: statement for statement in statements if statement.is_definition for var in statement.outputs}


def read_counts(module: Module) -> dict[Var, int]:
    """How often each variable is an argument or the objective."""
    statements: list[Statement] = module.statements
    counts: dict[Var, int] = dict.fromkeys(module.variables, 0)
    for statement in statements:
        for var in statement.inputs:
            counts[var] += 1
    if isinstance(module.objective, Var):
        counts[module.objective] += 1
    return counts


def occurrence_counts(module: Module) -> dict[Var, int]:
    """How often each variable is an argument or a result."""
    statements: list[Statement] = module.statements
    counts: dict[Var, int] = dict.fromkeys(module.variables, 0)
    for statement in statements:
        for var in statement.inputs + statement.outputs:
            counts[var] += 1
    return counts


@per_module
def computed(module: Module) -> set[Var]:
    """The variables that are some statement's result, or that a statement is meant to define."""
    statements: list[Statement] = module.statements
    variables: set[Var] = set()
    for statement in statements:
        for var in statement.outputs:
            variables.add(var)
        if statement.hint is not None:
            variables.add(statement.hint)
    return variables


def claimed(module: Module) -> set[Var]:
    """The `computed` variables, and those that should stay searched."""
    permutations: list[Statement] = module.with_op(*PERMUTING)
    return computed(module).union(module.searched, [var for statement in permutations for var in statement.inputs])


@per_module
def shared_truths(module: Module) -> dict[Var, list[Statement]]:
    """The Booleans that several predicates have as their result."""
    statements: list[Statement] = module.statements
    reified: list[Statement] = [statement for statement in statements if statement.is_reified]
    seen: set[Var] = set()
    repeated: set[Var] = set()
    for statement in reified:
        (repeated if statement.outputs[0] in seen else seen).add(statement.outputs[0])
    shared: dict[Var, list[Statement]] = {}
    for statement in reified:
        if statement.outputs[0] in repeated:
            shared.setdefault(statement.outputs[0], []).append(statement)
    return shared


def is_unconstrained(definition: Statement, stated: Container[object] = ()) -> bool:
    """Is it defined wherever the stated operations and arguments hold, with results that stay in their domains?"""
    op, outputs = definition.op, definition.outputs
    if definition.is_reified:
        return outputs[0].domain.ranges == BOOLEANS.ranges
    for condition in op.preconditions(definition):
        if (condition.op, condition.args) not in stated:
            return False
    images = op.image(definition.args)
    return all([images[place] <= outputs[place].domain for place in range(len(outputs))])


@per_module
def ordered_definitions(module: Module) -> list[Statement]:
    """Each after those that it reads. Passes leave them nearly so, and then this is one quick sweep."""
    definitions: list[Statement] = with_role(module, Role.DEF)
    pending: dict[Var, Statement] = definers(module).copy()
    ordered: list[Statement] = []
    for root in definitions:
        if root.outputs and root.outputs[0] not in pending:
            continue
        if not has_any(root.inputs, pending):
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
