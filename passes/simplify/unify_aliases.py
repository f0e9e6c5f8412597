"""Merges variables that are equal, among them a Boolean and its `bool2int`."""

from fzncc.ir.module import Module
from fzncc.ir.ops.linear import EQ
from fzncc.ir.statement import TRUE, Statement
from fzncc.ir.terms import Type, Var
from fzncc.passes.editing import restrict, retire, substituted

_OPPOSITE_UNITS = ((1, -1), (-1, 1))


def run(module: Module) -> None:
    unify(module)


def unify(module: Module) -> bool:
    """Returns whether any variables were merged."""
    aliases = [s for s in module.statements if s.op is EQ and s.results == TRUE and _is_alias(s)]
    if not aliases:
        return False
    parents: dict[Var, Var] = {}
    for alias in aliases:
        kept, merged = (_root(var, parents) for var in alias.inputs)
        if kept is not merged:
            if _rank(merged) > _rank(kept):
                kept, merged = merged, kept
            restrict(kept, merged.domain, alias.line)
            parents[merged] = kept
    roots = {var: _root(var, parents) for var in parents}
    dropped = set(aliases)
    module.statements = substituted([s for s in module.statements if s not in dropped], roots)
    retire(module, roots)
    return True


def _is_alias(equation: Statement) -> bool:
    form = equation.args[0]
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
