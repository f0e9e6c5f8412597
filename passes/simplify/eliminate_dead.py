"""Takes out of the search what no constraint and no objective reads. It is computed when a solution is printed."""

from fzncc.ir.module import Module
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Term, Var
from fzncc.passes.analysis.graph import all_but_definitions, is_unconstrained, ordered_definitions
from fzncc.passes.definitions.select_definitions import ON_A_CYCLE
from fzncc.passes.editing import retire


def run(module: Module) -> None:
    constraints = all_but_definitions(module)
    live: set[Term] = {module.objective}
    for statement in constraints:
        live.update(statement.inputs, statement.outputs)
    permutations = {(s.op, s.args) for s in constraints if s.op.permutes and s.must_hold}
    kept: list[Statement] = []
    removed: set[Var] = set()
    for definition in reversed(ordered_definitions(module)):
        if live.isdisjoint(definition.outputs) and is_unconstrained(definition, permutations):
            module.recovers.append(definition.with_role(Role.RECOVER))
            removed.update(definition.outputs)
        else:
            live.update(definition.inputs, definition.outputs)
            kept.append(definition)
    module.statements = kept[::-1] + constraints
    module.variables = [var for var in module.variables if var not in removed]
    lines = {statement.line for statement in constraints}  # a constraint that was dropped closes no cycle any more
    module.remarks = [r for r in module.remarks if r.line in lines or not r.text.endswith(ON_A_CYCLE)]
    if unread := [var for var in module.variables if var not in live]:
        shown = _shown(module)
        retire(module, {var: var.domain.low if 0 not in var.domain else 0 for var in unread if var not in shown})


def _shown(module: Module) -> set[object]:
    """What the outputs depend on. Such a decision stays even if it is free, as each value is another solution."""
    shown: set[object] = {term for output in module.outputs for term in output.terms}
    for recover in module.recovers:
        if not shown.isdisjoint(recover.outputs):
            shown.update(recover.inputs)
    return shown
