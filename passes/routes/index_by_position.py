"""Where `t[visit[k + 1]] >= t[visit[k]] + d` ties times to an order, makes the times by position the primary ones.

As written, the times by node are the variables, and each depends on whichever node comes before: a cycle on paper.
The times by position, `at[k] = t[visit[k]]`, follow one another with no cycle, so later passes can define them. So the
lookups are turned round:

    at[k] = t[visit[k]]      becomes      position = invert(visit),  t[i] = at[position[i]]

and the bounds of `t[i]`, its time window, become `opens[visit[k]] <= at[k] <= closes[visit[k]]`.
"""

from itertools import pairwise

from fzncc.ir.domain import UNBOUNDED
from fzncc.ir.module import Module
from fzncc.ir.ops.access import ELEMENT, LOOKUP
from fzncc.ir.ops.linear import LE, Comparison
from fzncc.ir.ops.permutations import INVERT
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Sum, Term, Terms, Type, Var, bounds_of, union_of, variables_among
from fzncc.passes.editing import Rewrite, contradiction
from fzncc.passes.routes.links import Links, Selection, elements_by_index, find_permutations, find_tours


def run(module: Module) -> None:
    elements = elements_by_index(module)
    if not elements:
        return
    orders = [permutation.links for permutation in find_permutations(module)]
    taken: set[Term] = {term for order in orders for term in order.terms if isinstance(term, Var)}
    tour_links = {term for tour in find_tours(module) for links in tour.directions for term in links.terms}
    rewrite = Rewrite(module, Role.SOFT)
    replaced: set[Statement] = set()
    for order in orders:
        if not tour_links.isdisjoint(variables_among(order.terms)):
            continue
        for selection in order.selections(elements):
            if len(selection.elements) < len(order.free_nodes):
                continue
            by_node, by_position = selection.cells, _by_position(order, selection)
            times = variables_among((*by_node, *(element.results[0] for element in selection.elements.values())))
            are_distinct_and_new = len(set(times) - taken) == len(times)
            if are_distinct_and_new and _are_integer_decisions(module, by_node) and _is_chain(module, by_position):
                rewrite.line = selection.elements[order.free_nodes[0]].line
                _bound_by_position(order, by_node, by_position, rewrite)
                _read_by_node(order, by_node, by_position, rewrite)
                taken.update(times)
                replaced.update(selection.elements.values())
    if replaced:
        module.statements = [s for s in module.statements if s not in replaced] + rewrite.statements


def _by_position(order: Links, selection: Selection) -> Terms:
    """`t[visit[k]]` for each `k`."""
    return tuple(
        selection.cells[visit - order.first] if isinstance(visit, int) else selection.elements[position].results[0]
        for position, visit in enumerate(order.terms)
    )


def _are_integer_decisions(module: Module, cells: Terms) -> bool:
    variables = set(variables_among(cells))
    for statement in module.uses_of_any(variables):
        if statement.hint in variables or not variables.isdisjoint(statement.outputs):
            return False
    return all(var.type is Type.INT for var in variables)


def _is_chain(module: Module, times: Terms) -> bool:
    """Do most of them have a linear constraint with the next?"""
    neighbours = [(one, other) for one, other in pairwise(times) if isinstance(one, Var) and isinstance(other, Var)]
    tied = 0
    for one, other in neighbours:
        tied += any(s.must_hold and isinstance(s.op, Comparison) and other in s.inputs for s in module.uses(one))
    return 2 * tied > len(neighbours)


def _bound_by_position(order: Links, by_node: Terms, by_position: Terms, rewrite: Rewrite) -> None:
    lows, highs = zip(*map(bounds_of, by_node), strict=True)
    # Where some cell has no bound, all cells keep theirs in their domains.
    sides = [(sign, limits) for sign, limits in ((-1, lows), (1, highs)) if max(map(abs, limits)) <= UNBOUNDED]
    for position in order.free_nodes:
        for sign, limits in sides:
            visit = order.terms[position]
            limit = rewrite.value(LOOKUP, visit, order.first, limits) if len(set(limits)) > 1 else limits[0]
            rewrite.require(LE, Sum.of([(sign, by_position[position]), (-sign, limit)]))


def _read_by_node(order: Links, by_node: Terms, by_position: Terms, rewrite: Rewrite) -> None:
    args = INVERT.Operands(xs=order.terms, first=0, first_value=order.first)
    domains = INVERT.image(args)
    if not all(domains):  # no position can have some node
        raise contradiction(rewrite.line)
    positions = tuple(rewrite.module.fresh("position", Type.INT, domain) for domain in domains)
    rewrite.statements.append(Statement(INVERT, args, positions, line=rewrite.line))
    all_values, at_fixed_positions = union_of(by_position), set(by_position)
    are_bounded = not union_of(by_node).is_unbounded
    for time, position in zip(by_node, positions, strict=True):
        if isinstance(time, Var) and time not in at_fixed_positions:
            if are_bounded and not time.domain.has_holes:  # its bounds are constraints on the times by position now
                time.domain |= all_values
            rewrite.state(time, ELEMENT, position, 0, by_position)
