"""HiGHS as one more strategy on a linear model in integers."""

from random import Random

import pytest
from support.commands import only_on_linux

import fzncc
from fzncc.linear import mip_search, strategy
from fzncc.linear.search import LinearSearch
from fzncc.linear.suitability import relaxation_may_help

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


@only_on_linux  # where a forked worker inherits the patches
def test_a_costly_hand_over_does_not_take_the_place_of_a_sub_mip(assignment, monkeypatch, tmp_path):
    log, take_turn = tmp_path / "turns", strategy.LinearStrategy.take_turn

    def logging(self):
        work, steps = self.work_so_far(), self._runner.steps
        take_turn(self)
        with log.open("a") as file:  # the search may run in another process
            file.write(f"{self._runner.steps - steps}\n" if self.work_so_far() > work else "")
        return 0

    monkeypatch.setattr(strategy, "EVALUATION_WORK", 100_000)
    monkeypatch.setattr(strategy.LinearStrategy, "take_turn", logging)
    assignment.solve(None, iterations=400_000)
    assert set(log.read_text().split()) == {"1"}


def folded(lines, terms):
    """A problem that maximises the sum of the terms."""
    total = f"constraint int_lin_eq({[1] * len(terms) + [-1]}, [{', '.join(terms)}, total], 0);"
    return fzncc.compile_text(
        "\n".join(["var 0..9999: total;", *lines, total, "solve maximize total;"])
    )._compiled.folded


def test_a_loose_relaxation_is_not_rounded_whole(monkeypatch):
    """In the relaxation of an independent set every node is a half, so rounding would open the whole problem."""
    random, nodes = Random(1), [f"x{node}" for node in range(400)]
    edges = [f"constraint int_lin_le([1, 1], [{', '.join(random.sample(nodes, 2))}], 1);" for _ in range(4000)]
    problem = folded([f"var 0..1: {node} :: output_var;" for node in nodes] + edges, nodes)
    open_counts, solve_mip = [], mip_search.solve_mip

    def counting(program, *others):
        open_counts.append(len(program.costs))
        return solve_mip(program, *others)

    monkeypatch.setattr(mip_search, "solve_mip", counting)
    search = LinearSearch(problem, 1, lambda: False, lambda _: None)
    search.hand_over(search.model.solution_from(dict.fromkeys(search.model.free, 0)), is_solution=True)
    for _ in range(3):  # the relaxation, the columns of that solution, and a sub-MIP
        search.step()
    assert search.findings.cost < 0 and max(open_counts) < len(nodes) / 2


def test_a_cut_is_left_to_the_local_search():
    lines = [f"var bool: side{node} :: output_var;" for node in range(30)]
    lines += [f"var bool: cut{node};\nvar 0..1: gain{node};" for node in range(30)]
    for node in range(30):
        lines.append(f"constraint bool_xor(side{node}, side{(node + 7) % 30}, cut{node});")
        lines.append(f"constraint bool2int(cut{node}, gain{node});")
    assert not relaxation_may_help(folded(lines, [f"gain{node}" for node in range(30)]))
