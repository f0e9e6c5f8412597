"""Where `t[visit[k + 1]] >= t[visit[k]] + d` ties times to an order, makes the times by position the primary ones.

They follow one another without a cycle, so later passes can define them. The times by node are read from them.
"""

from itertools import pairwise

from fzncc.ir.module import Module
from fzncc.ir.ops.access import ELEMENT, LOOKUP
from fzncc.ir.ops.linear import LE
from fzncc.ir.ops.permutations import INVERT
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Sum, Term, Type, Var, bounds_of, union_of
from fzncc.passes.analysis.graph import occurrences
from fzncc.passes.editing import Rewrite
from fzncc.passes.routes.tabulate import Uses
from fzncc.passes.routes.tours import Links, elements_by_index, find_permutations, find_tours


def run(module: Module) -> None:
    permutations = [links for _, links in find_permutations(module)]
    elements = elements_by_index(module) if permutations else {}
    candidates = [(order, *selection) for order in permutations for selection in order.selections(elements).items()]
    if not candidates:
        return
    uses = occurrences(module.statements)
    taken: set[Term] = {term for order in permutations for term in order.terms if isinstance(term, Var)}
    linking = {term for tour in find_tours(module) for links in tour.views for term in links.terms}
    builder = Rewrite(module, Role.SOFT)
    dropped: set[Statement] = set()
    for order, cells, selecting in candidates:
        if len(selecting) < len(order.moving) or any(order.terms[position] in linking for position in order.moving):
            continue
        selected = {position: element.results[0] for position, element in selecting.items()}
        fixed = {position: cells[x - order.first] for position, x in enumerate(order.terms) if isinstance(x, int)}
        by_position = tuple(map((selected | fixed).__getitem__, range(len(order))))
        variables = [term for term in (*cells, *selected.values()) if isinstance(term, Var)]
        if len(set(variables) - taken) == len(variables) and _is_free(cells, uses) and _is_chain(by_position, uses):
            builder.line = selecting[order.moving[0]].line
            _turn_round(order, cells, by_position, builder)
            taken.update(variables)
            dropped.update(selecting.values())
    module.statements = [statement for statement in module.statements if statement not in dropped] + builder.statements


def _is_free(cells: tuple[Term, ...], uses: Uses) -> bool:
    variables = [cell for cell in cells if isinstance(cell, Var)]
    is_computed = any(s.hint is var or var in s.results for var in variables for s in uses[var])
    return not is_computed and all(var.type is Type.INT for var in variables)


def _is_chain(values: tuple[Term, ...], uses: Uses) -> bool:
    """Do most of them have a linear constraint with the next?"""
    tied = [(a, b) for a, b in pairwise(values) if isinstance(a, Var) and isinstance(b, Var)]
    count = sum(any(s.must_hold and isinstance(s.args[0], Sum) and b in s.inputs for s in uses[a]) for a, b in tied)
    return 2 * count > len(tied)


def _turn_round(order: Links, cells: tuple[Term, ...], by_position: tuple[Term, ...], builder: Rewrite) -> None:
    lows, highs = zip(*map(bounds_of, cells), strict=True)
    for position in order.moving:
        for sign, limits in ((-1, lows), (1, highs)):
            index = order.terms[position]
            limit = builder.value(LOOKUP, index, order.first, limits) if len(set(limits)) > 1 else limits[0]
            form = Sum.of([(sign, by_position[position]), (-sign, limit)])
            builder.statements.append(Statement(LE, (form,), line=builder.line))
    args = order.terms, 0, order.first
    positions = tuple(
        builder.module.fresh("position", Type.INT, domain) for domain in INVERT.image(INVERT.Operands(*args))
    )
    builder.statements.append(Statement(INVERT, args, positions, line=builder.line))
    values, stays = union_of(by_position), set(by_position)
    for cell, place in zip(cells, positions, strict=True):
        if isinstance(cell, Var) and cell not in stays:
            if not cell.domain.has_holes:  # its bounds are now constraints on the positions
                cell.domain |= values
            builder.state(cell, ELEMENT, place, 0, by_position)
