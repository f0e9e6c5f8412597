"""The specialists for boxes, sites, exclusions and colours, each alone, on models as users write them."""

from contextlib import suppress
from functools import cache
from itertools import combinations
from random import Random
from unittest.mock import patch

import numpy as np
import pytest
from spellings.checks import UNDECIDED, compiled, damaged, optimum, shape
from support.commands import ROOT, needs
from support.flattening import flatten

from benchmarks.generators import dzn, matrix
from benchmarks.planted.instances import boxes, exclusions, frame
from fzncc.ir.errors import InputError
from fzncc.ir.module import Goal
from fzncc.ir.statement import Role
from fzncc.passes.boxes import gather_boxes
from fzncc.runtime.search import Search
from fzncc.runtime.settings import Settings

pytestmark = needs("minizinc")

PLANTED = ROOT / "benchmarks" / "planted"
ALONE = {"tabu": 0, "annealing": 0, "repair": 0}


@cache
def flattened(name, data, extra=""):
    return flatten((PLANTED / f"{name}.mzn").read_text() + data + extra, flags=("-I", PLANTED))


def best_found(problem, parameters=ALONE, iterations=30_000):
    """The objective of a search's last solution, which must pass the final check."""
    search = Search(problem.lowered.program, Settings(iterations=iterations, parameters=parameters))
    search.run(lambda: False)
    checker = problem.checker()
    assert checker.fault(search.best_decisions().tolist()) is None
    return None if problem.original.goal is Goal.SATISFY else checker.values[problem.original.objective]


@pytest.mark.parametrize("name", ["strip", "strip-pairs", "strip-turned", "floor-plan"])
def test_the_pieces_of_a_square_are_put_together_again(name):
    data, best = (frame if name == "floor-plan" else boxes)(12, 40)
    problem = compiled(flattened(name, data))
    assert "boxes" in shape(problem)[Role.STRUCTURE]
    assert best_found(problem) == best


def test_boxes_go_around_an_obstacle():
    data = dzn(strip=6, width=[2, 2, 2, 6, 6], height=[2, 4, 4, 1, 2])
    problem = compiled(flattened("strip", data, "constraint x[1] = 2 /\\ y[1] = 1;"))
    assert best_found(problem) == optimum(problem)


def test_a_near_miss_of_the_four_ways_apart_keeps_its_optimum():
    text = flattened("strip-pairs", dzn(strip=5, width=[2, 3, 1, 2, 5], height=[2, 1, 3, 2, 1]))
    compared = 0
    for near_miss in [text, *[damaged(text, Random(seed)) for seed in range(60)]]:
        with suppress(InputError):  # the damage may leave it unreadable
            with patch.object(gather_boxes, "run", lambda module: None):
                plain = optimum(compiled(near_miss))
            assert optimum(compiled(near_miss)) == plain
            compared += plain != UNDECIDED
    assert compared > 40


def sites_and_clients(k):
    random = np.random.default_rng(1)
    client_at, site_at = random.integers(100, size=(25, 2)), random.integers(100, size=(10, 2))
    data = dzn(clients=25, sites=10, k=k, client_at=matrix(client_at.tolist()), site_at=matrix(site_at.tolist()))
    return data, np.rint(np.linalg.norm(client_at[:, None] - site_at, axis=2))


@pytest.mark.parametrize("spelling", ["nearest", "served", "counted", "matrix", "flags"])
def test_the_best_three_sites_are_found(spelling):
    data, distances = sites_and_clients(3)
    problem = compiled(flattened(f"medians-{spelling}", data))
    assert shape(problem)[Role.STRUCTURE] == {"facilities"}
    assert best_found(problem) == min(distances[:, chosen].min(axis=1).sum() for chosen in combinations(range(10), 3))


def test_sites_open_where_they_pay():
    (data, distances), costs = sites_and_clients(10), np.arange(40, 90, 5)
    problem = compiled(flattened("facilities", data + dzn(opening_cost=costs.tolist())))
    subsets = [list(chosen) for size in range(1, 11) for chosen in combinations(range(10), size)]
    assert best_found(problem) == min(costs[each].sum() + distances[:, each].min(axis=1).sum() for each in subsets)


def test_a_rule_that_the_structure_lacks_is_kept():
    data, distances = sites_and_clients(3)
    costs = {chosen: distances[:, chosen].min(axis=1).sum() for chosen in combinations(range(10), 3)}
    a, b, _ = min(costs, key=costs.get)
    problem = compiled(flattened("medians-served", data, f"constraint not (open[{a + 1}] /\\ open[{b + 1}]);"))
    assert best_found(problem, {}, 500_000) == min(cost for chosen, cost in costs.items() if not {a, b} <= set(chosen))


@pytest.mark.parametrize(("name", "is_weighted"), [("independent-set", 0), ("independent-set", 1), ("vertex-cover", 1)])
def test_the_hidden_independent_set_is_found(name, is_weighted):
    data, best = exclusions(12, 7, is_weighted)
    problem = compiled(flattened(name, data))
    assert shape(problem)[Role.STRUCTURE] == {"exclusions"}
    assert best_found(problem) == best


GOALS = {"solve minimize max(colour);": 5, "solve minimize nvalue(colour);": 5, "constraint max(colour) <= 5;": None}


@pytest.mark.parametrize("goal", GOALS)
def test_the_hidden_colouring_is_found(goal):
    """Vertices with the same remainder by five are never neighbours, and the first five are a clique."""
    random, pairs = Random(1), [(a, b) for a, b in combinations(range(1, 81), 2) if (a - b) % 5]
    edges = [[a, b] for a, b in pairs if b <= 5 or random.random() < 0.3]
    model = f"""include "globals.mzn";
        array[int, 1..2] of int: edge = {matrix(edges)};
        array[1..80] of var 1..12: colour;
        constraint forall(e in index_set_1of2(edge))(colour[edge[e, 1]] != colour[edge[e, 2]]);"""
    problem = compiled(flatten(model + goal))
    assert shape(problem)[Role.STRUCTURE] == {"colouring"}
    assert best_found(problem) == GOALS[goal]
