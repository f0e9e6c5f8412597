"""Brings a module that was read from an older format up to what the passes now expect."""

from fzncc.ir.module import Module
from fzncc.ir.ops.routes import RELEASES
from fzncc.ir.statement import Role, Statement


def upgrade(module: Module, version: int) -> None:
    if version < 2:
        _state_releases(module)
        _mark_tentative_remarks(module)


def _state_releases(module: Module) -> None:
    """Format 1 had no `releases`. Between these two passes, a release was an `aux` variable with a start value."""
    if "walk-routes" in module.passes and "detect-routes" not in module.passes:
        in_search = set(module.variables)
        if releases := tuple(var for var in module.start if var.introduced and var in in_search):
            module.statements.append(Statement(RELEASES, RELEASES.Operands(releases), role=Role.STRUCTURE))


def _mark_tentative_remarks(module: Module) -> None:
    """Format 1 knew them only by their wording."""
    module.remarks = [remark._replace(is_tentative=remark.text.endswith("close a cycle")) for remark in module.remarks]
