"""What is searched, what is computed, what the moves keep true, and what is left to penalties."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence

from fzncc.compiler import Compiled
from fzncc.explain.names import UNNAMED, Names, at_place, counted, listed, operations
from fzncc.explain.quotes import Quotes
from fzncc.explain.table import Table
from fzncc.ir.domain import INT_MAX
from fzncc.ir.module import Goal, Module, Preserves
from fzncc.ir.ops.floats import FLOAT_LINEAR
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Type, Var

AUXILIARY = "(auxiliary)"
_MOVES = {
    "all_different": "swaps, unused values, rotations and reversals",
    "circuit": "moving and reversing segments",
    "eq": "transfers between terms",
    "inverse": "swaps, made on both arrays",
    "loads": "shifts, swaps and ejection chains",
    "regular": "a new symbol, and the shortest repair",
    "routes": "removing and reinserting customers, under annealing",
    "schedule": "reordering the tasks, and deriving their starts",
    "boxes": "filling the gaps of a skyline, in a frame that shrinks",
    "facilities": "exchanging open sites, with each client at the nearest",
    "exclusions": "adding an item, and dropping those that it excludes",
    "colouring": "recolouring vertices, and crossing colourings",
    "sequence": "as on a tour or on routes",
    "subcircuit": "moving and reversing segments, adding and dropping nodes",
    "table": "going to a near row",
    "tour": "segment moves between near neighbours, with kicks",
}
_PROOFS = {
    Preserves.SOLUTIONS: "",
    Preserves.OPTIMUM: " The passes dropped some solutions, but kept an optimal one.",
    Preserves.NOTHING: " The passes may have dropped every optimal solution, so nothing can be proven.",
}


def overview(compiled: Compiled, names: Names) -> Table:
    module, original = compiled.module, compiled.original
    objective = names.array(original.objective) if isinstance(original.objective, Var) else None
    goal = "satisfy" if module.goal is Goal.SATISFY else f"{module.goal.value} {objective or 'the objective'}"
    penalised = len(_with_role(module.statements, Role.SOFT, Role.GUARD))
    sizes = (
        f"{counted(len(original.domains), 'variable')} and {counted(len(original.statements), 'constraint')} became "
        f"{len(compiled.decisions):,} searched and {counted(len(names.definitions), 'defined variable')}, with "
        f"{len(_with_role(module.statements, Role.IMPLICIT)):,} implicit and {counted(penalised, 'soft constraint')}."
    )
    lines = [sizes + _PROOFS[module.preserves]]
    if module.contradiction is not None:
        is_proof = module.preserves >= Preserves.OPTIMUM
        lines = [
            f"{'There is no solution' if is_proof else 'The local search has no solution'}: {module.contradiction}"
        ]
    if module.has_free_floats:
        lines.append("The local search moves the free floats on a grid. HiGHS finishes them, and proves what it can.")
    elif unscaled := module.float_objective:
        accuracy = f"to within {unscaled.error:.1g}" if unscaled.error else "exactly"
        lines.append(
            f"Integers decide all floats. The search counts the objective in units of {unscaled.unit:g}, {accuracy}."
        )
    if not module.sources and not compiled.source.is_flattened:
        lines.append("Places are lines of the FlatZinc. For the model's own lines, give fzncc the .mzn and its data.")
    if any(names.array(var) == UNNAMED for var in compiled.decisions):
        lines.append(f"{UNNAMED} stands for variables of the model whose names MiniZinc left out of the FlatZinc.")
    return Table(f"{compiled.source.name}: {goal}", (), [(line,) for line in lines])


def searched(compiled: Compiled, names: Names) -> Table:
    implicit = _with_role(compiled.module.statements, Role.IMPLICIT)
    movers = {var: statement.op.name for statement in implicit for var in statement.inputs}
    rows, units = [], grid_units(compiled.module)
    for array, group in by_array(compiled.decisions, names):
        moves = listed(Counter(movers.get(var, "free moves") for var in group), 3)
        rows.append((array, f"{len(group):,}", _span(group, units), moves, names.index_sets(array)))
    return Table("Searched variables", ("array", "count", "values", "moves", "index sets"), rows)


def defined(names: Names) -> Table:
    rows = []
    for array, group in by_array(names.definitions, names):
        statements = [names.definitions[var] for var in group]
        places = Counter(names.module.sources.get(statement.line, "") for statement in statements)
        del places[""]
        place = listed(places, 2) or names.place(statements[0].line)
        rows.append((array, f"{len(group):,}", operations(statements), place))
    return Table("Defined variables, computed from those", ("array", "count", "by", "place"), rows)


def implicit(names: Names) -> Table:
    title = "Implicit constraints, which every move keeps true"
    return _constraints(title, names, (Role.IMPLICIT,), "moves", _moves)


def structures(names: Names) -> Table:
    title = "Structures, which get a search of their own"
    return _constraints(title, names, (Role.STRUCTURE,), "moves", _moves)


def soft(names: Names, quotes: Quotes) -> Table:
    title = "Soft constraints, which the search may violate at a price"
    return _constraints(title, names, (Role.SOFT, Role.GUARD), "source", lambda first: quotes.of(first.line))


def remarks(names: Names) -> Table:
    """Remarks that differ only in their numbers and indices are one."""
    groups: dict[object, list[str]] = defaultdict(list)
    for remark in dict.fromkeys([each for each in names.module.remarks if not each.advice]):
        text = names.translated(remark.text)
        pattern = re.sub(r"\[[^\]]*\]|\d+", "", text)
        groups[names.module.sources.get(remark.line), pattern].append(at_place(names.place(remark.line), text))
    rows = [
        (f"{first} (and {len(others):,} like it)" if others else first,)
        for first, *others in sorted(groups.values(), key=len, reverse=True)
    ]
    return Table("Why not more", (), rows, shown=4)


def by_array(variables: Iterable[Var], names: Names) -> list[tuple[str, list[Var]]]:
    """The modeller's arrays first, by size."""
    groups = defaultdict(list)
    for var in variables:
        groups[names.array(var) or AUXILIARY].append(var)
    return sorted(groups.items(), key=lambda item: (item[0] == AUXILIARY, -len(item[1])))


def _constraints(
    title: str, names: Names, roles: Sequence[Role], heading: str, describe: Callable[[Statement], str]
) -> Table:
    rows = [
        (place, f"{len(group):,}", operations(group), names.arrays(group), describe(group[0]))
        for place, group in names.groups(_with_role(names.module.statements, *roles))
    ]
    return Table(title, ("place", "count", "kind", "on", heading), rows)


def _with_role(statements: Iterable[Statement], *roles: Role) -> list[Statement]:
    return [statement for statement in statements if statement.role in roles]


def _moves(statement: Statement) -> str:
    return _MOVES.get(statement.op.name, "")


def grid_units(module: Module) -> dict[Var, float]:
    """The step of each integer that stands for a free float."""
    scalings = [each for each in module.recovers if each.op is FLOAT_LINEAR and not each.line and each.inputs]
    return {each.inputs[0]: each.args.weights[0] for each in scalings if module.has_free_floats}


def _span(variables: Sequence[Var], units: dict[Var, float]) -> str:
    if all(var in units for var in variables):
        ends = [units[var] * end for var in variables for end in (var.domain.low, var.domain.high)]
        return f"float {min(ends):g}..{max(ends):g}"
    if all(var.type is Type.BOOL for var in variables):
        return "bool"
    low, high = min(var.domain.low for var in variables), max(var.domain.high for var in variables)
    return "int" if -low == high == INT_MAX else f"{low}..{high}"
