"""Narrows domains to a fixpoint within a work budget, and drops the constraints that the domains then entail."""

from fzncc.ir.domain import Domain
from fzncc.ir.module import Module
from fzncc.ir.operation import SATURATED
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Var
from fzncc.ir.work_list import WorkList
from fzncc.passes.editing import restrict
from fzncc.passes.simplify.fold_constants import fold
from fzncc.passes.simplify.folding import Folder

BASE_WORK = 100_000
WORK_PER_STATEMENT = 2
STEP_WORK = 4
"""Work is counted in variables read, and this much more for each statement."""


def run(module: Module) -> None:
    folder: Folder = Folder(module)
    variables: list[Var] = module.variables
    statements: list[Statement] = module.statements
    declared: dict[Var, Domain] = {var: var.domain for var in variables}
    for statement in statements:
        if not statement.is_reified:  # a free Boolean says nothing about its arguments
            folder.restrict(statement.op.narrow(statement), statement.line)
    if not folder.narrowed and not folder.fixed:
        return
    _propagate(module, folder)
    _forget_consequences(module, declared)
    fold(module, folder, {var: None for var, old in declared.items() if var.domain is not old or old.low == old.high})


def _propagate(module: Module, folder: Folder) -> None:
    """Statements are folded only to learn from them: the module keeps its own until the domains are final."""
    work = BASE_WORK + WORK_PER_STATEMENT * len(module.statements)
    waiting = WorkList()
    while work > 0:
        for var in folder.narrowed:
            uses = module.uses(var)
            work -= len(uses) // STEP_WORK
            waiting.extend(uses)
        folder.narrowed.clear()
        if not waiting:
            return
        statement: Statement = waiting.pop()
        work -= STEP_WORK + len(statement.inputs)
        parts: list[Statement] = []
        folder.fold(statement, parts)
        for part in parts:
            folder.restrict(part.op.narrow(part), part.line)


def _forget_consequences(module: Module, declared: dict[Var, Domain]) -> None:
    """What a defined variable has learnt from its readers would become a guard that only repeats them.

    So these keep only what follows from their own definitions.
    """
    statements: list[Statement] = module.statements
    definitions = [(s, x) for s in statements for x in s.outputs or ((s.hint,) if s.hint else ())]
    var: Var
    statement: Statement
    learnt: set[Var] = set()
    for _, var in definitions:
        old = declared.get(var, var.domain)
        if var.domain is not old and not var.domain.is_fixed and var is not module.objective:
            learnt.add(var)
            low = old.low if old.low > -SATURATED else var.domain.low
            high = old.high if old.high < SATURATED else var.domain.high
            var.domain = old & Domain.between(low, high)
    for statement, var in definitions:
        if var in learnt and not statement.op.many_results and var in statement.op.definable(statement):
            solved = statement.op.solved_for(statement, var)[0]
            restrict(var, solved.op.image(solved.args)[0], statement.line)
