"""Each search for schedules, with no other strategy beside it, reaches the optimum of small models.

The optima are those that Gecode proves, for each model or for another way of writing it.
"""

from random import Random

import pytest
from support.commands import needs
from support.flattening import flatten
from support.schedules import compiled, flatzinc

from fzncc.backend.lower import lower
from fzncc.runtime.search import Search
from fzncc.runtime.settings import Settings
from fzncc.runtime.strategies import SPECIALISTS
from fzncc.runtime.strategies.schedules.selection import specialists

pytestmark = needs("minizinc")
TABU, LISTS, ANNEALING = "machine tabu", "task lists", "schedule annealing"
FLEXIBLE = [
    f"flexible_{way}" for way in ("cumulative", "pairs", "boxes", "booleans", "optional", "by_hand", "from_one")
]
OPTIMA = {
    "job_global": (21, TABU, LISTS, ANNEALING),
    "job_big_m": (21, TABU, LISTS, ANNEALING),
    "job_setups": (24, TABU, LISTS, ANNEALING),
    "job_no_wait": (28, LISTS, ANNEALING),
    "job_maximal_lags": (25, LISTS, ANNEALING),
    "job_tardiness": (7, ANNEALING),
    "job_just_in_time": (1, ANNEALING),
    "job_selection": (-39, ANNEALING),
    "job_blocking": (25, LISTS, ANNEALING),
    "open_pairs": (21, TABU, LISTS, ANNEALING),
    "project_plain": (32, LISTS, ANNEALING),
    "project_sink": (32, LISTS, ANNEALING),
    "project_holiday": (37, ANNEALING),
    "project_modes": (14, ANNEALING),
    "project_investment": (5, ANNEALING),
    "flexible_weak": (20, ANNEALING),
    "flexible_setups": (23, TABU, ANNEALING),
} | dict.fromkeys(FLEXIBLE, (20, TABU, ANNEALING))


@pytest.fixture
def search_with(monkeypatch):
    def search(text, strategy, iterations, goal=None, seed=0):
        monkeypatch.setitem(
            SPECIALISTS, "schedule", lambda *args: [s for s in specialists(*args) if s.name == strategy]
        )
        alone = {"tabu": 0, "annealing": 0, "repair": 0}
        search = Search(lower(compiled(text)).program, Settings(seed=seed, iterations=iterations, parameters=alone))
        search.run(lambda: goal is not None and search.status().objective == goal)
        return search

    return search


@pytest.mark.parametrize(("name", "strategy"), [(name, s) for name, (_, *names) in OPTIMA.items() for s in names])
def test_reaches_the_optimum(search_with, name, strategy):
    optimum = OPTIMA[name][0]
    assert optimum in (
        search_with(flatzinc(name), strategy, 100_000, optimum, seed).status().objective for seed in range(4)
    )


@pytest.mark.parametrize("strategy", [TABU, LISTS, ANNEALING])
def test_the_same_seed_gives_the_same_schedule(search_with, strategy):
    first, second = (search_with(flatzinc("job_setups"), strategy, 300).take_solutions()[0] for _ in range(2))
    assert first.tolist() == second.tolist()


def packing(count, scale, capacity=20):
    random = Random(count)
    durations = [scale * random.randint(1, 50) for _ in range(count)]
    usages = [random.randint(1, capacity) for _ in range(count)]
    model = f"""include "cumulative.mzn";
        array [int] of int: d = {durations};
        array [1..{count}] of var 0..sum(d): s;
        constraint cumulative(s, d, {usages}, {capacity});
        solve minimize max(i in 1..{count})(s[i] + d[i]);"""
    return flatten(model), sum(map(int.__mul__, durations, usages)) / capacity


def test_thousands_of_tasks_over_a_vast_horizon_are_packed_in_a_few_lists(search_with):
    text, area_bound = packing(2000, scale=100_000)
    assert search_with(text, LISTS, 3).status().objective < 1.03 * area_bound


@pytest.mark.parametrize("strategy", [TABU, LISTS, ANNEALING])
def test_deadlines_holes_and_negative_times_are_met_without_an_objective(search_with, strategy):
    text = flatten("""include "disjunctive.mzn";
        var {-9, -4, 7}: a; var -9..-6: b; var -9..1: c; var int: d;
        constraint disjunctive([a, b, c, d, -2], [2, 5, 4, 3, 1]) /\\ c + 4 <= d /\\ d <= 3;
        solve satisfy;""")
    assert len(search_with(text, strategy, 2000).take_solutions()) == 1


def test_a_search_whose_schedules_all_break_a_side_constraint_gives_way():
    text = flatten("""include "disjunctive.mzn";
        array [1..4] of var 0..99: s;
        constraint disjunctive(s, [2, 5, 4, 3]) /\\ sum(i in 1..4)(s[i] * s[i]) >= 9000;
        solve minimize max(s);""")
    search = Search(lower(compiled(text)).program, Settings(iterations=2_000_000, parameters={"repair": 0}))
    search.run(lambda: False)
    work = {share.name: share.work for share in search.shares() if share.is_strategy}
    assert 0 < work[LISTS] < work[ANNEALING] / 2
