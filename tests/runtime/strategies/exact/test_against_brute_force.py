"""The network alone must have exactly the solutions of the statements.

The walk would hide an encoding that says too little, so here it is given none of them to verify.
"""

import os
from dataclasses import replace

import pytest
from support.random_statements import NAMES, Generator

from fzncc.backend.exact import lower_exact
from fzncc.backend.lower import lower
from fzncc.ir.domain import BOOLEANS
from fzncc.ir.module import Goal
from fzncc.ir.ops.logic import CLAUSE
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Literals
from fzncc.runtime.search import Search
from fzncc.runtime.settings import Settings
from fzncc.runtime.strategies.exact.building import limits

DRAWS = int(os.environ.get("FZNCC_DRAWS", "3"))
ONLY_REQUIRED = {"cumulative", "disjunctive", "diffn", "circuit", "subcircuit", "inverse"}
LIMITS = ["SELECTED_CELLS", "SELECTED_PAIRS", "MATCHED_VALUES", "MOST_DIVISION_PAIRS", "SPARSEST_VALUES"]
LIMITS += ["FEW_VALUES_AT_MOST", "CUMULATIVE_PAIRS", "LISTED_STEPS", "ALWAYS_LISTED_STEPS"]


@pytest.fixture(params=["small", "large"])
def size(request, monkeypatch):
    """With no budgets, each operation is encoded as it is in a large model."""
    for name in LIMITS if request.param == "large" else ():
        monkeypatch.setattr(limits, name, 0)
    return request.param


def search_blindly(generator, seed):
    """One constraint is left to the walk, and starts false, so that its first assignment is no solution."""
    module, count = generator.module, len(generator.module.variables)
    gate = Statement(CLAUSE, (Literals((generator.variable(BOOLEANS),)),))
    problem = lower_exact(replace(module, statements=[*module.statements, gate]), module.variables)
    program = replace(lower(replace(module, statements=[gate])).program, exact=problem)
    search = Search(program, Settings("repair", seed, all_solutions=True, start={count: 0}, iterations=10**6))
    assert search.run(lambda: False)
    return [tuple(solution[:count].tolist()) for solution in search.take_solutions()]


def check(generator, seed):
    module = generator.module
    expected = sorted(tuple(values[var] for var in module.variables) for values in generator.solutions)
    if seed % 3:
        assert sorted(search_blindly(generator, seed)) == expected, module.statements
        return
    position = generator.between(0, len(module.variables) - 1)
    module.goal, best = generator.random.choice([(Goal.MINIMIZE, min), (Goal.MAXIMIZE, max)])
    module.objective = module.variables[position]
    optimum = best([solution[position] for solution in expected], default=None)
    found = search_blindly(generator, seed)
    assert [solution[position] for solution in found] == ([optimum] if expected else []), module.statements
    assert set(found) <= set(expected)


@pytest.mark.parametrize("name", NAMES)
def test_each_operation(name, size):
    for seed in range(DRAWS):
        generator = Generator(f"{name} {size} {seed}", assignments=400)
        for last in (False, seed % 4 == 3):
            generator.add(name, name not in ONLY_REQUIRED, last)
        check(generator, seed)


def test_operations_together(size):
    for seed in range(10 * DRAWS):
        generator = Generator(f"{size} {seed}")
        for position, name in enumerate(generator.random.choices(NAMES, k=6)):
            generator.add(name, name not in ONLY_REQUIRED, last=position == 5)
        check(generator, seed)
