"""Drops the constraints that break the symmetry of interchangeable values, and renames the solutions to meet them.

`load[b] >= load[b + 1]` or `colour[v] <= 1 + max(colour[1..v - 1])` help a complete search. A local search they only
hinder: nearly every move breaks one. So it searches a copy of the array without them.
"""

from fzncc.ir.domain import Domain
from fzncc.ir.module import Module, Preserves, Remark
from fzncc.ir.naming import name_of
from fzncc.ir.ops.access import ELEMENT
from fzncc.ir.ops.linear import LINEAR
from fzncc.ir.ops.recovery import FIRST_PLACES, RANKS
from fzncc.ir.statement import Role, Statement, has_any
from fzncc.ir.terms import Sum, Term, Type, Var, union_of
from fzncc.passes.analysis.graph import all_but_definitions, is_unconstrained, ordered_definitions
from fzncc.passes.editing import Rewrite, substituted, without
from fzncc.passes.simplify.tidying import take_out
from fzncc.passes.symmetry.invariance import is_invariant
from fzncc.passes.symmetry.orderings import Ordering, orderings
from fzncc.passes.symmetry.value_counts import exchange_objective, plain_ordering, possible_exchange, suits

WIDEST_SPAN = 10_000  # of the array's values, which index the table of their new names


def run(module: Module) -> None:
    if module.float_objective:
        return  # what the search has proven of the rounded objective would not carry over
    exchange = possible_exchange(module)
    unordered = plain_ordering(exchange) if exchange else None
    for ordering in [*orderings(module), *filter(None, [unordered])]:
        is_exchanged = exchange is not None and suits(exchange, ordering)
        if not ordering.constraints and not is_exchanged:
            continue
        dependent: set[Var] = set(ordering.xs)
        definitions = []
        for definition in ordered_definitions(module):
            if has_any(definition.inputs, dependent):
                definitions.append(definition)
                dependent.update(definition.outputs)
        others = without(all_but_definitions(module), set(ordering.constraints))
        constraints = [each for each in others if each.touches(dependent)]
        needed = _needed(module, definitions, others, ordering)
        span = union_of(ordering.xs)
        if span.high - span.low < WIDEST_SPAN and is_invariant(module, ordering, needed, constraints):
            copies = _search_a_copy(module, ordering, definitions, needed)
            if exchange and is_exchanged:
                exchange_objective(module, exchange, copies)
            return
        if ordering.constraints:
            text = "this seems to break a symmetry, but other constraints or the objective tell the values apart"
            advice = "If it does, put it in `symmetry_breaking_constraint`, which fzncc leaves out."
            module.note(Remark(ordering.constraints[0].line, text, advice=advice))


def _needed(
    module: Module, definitions: list[Statement], constraints: list[Statement], ordering: Ordering
) -> list[Statement]:
    """The definitions that the objective, the constraints or the keys read, or whose domains constrain."""
    read: set[Term] = {module.objective, *[var for constraint in constraints for var in constraint.variables]}
    read.update(*[key.variables for key in ordering.keys or ()])
    needed = []
    for definition in reversed(definitions):
        if has_any(definition.outputs, read) or not is_unconstrained(definition):
            needed.append(definition)
            read.update(definition.inputs)
    return needed[::-1]


def _search_a_copy(
    module: Module, ordering: Ordering, definitions: list[Statement], needed: list[Statement]
) -> dict[Var, Term]:
    """The model's own variables are then computed when a solution is printed."""
    originals = [*ordering.xs, *[var for definition in needed for var in definition.outputs]]
    copies: dict[Var, Term] = {var: _copy(module, var) for var in originals}
    unneeded = {*ordering.constraints, *definitions} - set(needed)
    module.statements = substituted(without(module.statements, unneeded), copies)
    module.objective = copies.get(module.objective, module.objective)  # type: ignore[arg-type]
    module.annotated += [copy for var in module.annotated if isinstance(copy := copies.get(var), Var)]
    module.searched = [each for var in module.searched if isinstance(each := copies.get(var, var), Var)]
    recovers = _renaming(module, ordering, copies) + [each.with_role(Role.RECOVER) for each in definitions]
    module.recovers += recovers[::-1]
    take_out(module, {var for recover in recovers for var in recover.outputs})
    module.preserve_at_most(Preserves.OPTIMUM)
    return copies


def _copy(module: Module, var: Var) -> Var:
    copy = module.fresh(var.name, var.type, var.domain)
    copy.introduced = var.introduced
    if not var.introduced:
        module.labels[copy] = name_of(module, var)
    if var in module.start:
        module.start[copy] = module.start.pop(var)
    return copy


def _renaming(module: Module, ordering: Ordering, copies: dict[Var, Term]) -> list[Statement]:
    """In order, the statements that give the array from its copy."""
    rewrite, values = Rewrite(module, Role.RECOVER), ordering.values
    xs = tuple([copies[x] for x in ordering.xs])
    if ordering.keys is None:
        keys = module.fresh_results(FIRST_PLACES, (xs, tuple(values)))
        rewrite.statements.append(Statement(FIRST_PLACES, (xs, tuple(values)), tuple(keys), Role.RECOVER, rewrite.line))
    else:
        keys = [rewrite.value(LINEAR, Sum.of([(c, copies[var]) for c, var in key.items()])) for key in ordering.keys]
    names = [module.fresh("name", Type.INT, Domain.of(values)) for _ in values]
    rewrite.statements.append(Statement(RANKS, (tuple(keys), values[0]), tuple(names), Role.RECOVER, rewrite.line))
    span = union_of(ordering.xs)
    cells = tuple([names[value - values[0]] if value in values else value for value in range(span.low, span.high + 1)])
    for x, copy in zip(ordering.xs, xs, strict=True):
        rewrite.state(x, ELEMENT, copy, span.low, cells)
    return rewrite.statements
