"""Against brute force: the route passes invent no solution and keep an optimum, and the search proves that one."""

import os
from functools import partial
from itertools import chain, repeat

import pytest
from support.brute_force import solutions
from support.random_routes import RandomArcs, RandomRoute

from fzncc.backend.lower import lower
from fzncc.ir.module import Goal, Preserves
from fzncc.ir.ops.routes import ALONG
from fzncc.ir.verify import verify
from fzncc.passes.pipeline import run_passes
from fzncc.runtime.search import Search
from fzncc.runtime.settings import Settings

MODELS = int(os.environ.get("FZNCC_ROUTE_MODELS", "100"))
BATCHES = 5


def check(kind, seed):
    """Returns whether a quantity was defined along the route in a model that has solutions."""
    model = kind(seed)
    module, sign = model.module, 1 if model.module.goal is Goal.MINIMIZE else -1
    before = solutions(module, model.shown)
    run_passes(module, after=lambda _, module: verify(module))
    after = solutions(module, model.shown)
    assert after <= before, seed
    assert after == before or module.preserves is Preserves.OPTIMUM, seed
    best = min((sign * row[-1] for row in before), default=None)
    assert min((sign * row[-1] for row in after), default=None) == best, seed
    if module.contradiction is None:
        search = Search(lower(module).program, Settings(seed=seed, parameters={"tabu": 0, "annealing": 0}))
        assert search.run(partial(next, chain([False] * 2000, repeat(True)))), seed
        assert search.status().objective == best, seed
    return bool(before) and any(statement.op is ALONG for statement in module.statements)


@pytest.mark.parametrize("batch", range(BATCHES))
def test_an_optimum_is_kept_and_proven(batch):
    walked = [check(RandomRoute, seed) for seed in range(batch, MODELS, BATCHES)]
    assert sum(walked) > len(walked) // 8


def test_a_matrix_of_arcs_keeps_its_optimum():
    walked = [check(RandomArcs, seed) for seed in range(MODELS // 4)]
    assert sum(walked) > len(walked) // 8
