"""The passes, in their order."""

from collections.abc import Callable, Sequence
from types import ModuleType
from typing import NamedTuple

from fzncc.ir.errors import Contradiction
from fzncc.ir.module import Module
from fzncc.ir.operation import Operation
from fzncc.ir.ops.access import ELEMENT, LOOKUP
from fzncc.ir.ops.arithmetic import TIMES
from fzncc.ir.ops.counting import ALL_DIFFERENT, LOADS
from fzncc.ir.ops.extensional import TABLE
from fzncc.ir.ops.linear import EQ, LE, NE
from fzncc.ir.ops.logic import AND
from fzncc.ir.ops.permutations import CIRCUIT, INVERSE
from fzncc.ir.statement import Role, Statement
from fzncc.passes.analysis.graph import operations_added, with_role
from fzncc.passes.boxes import detect_boxes, gather_boxes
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
from fzncc.passes.globals import find_cardinalities, find_inverses, gather_counts, gather_loads
from fzncc.passes.normal import (
    drop_slacks,
    gather_pairs,
    index_rows,
    index_steps,
    join_implications,
    normalise_flags,
    settle_branches,
    tabulate_sums,
    transpose_sums,
)
from fzncc.passes.routes import (
    detect_routes,
    find_circuits,
    gather_arcs,
    index_by_link,
    index_by_position,
    join_subcircuits,
    link_arcs,
    walk_routes,
)
from fzncc.passes.schedules import (
    define_modes,
    define_orders,
    detect_schedule,
    drop_ranks,
    free_presences,
    gather_cumulatives,
    gather_disjunctions,
)
from fzncc.passes.sequences import detect_sequences
from fzncc.passes.simplify import (
    eliminate_dead,
    expand_sets,
    fold_constants,
    fuse_views,
    propagate_bounds,
    unify_aliases,
)
from fzncc.passes.subsets import detect_colouring, detect_exclusions, detect_facilities
from fzncc.passes.symmetry import drop_symmetry


class Pass(NamedTuple):
    """A file with `run(module)`. The first paragraph of its docstring says what that does."""

    file: ModuleType
    drops_solutions: bool = False
    # Among the passes that repeat: it has something new to look at only once a statement of one of these is added.
    needs: tuple[Operation, ...] = ()
    uncovers: bool = False  # what it writes may give the passes before it more to do
    waits: bool = False  # until nothing more is uncovered, since narrower domains hide what is alike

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
        if self.name not in module.passes:
            module.passes.append(self.name)


REPEATED = (
    Pass(settle_branches),
    Pass(normalise_flags, needs=(LE, TIMES, LOOKUP)),
    Pass(drop_slacks),
    Pass(join_implications),
    Pass(find_inverses, needs=(EQ, ELEMENT)),
    Pass(locate_values, needs=(ALL_DIFFERENT, LOADS)),
    Pass(free_presences),
    Pass(define_modes),
    Pass(define_cases),
    Pass(link_arcs, drops_solutions=True, uncovers=True),  # it may reach a solution by several circuits
    Pass(join_subcircuits, drops_solutions=True, needs=(CIRCUIT,), uncovers=True),
    Pass(gather_arcs, needs=(CIRCUIT, ALL_DIFFERENT, INVERSE)),
    Pass(index_by_link, needs=(CIRCUIT, INVERSE)),
    Pass(find_circuits, needs=(ALL_DIFFERENT, INVERSE, ELEMENT)),
    Pass(define_channels, needs=(EQ,)),
    Pass(index_rows, uncovers=True),
    Pass(index_steps, needs=(EQ,), uncovers=True),
    Pass(gather_pairs, needs=(EQ, LE, TABLE)),
    Pass(gather_cumulatives, needs=(EQ, LE)),
    Pass(find_cardinalities, needs=(EQ, NE), uncovers=True),
    Pass(tabulate_sums, needs=(EQ, LE, AND)),
    Pass(drop_ranks, needs=(ALL_DIFFERENT, ELEMENT)),
    Pass(transpose_sums, needs=(ALL_DIFFERENT,)),
    Pass(define_choices, drops_solutions=True),  # it keeps them all, but may reach one by several choices
    Pass(propagate_bounds, needs=(CIRCUIT, ALL_DIFFERENT, INVERSE, LE, EQ), waits=True),
    Pass(split_tables, uncovers=True, waits=True),
)
"""These simplify and recognise in turn, until none of them uncovers more."""
MOST_ROUNDS = 5  # models need up to four

PASSES = (
    Pass(expand_sets),
    Pass(unify_aliases),
    Pass(fold_constants),
    Pass(scale_floats),
    *REPEATED,
    Pass(define_quotients),
    Pass(index_by_position),
    Pass(walk_routes, drops_solutions=True),
    Pass(detect_routes),
    Pass(orient_inverses),
    Pass(define_orders),
    Pass(select_definitions),
    Pass(define_conditionals, drops_solutions=True),
    Pass(gather_boxes),
    Pass(gather_disjunctions),
    Pass(split_equations),
    Pass(derive_bounds, drops_solutions=True),
    Pass(fuse_views),
    Pass(gather_counts),
    Pass(gather_loads),
    Pass(drop_symmetry, drops_solutions=True),
    Pass(eliminate_dead),
    Pass(detect_sequences),
    Pass(guard_domains),
    Pass(detect_implicit),
    Pass(detect_schedule),
    Pass(detect_boxes),
    Pass(detect_facilities),
    Pass(detect_exclusions),
    Pass(detect_colouring),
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

    def run(each: Pass) -> None:
        if module.contradiction is None and not (each.drops_solutions and all_solutions):
            before(each.name)
            each.run(module)
            after(each.name, module)

    first, end = PASSES.index(REPEATED[0]), PASSES.index(REPEATED[-1]) + 1
    for each in PASSES[start:first]:
        run(each)
    if start <= end:
        _repeat(module, run, done=REPEATED[: max(0, start - first)])
    for each in PASSES[max(start, end) :]:
        run(each)
    return module


def _repeat(module: Module, run: Callable[[Pass], None], done: Sequence[Pass]) -> None:
    """A dump does not say what the passes that are `done` have seen, so they get the second round."""
    news: dict[Pass, set[Operation]] = {each: set(each.needs) for each in done}  # added since each pass last ran
    has_uncovered = bool(done)
    for round_number in range(MOST_ROUNDS):
        for each in REPEATED[0 if round_number else len(done) :]:
            must_wait = each.waits and has_uncovered and round_number + 1 < MOST_ROUNDS
            if must_wait or (each in news and news[each].isdisjoint(each.needs)):
                continue
            statements, count = module.statements, len(module.statements)
            run(each)
            news[each] = set()
            if module.statements is not statements or len(statements) != count:
                added = operations_added(statements[:count], module.statements)
                has_uncovered |= each.uncovers
                for other in news.keys() - {each}:
                    news[other] |= added
        if not has_uncovered:
            return
        has_uncovered = False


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
