"""Takes out of the search what no constraint and no objective reads. It is computed when a solution is printed."""

from fzncc.ir.module import Module
from fzncc.ir.statement import Role, Statement, has_any
from fzncc.ir.terms import Term, Var
from fzncc.passes.analysis.graph import all_but_definitions, is_unconstrained, ordered_definitions
from fzncc.passes.editing import retire


def run(module: Module) -> None:
    constraints: list[Statement] = all_but_definitions(module)
    definitions: list[Statement] = ordered_definitions(module)
    live: set[Term] = {module.objective}
    for statement in constraints:
        for var in statement.inputs + statement.outputs:
            live.add(var)
    permutations = {(s.op, s.args) for s in constraints if s.must_hold and s.op.permutes}
    kept: list[Statement] = []
    removed: set[Var] = set()
    for definition in reversed(definitions):
        if not has_any(definition.outputs, live) and is_unconstrained(definition, permutations):
            module.recovers.append(definition.with_role(Role.RECOVER))
            removed.update(definition.outputs)
        else:
            for var in definition.inputs + definition.outputs:
                live.add(var)
            kept.append(definition)
    module.statements = kept[::-1] + constraints
    module.variables = [var for var in module.variables if var not in removed]
    if module.remarks:
        lines = {statement.line for statement in constraints}
        module.remarks = [remark for remark in module.remarks if remark.line in lines or not remark.is_tentative]
    if unread := [var for var in module.variables if var not in live]:
        shown = _shown(module)
        retire(module, {var: var.domain.low if 0 not in var.domain else 0 for var in unread if var not in shown})


def _shown(module: Module) -> set[object]:
    """What the outputs depend on. Such a decision stays even if it is free, as each value is another solution."""
    shown: set[object] = {term for output in module.outputs for term in output.terms}
    recovers: list[Statement] = module.recovers
    for recover in recovers:
        if has_any(recover.outputs, shown):
            shown.update(recover.inputs)
    return shown
