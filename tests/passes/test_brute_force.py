"""Each pass keeps the solutions of random modules, or their optimum where it says that it keeps only that."""

import os

import pytest
from support.brute_force import solutions
from support.random_modules import random_module

from fzncc.ir.module import Goal, Preserves
from fzncc.ir.parser import parse_module
from fzncc.ir.printer import print_module
from fzncc.ir.verify import verify
from fzncc.passes.pipeline import run_passes

BATCHES = 10
MODULES = int(os.environ.get("FZNCC_RANDOM_MODULES", "600"))


def check_passes(seed):
    module = random_module(seed)
    variables, objective = list(module.variables), module.objective
    expected = solutions(module, variables)

    def optimum(found):
        if module.goal is Goal.SATISFY or not found:
            return bool(found)
        return (min if module.goal is Goal.MINIMIZE else max)(values[variables.index(objective)] for values in found)

    checked = [None]

    def after(name, _):
        state = (list(module.statements), [var.domain for var in module.variables], name == "guard-domains")
        if state == checked[0]:
            return
        checked[0] = state
        verify(module)
        found, place = solutions(module, variables), f"seed {seed}, after {name}"
        assert found <= expected, place
        if module.preserves is Preserves.SOLUTIONS:
            assert found == expected, place
        elif module.preserves is Preserves.OPTIMUM:
            assert (bool(found), optimum(found)) == (bool(expected), optimum(expected)), place

    run_passes(module, all_solutions=seed % 4 == 0, after=after)


@pytest.mark.parametrize("batch", range(BATCHES))
def test_each_pass_keeps_what_it_says(batch):
    for seed in range(batch, MODULES, BATCHES):
        check_passes(seed)


@pytest.mark.parametrize("seed", range(15))
def test_a_dump_from_any_stage_resumes_to_the_same_result(seed):
    dumps = []
    run_passes(random_module(seed), after=lambda _, module: dumps.append(print_module(module)))
    for dump in dumps[:-1]:
        resumed, final = run_passes(parse_module(dump)), parse_module(dumps[-1])
        assert resumed.passes == final.passes
        assert _shown_solutions(resumed) == _shown_solutions(final)


def _shown_solutions(module):
    found = solutions(module, [output.terms[0] for output in module.outputs])
    return found if module.preserves is Preserves.SOLUTIONS else bool(found)
