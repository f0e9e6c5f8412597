"""Puts the values of fixed variables in their places, and drops or simplifies the constraints that this decides."""

from fzncc.ir.module import Module
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Var
from fzncc.passes.editing import retire, substituted
from fzncc.passes.simplify.folding import Folder
from fzncc.passes.simplify.unify_aliases import unify

MOST_SWEEPS = 4
"""Longer chains of consequences are left to the work list of `propagate-bounds`."""


def run(module: Module) -> None:
    fold(module, Folder(module), None)


def fold(module: Module, folder: Folder, changed: dict[Var, None] | None) -> None:
    """Fold the statements that have a changed variable, or all, and merge the aliases that come of it."""
    _sweep(module, folder, changed)
    rewritten: list[Statement] | None = unify(module)
    if rewritten is not None:
        merged = {var: None for statement in rewritten for var in statement.inputs + statement.outputs}
        folder = Folder(module)
        _sweep(module, folder, merged | dict.fromkeys(folder.fixed))


def _sweep(module: Module, folder: Folder, changed: dict[Var, None] | None) -> None:
    if changed is not None and not changed and not folder.fixed:
        return
    for _ in range(MOST_SWEEPS):
        folder.narrowed = {}
        kept: list[Statement] = []
        statements: list[Statement] = module.statements
        for statement in statements:
            if changed is not None and not statement.touches(changed):
                kept.append(statement)
            else:
                folder.fold(statement, kept)
        if kept != statements:
            module.statements = kept
        if not (changed := folder.narrowed):
            break
    else:
        module.statements = substituted(module.statements, folder.fixed)
    retire(module, folder.fixed)
