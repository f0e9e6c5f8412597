"""HiGHS as one more strategy on a linear model in integers."""

from random import Random

import pytest

import fzncc

AGENTS, JOBS = 5, 40


@pytest.fixture(scope="module")
def assignment():
    """A generalised assignment problem of Chu and Beasley's kind D, whose sum of costs exact repair cannot bound."""
    random, names = Random(1), [[f"x{agent}_{job}" for job in range(JOBS)] for agent in range(AGENTS)]
    sizes = [[random.randint(1, 100) for _ in range(JOBS)] for _ in range(AGENTS)]
    costs = [111 - size + random.randint(-10, 10) for row in sizes for size in row]
    every = [name for row in names for name in row]
    lines = [f"var 0..1: {name};" for name in every] + ["var 0..100000: cost :: output_var;"]
    lines += [f"constraint int_lin_eq({[1] * AGENTS}, [{', '.join(job)}], 1);" for job in zip(*names, strict=True)]
    for row, own in zip(sizes, names, strict=True):
        lines.append(f"constraint int_lin_le({row}, [{', '.join(own)}], {int(0.8 * sum(row) / AGENTS)});")
    lines.append(f"constraint int_lin_eq({[*costs, -1]}, [{', '.join(every)}, cost], 0);")
    return fzncc.compile_text("\n".join([*lines, "solve minimize cost;"]))


def test_the_relaxation_gives_a_bound_and_a_gap(assignment):
    result = assignment.solve(None, iterations=400_000)
    assert isinstance(result.solution.objective, int) and isinstance(result.bound, int)
    assert result.gap == (result.solution.objective - result.bound) / result.solution.objective < 0.03
    assert assignment.solve(None, iterations=20_000, parameters={"highs": 0}).gap > 0.1


def test_a_seed_and_iterations_repeat_a_run(assignment):
    first, second = (assignment.solve(None, iterations=400_000, seed=3) for _ in range(2))
    assert (first.solution.objective, first.bound) == (second.solution.objective, second.bound)
    assert first.statistics["probes"] == second.statistics["probes"]
