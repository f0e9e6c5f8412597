"""Witnesses for `inverse(x, x)`, which pairs positions with each other, as in a round of a tournament."""

from collections.abc import Callable
from itertools import combinations

from fzncc.ir.ops.permutations import INVERSE
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Var, domain_of

GREEDY_EFFORT = 2_000_000
LARGEST_EXACT = 150  # positions; the exact matching takes cubic time

Allows = Callable[[int, int], bool]


def is_pairing(statement: Statement) -> bool:
    args = statement.args
    return statement.op is INVERSE and args.xs == args.ys and args.first_x == args.first_y


def pairing_witness(statement: Statement) -> dict[Var, int] | None:
    xs, first = statement.args.xs, statement.args.first_x
    domains = [domain_of(x) for x in xs]

    def allows(one: int, other: int) -> bool:
        return first + other in domains[one] and first + one in domains[other]

    partners = _greedy(sorted(range(len(xs)), key=lambda position: domains[position].size), allows)
    if len(partners) < len(xs) <= LARGEST_EXACT:
        partners = _exact(len(xs), allows)
    if len(partners) < len(xs):
        return None
    return {x: first + partners[position] for position, x in enumerate(xs) if isinstance(x, Var)}


def _greedy(order: list[int], allows: Allows) -> dict[int, int]:
    partners: dict[int, int] = {}
    waiting, effort = order[::-1], GREEDY_EFFORT
    while waiting and effort > 0:
        one = waiting[-1]
        place = next((place for place in reversed(range(len(waiting))) if allows(one, waiting[place])), None)
        if place is None:
            break
        effort -= len(waiting) - place
        partners[one], partners[waiting[place]] = waiting[place], one
        if waiting.pop(place) != one:
            waiting.pop()
    return partners


def _exact(count: int, allows: Allows) -> dict[int, int]:
    """A pair is worth as much as it has positions that cannot stay alone."""
    import networkx as nx

    partners = {position: position for position in range(count) if allows(position, position)}
    graph: nx.Graph[int] = nx.Graph()
    pairs = [(one, other) for one, other in combinations(range(count), 2) if allows(one, other)]
    graph.add_weighted_edges_from((one, other, (one not in partners) + (other not in partners)) for one, other in pairs)
    for one, other in nx.max_weight_matching(graph):
        partners[one], partners[other] = other, one
    return partners
