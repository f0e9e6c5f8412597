"""The generators. Each gives the data, and a value that no solution can beat."""

from itertools import combinations
from math import log
from random import Random
from typing import NamedTuple

import numpy as np

from benchmarks.generators import dzn, matrix

SIDE = 10_000  # of the square in which clients and sites lie
SUBGRADIENT_STEPS = 1500


class Planted(NamedTuple):
    data: str
    best: int


def boxes(count: int, side: int) -> Planted:
    """The pieces of a square, so its side is the least height. The largest piece is cut until there are enough."""
    random, pieces = Random(count), [(side, side)]
    while len(pieces) < count:
        pieces.sort(key=lambda piece: piece[0] * piece[1] * random.uniform(0.2, 1))
        width, height = pieces.pop()
        if random.random() * (width + height) < width:
            cut = random.randint(1 + width // 5, width - 1 - width // 5)
            pieces += [(cut, height), (width - cut, height)]
        else:
            cut = random.randint(1 + height // 5, height - 1 - height // 5)
            pieces += [(width, cut), (width, height - cut)]
    random.shuffle(pieces)
    widths, heights = map(list, zip(*pieces, strict=True))
    return Planted(dzn(strip=side, width=widths, height=heights), side)


def frame(count: int, side: int) -> Planted:
    return Planted(boxes(count, side).data, side * side)


def exclusions(cliques: int, size: int, is_weighted: bool = False) -> Planted:
    """Xu and Li's model RB: cliques, and random edges between them that spare one vertex of each, a heaviest one."""
    random = Random(cliques)
    members = [range(1 + clique * size, 1 + (clique + 1) * size) for clique in range(cliques)]
    spared = [random.choice(clique) for clique in members]
    edges = {pair for clique in members for pair in combinations(clique, 2)}
    for _ in range(round(2.78 * cliques * log(cliques))):  # their threshold of satisfiability
        one, other = sorted(random.sample(range(cliques), 2))
        pairs = {(a, b) for a in members[one] for b in members[other]} - {(spared[one], spared[other])}
        edges.update(random.sample(sorted(pairs), size * size // 4))
    weights = [random.randint(50, 100) if is_weighted else 1 for _ in range(cliques * size)]
    for clique, vertex in zip(members, spared, strict=True):
        weights[vertex - 1] = max(weights[member - 1] for member in clique)
    best = sum(weights[vertex - 1] for vertex in spared)
    return Planted(dzn(weight=weights, edge=matrix(sorted(map(list, edges)))), best)


def places(clients: int, sites: int, k: int, opening_cost: int = 0) -> Planted:
    """With an opening cost, any number of sites may open."""
    random = np.random.default_rng(clients)
    client_at, site_at = (random.integers(SIDE, size=(count, 2)) for count in (clients, sites))
    distances = np.rint(np.linalg.norm(client_at[:, None] - site_at, axis=2))
    data = dzn(
        clients=clients, sites=sites, k=k, client_at=matrix(client_at.tolist()), site_at=matrix(site_at.tolist())
    )
    costs = random.integers(opening_cost, 2 * opening_cost + 1, size=sites)
    return Planted(data + dzn(opening_cost=costs.tolist()) * bool(opening_cost), lagrangian_bound(distances, costs, k))


def lagrangian_bound(distances: np.ndarray, costs: np.ndarray, k: int) -> int:
    """Each client pays a price in place of being served once. The prices follow a shrinking subgradient."""
    prices, best = np.sort(distances)[:, 1], 0.0
    for step in np.geomspace(distances.mean() / 50, 0.05, SUBGRADIENT_STEPS):
        savings = np.minimum(distances - prices[:, None], 0)
        values = costs + savings.sum(axis=0)
        opened = np.argsort(values)[:k]
        opened = opened[values[opened] < 0]
        best = max(best, prices.sum() + values[opened].sum())
        prices = prices + step * (1 - (savings[:, opened] < 0).sum(axis=1))
    return int(np.ceil(best - 1e-6))
