"""Repair of parts, alone: it sees a part of the program at a time, and claims nothing about the whole."""

import pytest
from support.problems import max_cut, queens
from support.random_statements import NAMES, Generator

from fzncc.backend.lower import lower
from fzncc.compiler import compile_source
from fzncc.ir.module import Goal
from fzncc.passes.pipeline import run_passes
from fzncc.runtime.search import Search
from fzncc.runtime.settings import Settings
from fzncc.source import Source


def searched(text, iterations):
    problem = compile_source(Source(text.encode(), "test.fzn"))
    search = Search(problem.lowered.program, Settings("parts", iterations=iterations))
    is_finished = search.run(lambda: False)
    assert problem.checker().fault(search.best_decisions().tolist()) is None
    return search.status().objective, is_finished


def test_violated_constraints_are_mended():
    assert searched(queens(40), 3000) == (None, False)


def test_a_solution_is_improved_and_nothing_is_claimed():
    """A random cut has half of the 600 edges."""
    objective, is_finished = searched(max_cut(), 1000)
    assert -objective > 400 and not is_finished


@pytest.mark.parametrize("name", NAMES)
def test_a_part_can_be_cut_through_each_operation(name):
    generator = Generator(f"parts {name}", assignments=400)
    generator.add(name, False, False)
    module = generator.module
    module.goal, module.objective = Goal.MINIMIZE, module.variables[0]
    module = run_passes(module)
    if module.contradiction is None:
        search = Search(lower(module).program, Settings("parts", iterations=60))
        search.run(lambda: False)
        assert search.best_decisions() is not None
