"""The passes, in their order."""

from collections.abc import Callable
from importlib import import_module
from types import ModuleType
from typing import NamedTuple

from fzncc.ir.errors import Contradiction
from fzncc.ir.module import Module
from fzncc.ir.statement import Role, Statement


class Pass(NamedTuple):
    """The file of this name has `run(module)`. The first paragraph of its docstring says what that does."""

    name: str
    drops_solutions: bool = False

    @property
    def summary(self) -> str:
        return " ".join((self._file.__doc__ or "").split("\n\n")[0].split())

    def run(self, module: Module) -> None:
        try:
            self._file.run(module)
        except Contradiction as cause:
            module.contradiction = str(cause)
            _drop_statements(module)
        module.passes.append(self.name)

    @property
    def _file(self) -> ModuleType:
        return import_module(f"fzncc.passes.{self.name.replace('-', '_')}")


PASSES = (
    Pass("expand-sets"),
    Pass("unify-aliases"),
    Pass("fold-constants"),
    Pass("find-inverses"),
    Pass("locate-values"),
    Pass("free-presences"),
    Pass("define-modes"),
    Pass("define-cases"),
    Pass("link-arcs", drops_solutions=True),  # it keeps them all, but may reach one by several circuits
    Pass("gather-arcs"),
    Pass("find-circuits"),
    Pass("define-channels"),
    Pass("index-rows"),
    Pass("define-choices", drops_solutions=True),  # it keeps them all, but may reach one by several choices
    Pass("propagate-bounds"),
    Pass("split-tables"),
    Pass("define-quotients"),
    Pass("index-by-position"),
    Pass("walk-routes", drops_solutions=True),
    Pass("detect-routes"),
    Pass("orient-inverses"),
    Pass("define-orders"),
    Pass("select-definitions"),
    Pass("define-conditionals", drops_solutions=True),
    Pass("gather-disjunctions"),
    Pass("split-equations"),
    Pass("derive-bounds", drops_solutions=True),
    Pass("fuse-views"),
    Pass("gather-counts"),
    Pass("eliminate-dead"),
    Pass("guard-domains"),
    Pass("detect-implicit"),
    Pass("detect-schedule"),
    Pass("order-invariants"),
)


def run_passes(
    module: Module, all_solutions: bool = False, after: Callable[[str, Module], None] = lambda *_: None
) -> Module:
    """Run those after the last that the module has been through. `after` hears of each as it ends."""
    start = max((position + 1 for position, each in enumerate(PASSES) if each.name in module.passes), default=0)
    if start == 0:
        module.statements = list(map(_as_constraint, module.statements))
    for each in PASSES[start:]:
        if module.contradiction is None and not (each.drops_solutions and all_solutions):
            each.run(module)
            after(each.name, module)
    return module


def _as_constraint(statement: Statement) -> Statement:
    """The first passes know only constraints, so a role in IR that was written by hand is no more than a hint."""
    if statement.role is _SOFT or statement.role is Role.STRUCTURE:
        return statement
    hint = statement.outputs[0] if statement.outputs else None
    return Statement(statement.op, statement.args, statement.results, _SOFT, statement.line, hint)


_SOFT = Role.SOFT


def _drop_statements(module: Module) -> None:
    """A pass that stops halfway leaves statements that mean nothing any more."""
    module.statements = []
    module.levels = {}
