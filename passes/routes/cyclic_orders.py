"""Finds successors that follow an order of visits all the way round, in any of three spellings.

    next[visit[k]] = visit[k + 1]        next[i] = visit[rank[i] + 1]        rank[next[i]] = rank[i] + 1

After the last position comes the first. The successors are then a circuit, and the order is computed from them.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fzncc.ir.domain import Domain
from fzncc.ir.module import Module
from fzncc.ir.ops.access import ELEMENT
from fzncc.ir.ops.counting import ALL_DIFFERENT
from fzncc.ir.ops.permutations import CIRCUIT, INVERSE, INVERT
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Term, Terms, Type, Var, are_distinct_variables, union_of, variables_among
from fzncc.passes.analysis.graph import constraints
from fzncc.passes.editing import Rewrite
from fzncc.passes.routes.links import Links, Permutation, find_permutations, find_tours
from fzncc.passes.routes.tabulate import Tabulator
from fzncc.passes.simplify.tidying import apply_and_tidy

Elements = dict[Term, list[Statement]]


class CyclicOrder(NamedTuple):
    successors: Links
    visits: Terms  # empty if the model has none
    ranks: Links | None
    sources: list[Statement]  # which the circuit and the definitions make needless


def follow_an_order(module: Module, elements: Elements) -> bool:
    """Rewrites the first that it finds."""
    permutations = [each for each in find_permutations(module) if each.statement.role is Role.SOFT]
    for permutation in permutations:
        for finder in (_by_visits, _by_inverse, _by_ranks):
            for order in finder(module, permutation, elements):
                if are_distinct_variables(variables_among(order.successors.terms)):
                    _rewrite(module, order)
                    return True
    return False


def _selected(array: Terms, links: Links, selecting: dict[int, Statement]) -> Terms:
    """`array[link]` for each link, as far as the model has it."""
    return tuple(
        array[link - links.first] if isinstance(link, int) else selecting[node].results[0]
        for node, link in enumerate(links.terms)
        if isinstance(link, int) or node in selecting
    )


def _by_visits(module: Module, permutation: Permutation, elements: Elements) -> Iterator[CyclicOrder]:
    statement, order = permutation
    for successors, selecting in order.selections(elements) if statement.op is ALL_DIFFERENT else ():
        if _selected(successors, order, selecting) == order.terms[1:] + order.terms[:1]:
            yield CyclicOrder(Links(successors, order.first), order.terms, None, [statement, *selecting.values()])


def _is_next_rank(term: Term, tabulator: Tabulator, ranks: Links, node: int) -> bool:
    table = tabulator.table(term, ranks, node)
    following = (np.arange(len(ranks)) + 1) % len(ranks) + ranks.first
    return table is not None and bool((table == following)[ranks.allowed[node]].all())


def _by_inverse(module: Module, permutation: Permutation, elements: Elements) -> Iterator[CyclicOrder]:
    inverse, ranks = permutation
    if inverse.op is not INVERSE or not are_distinct_variables(inverse.inputs):
        return
    args, is_second = inverse.args, ranks.terms == inverse.args.ys
    visits, first_rank, first_node = (
        (args.xs, args.first_x, args.first_y) if is_second else (args.ys, args.first_y, args.first_x)
    )
    reading = [each for each in module.with_op(ELEMENT) if each.args.cells == visits and each.args.first == first_rank]
    if len(reading) < len(ranks.free_nodes) or ranks.first != first_rank:
        return
    tabulator, selecting = Tabulator(module, [ranks]), {}
    for element in reading:
        node = (
            tabulator.places[tabulator.link_of[index]].node
            if (index := element.args.index) in tabulator.link_of
            else None
        )
        if node is not None and _is_next_rank(index, tabulator, ranks, node):
            selecting[node] = element
    shifted = tuple(
        first_rank + (rank + 1 - first_rank) % len(ranks) if isinstance(rank, int) else rank for rank in ranks.terms
    )
    successors = _selected(visits, Links(shifted, first_rank), selecting)
    if len(successors) == len(ranks):
        yield CyclicOrder(Links(successors, first_node), visits, ranks, [inverse, *selecting.values()])


def _by_ranks(module: Module, permutation: Permutation, elements: Elements) -> Iterator[CyclicOrder]:
    """Here the permutation is that of the successors. The ranks may have an `all_different` of their own."""
    links = permutation.links
    for cells, selecting in links.selections(elements):
        values, reached = union_of(cells), _selected(cells, links, selecting)
        ranks = Links(cells, values.low)
        if len(reached) == len(links) == values.high - values.low + 1 and are_distinct_variables(
            variables_among(cells)
        ):
            tabulator = Tabulator(module, [ranks])
            if all(_is_next_rank(term, tabulator, ranks, node) for node, term in enumerate(reached)):
                distinct = [each for each in constraints(module, ALL_DIFFERENT) if set(each.args.xs) <= set(cells)]
                yield CyclicOrder(links, (), ranks, [*selecting.values(), *distinct])


def _rewrite(module: Module, order: CyclicOrder) -> None:
    successors, ranks = order.successors, order.ranks
    rewrite = Rewrite(module, Role.SOFT)
    rewrite.line = order.sources[0].line
    if not any(tour.successors.terms == successors.terms for tour in find_tours(module)):
        rewrite.require(CIRCUIT, successors.terms, successors.first)
    visits = order.visits or _new_visits(module, successors, ranks)
    start = next((place for place, visit in enumerate(visits) if not isinstance(visit, Var)), 0)
    for visit, onward in pairwise(visits[start:] + visits[:start]):
        rewrite.statements.append(
            Statement(ELEMENT, (visit, successors.first, successors.terms), (onward,), line=rewrite.line)
        )
    if ranks:
        rewrite.statements.append(
            Statement(INVERT, (visits, ranks.first, successors.first), ranks.terms, line=rewrite.line)
        )
    rewrite.remove(order.sources)
    module.searched = list(dict.fromkeys([*module.searched, *variables_among(successors.terms)]))
    apply_and_tidy(rewrite)


def _new_visits(module: Module, successors: Links, ranks: Links | None) -> Terms:
    assert ranks is not None
    fixed = {rank: node for node, rank in enumerate(ranks.terms, successors.first) if isinstance(rank, int)}
    nodes = Domain.between(successors.first, successors.first + len(successors) - 1)
    places = range(ranks.first, ranks.first + len(ranks))
    return tuple(fixed[rank] if rank in fixed else module.fresh("visit", Type.INT, nodes) for rank in places)
