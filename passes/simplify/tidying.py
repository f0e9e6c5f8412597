"""Ends a rewrite: simplifies what it has added, and takes out the definitions that it has left with no reader."""

from collections.abc import Container

from fzncc.ir.module import Module
from fzncc.ir.ops.linear import EQ
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Var
from fzncc.passes.analysis.graph import is_unconstrained, occurrence_counts
from fzncc.passes.editing import Rewrite, without
from fzncc.passes.simplify.fold_constants import fold
from fzncc.passes.simplify.folding import Folder


def apply_and_tidy(rewrite: Rewrite) -> None:
    module = rewrite.module
    if not rewrite.statements and not rewrite.removed and not rewrite.replaced:
        return
    folder: Folder = Folder(module)
    added: list[Statement] = []
    for statement in rewrite.statements:
        folder.fold(statement, added)
    rewrite.statements = added
    for parts in rewrite.replaced.values():
        folder.fold(parts.pop(), parts)
    rewrite.apply()
    fold(module, folder, folder.narrowed | dict.fromkeys(folder.fixed))
    drop_unread(module)


def drop_unread(module: Module) -> None:
    """What nothing reads is computed when a solution is printed. The later passes then see only what matters."""
    statements: list[Statement] = module.statements
    counts: dict[Var, int] = occurrence_counts(module)
    definers: dict[Var, Statement] = {}
    soft = Role.SOFT
    for statement in statements:
        if statement.role is soft and len(statement.results) == 1 and statement.outputs:
            definers[statement.outputs[0]] = statement
        elif statement.role is soft and statement.op is EQ and statement.must_hold and statement.hint is not None:
            definers[statement.hint] = statement
    kept = {module.objective, *module.searched, *module.start}
    unread = [var for var in definers if counts.get(var) == 1]
    dropped: dict[Var, Statement] = {}
    for var in unread:  # grows as it is walked
        statement = definers[var]
        if var in kept or var not in statement.op.definable(statement):
            continue
        definition = statement.op.solved_for(statement, var)[0]
        if is_unconstrained(definition):
            module.recovers.append(definition.with_role(Role.RECOVER))
            dropped[var] = statement
            for source in definition.inputs:
                counts[source] -= 1
                if counts[source] == 1 and source in definers:
                    unread.append(source)
    if dropped:
        module.statements = without(statements, set(dropped.values()))
        take_out(module, dropped.keys())


def take_out(module: Module, variables: Container[Var]) -> None:
    """Variables that no statement has any more, and that are recovered."""
    module.variables = [var for var in module.variables if var not in variables]
    module.annotated = [var for var in module.annotated if var not in variables]
