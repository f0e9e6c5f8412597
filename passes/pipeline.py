"""The passes, in their order."""

from collections.abc import Callable
from types import ModuleType
from typing import NamedTuple

from fzncc.ir.errors import Contradiction
from fzncc.ir.module import Module
from fzncc.ir.statement import Role, Statement
from fzncc.passes.analysis.graph import with_role
from fzncc.passes.definitions import (
    define_cases,
    define_channels,
    define_choices,
    define_conditionals,
    define_quotients,
    derive_bounds,
    locate_values,
    orient_inverses,
    select_definitions,
    split_equations,
    split_tables,
)
from fzncc.passes.finish import detect_implicit, guard_domains, order_invariants
from fzncc.passes.floats import scale_floats
from fzncc.passes.globals import find_inverses, gather_counts, index_rows
from fzncc.passes.routes import detect_routes, find_circuits, gather_arcs, index_by_position, link_arcs, walk_routes
from fzncc.passes.schedules import define_modes, define_orders, detect_schedule, free_presences, gather_disjunctions
from fzncc.passes.simplify import (
    eliminate_dead,
    expand_sets,
    fold_constants,
    fuse_views,
    propagate_bounds,
    unify_aliases,
)


class Pass(NamedTuple):
    """A file with `run(module)`. The first paragraph of its docstring says what that does."""

    file: ModuleType
    drops_solutions: bool = False

    @property
    def name(self) -> str:
        return self.file.__name__.rpartition(".")[2].replace("_", "-")

    @property
    def summary(self) -> str:
        return " ".join((self.file.__doc__ or "").split("\n\n")[0].split())

    def run(self, module: Module) -> None:
        try:
            self.file.run(module)
        except Contradiction as cause:
            module.contradiction = str(cause)
            _drop_statements(module)
        module.passes.append(self.name)


PASSES = (
    Pass(expand_sets),
    Pass(unify_aliases),
    Pass(fold_constants),
    Pass(scale_floats),
    Pass(find_inverses),
    Pass(locate_values),
    Pass(free_presences),
    Pass(define_modes),
    Pass(define_cases),
    Pass(link_arcs, drops_solutions=True),  # it keeps them all, but may reach one by several circuits
    Pass(gather_arcs),
    Pass(find_circuits),
    Pass(define_channels),
    Pass(index_rows),
    Pass(define_choices, drops_solutions=True),  # it keeps them all, but may reach one by several choices
    Pass(propagate_bounds),
    Pass(split_tables),
    Pass(define_quotients),
    Pass(index_by_position),
    Pass(walk_routes, drops_solutions=True),
    Pass(detect_routes),
    Pass(orient_inverses),
    Pass(define_orders),
    Pass(select_definitions),
    Pass(define_conditionals, drops_solutions=True),
    Pass(gather_disjunctions),
    Pass(split_equations),
    Pass(derive_bounds, drops_solutions=True),
    Pass(fuse_views),
    Pass(gather_counts),
    Pass(eliminate_dead),
    Pass(guard_domains),
    Pass(detect_implicit),
    Pass(detect_schedule),
    Pass(order_invariants),
)


def run_passes(
    module: Module,
    all_solutions: bool = False,
    after: Callable[[str, Module], None] = lambda *_: None,
    before: Callable[[str], None] = lambda _: None,
) -> Module:
    """Run those after the last that the module has been through. `before` and `after` hear of each."""
    start = max((position + 1 for position, each in enumerate(PASSES) if each.name in module.passes), default=0)
    if start == 0:
        _demote_to_constraints(module)
    for each in PASSES[start:]:
        if module.contradiction is None and not (each.drops_solutions and all_solutions):
            before(each.name)
            each.run(module)
            after(each.name, module)
    return module


def _demote_to_constraints(module: Module) -> None:
    """The first passes know only constraints, so a role in IR that was written by hand is no more than a hint."""
    kept_roles = Role.SOFT, Role.STRUCTURE
    if sum(len(with_role(module, role)) for role in kept_roles) < len(module.statements):
        module.statements = [
            s
            if s.role in kept_roles
            else Statement(s.op, s.args, s.results, Role.SOFT, s.line, next(iter(s.outputs), None))
            for s in module.statements
        ]


def _drop_statements(module: Module) -> None:
    """A pass that stops halfway leaves statements that mean nothing any more."""
    module.statements = []
    module.levels = {}
