"""Merges variables that are equal, among them a Boolean and its `bool2int`."""

from fzncc.ir.module import Module
from fzncc.ir.ops.linear import EQ
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Sum, Type, Var
from fzncc.passes.analysis.graph import constraints
from fzncc.passes.editing import restrict, retire, substituted, without

_OPPOSITE_UNITS = ((1, -1), (-1, 1))


def run(module: Module) -> None:
    unify(module)


def unify(module: Module) -> list[Statement] | None:
    """Returns the statements that have changed, or None if there was nothing to merge."""
    equations: list[Statement] = constraints(module, EQ)
    aliases: list[Statement] = [equation for equation in equations if _is_alias(equation.args.form)]
    if not aliases:
        return None
    parents: dict[Var, Var] = {}
    for alias in aliases:
        kept: Var = _root(alias.inputs[0], parents)
        merged: Var = _root(alias.inputs[1], parents)
        if kept is not merged:
            if _rank(merged) > _rank(kept):
                kept, merged = merged, kept
            restrict(kept, merged.domain, alias.line)
            parents[merged] = kept
    roots = {var: _root(var, parents) for var in parents}
    before: list[Statement] = without(module.statements, set(aliases))
    after: list[Statement] = substituted(before, roots)
    module.statements = after
    retire(module, roots)
    return [after[place] for place in range(len(after)) if after[place] is not before[place]]


def _is_alias(form: Sum) -> bool:
    return not form.constant and form.coefficients in _OPPOSITE_UNITS


def _rank(var: Var) -> tuple[bool, bool]:
    """Only a Boolean may be a literal, so it must be the one to stay."""
    return var.type is Type.BOOL, not var.introduced


def _root(var: Var, parents: dict[Var, Var]) -> Var:
    root = var
    while root in parents:
        root = parents[root]
    while var is not root:
        parents[var], var = root, parents[var]
    return root
