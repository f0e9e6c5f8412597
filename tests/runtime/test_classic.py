"""The rules of the classic search, and that it solves small problems with each generator."""

from itertools import combinations

import pytest

from fzncc.backend.lower import lower
from fzncc.ir.parser import parse_module
from fzncc.passes.finish import detect_implicit
from fzncc.runtime.search import Search
from fzncc.runtime.settings import Settings
from fzncc.runtime.strategies.classic.rules import Tenure, Weighting


def stalls_until_change(tenure):
    before, count = tenure.value, 1
    while not tenure.stall() and tenure.value == before:
        count += 1
    return count


def test_the_tenure_climbs_to_its_maximum_and_begins_again():
    tenure, steps = Tenure(100), []
    assert (tenure.value, tenure.increment, tenure.maximum) == (2, 5, 60)
    for _ in range(13):
        steps.append((tenure.value, stalls_until_change(tenure)))
    climb = [(value, 100 + value + 20 * (value // 5) + 1) for value in range(2, 60, 5)]
    assert steps == [*climb, (2, 60 + 103)]  # after a wait for what is tabu to come free


def test_a_local_minimum_lowers_the_tenure_and_a_global_one_halves_it():
    tenure = Tenure(100)
    for _ in range(4):
        stalls_until_change(tenure)
    values = [tenure.value]
    for is_global in (False, True, True, True, False):
        tenure.lower(is_global)
        values.append(tenure.value)
    assert values == [22, 21, 10, 4, 2, 2]


def weights_after(frames):
    weighting = Weighting()
    assert weighting.objective_weight == 0
    weighting.activate()
    for violation, objective in frames:
        for _ in range(200):
            weighting.sample(violation, objective)
    return weighting.violation_weight, weighting.objective_weight


@pytest.mark.parametrize(
    ("frames", "weights"),
    [
        ([(3, 100)], (51, 1)),
        ([(3, -4), (3, -4)], (21, 1)),
        ([(0, 100), (0, 90)], (1, 1)),
        ([(0, 100), (0, 100)], (1, 51)),
        ([(0, 100), (0, 100), (1, 100)], (1, 25)),
        ([(3, 100), (0, 100)], (25, 1)),
        ([(1000, 10**6)], (10_000, 1)),
        ([(0, 10**18), (0, 10**18)], (1, 1)),
    ],
)
def test_the_weights_follow_each_sample_frame(frames, weights):
    assert weights_after(frames) == weights


def search(lines, iterations, seed=0, start=None):
    module = parse_module("\n".join(["fzncc-ir 1", *lines, ""]))
    detect_implicit.run(module)
    lowered = lower(module)
    running = Search(lowered.program, Settings("classic", seed, iterations=iterations, start=start or {}))
    running.run(lambda: False)
    return running


def outputs(count):
    return [f"output x{i} : int = %x{i}" for i in range(count)]


def queens(count):
    pairs = [(i, j, gap) for i, j in combinations(range(count), 2) for gap in (0, j - i, i - j)]
    lines = [f"var %x{i} : int 1..{count}" for i in range(count)] + [f"soft ne %x{i} - %x{j}, {k}" for i, j, k in pairs]
    return [*lines, "satisfy", *outputs(count)]


def test_queens_are_solved_by_swaps_and_alike_for_one_seed():
    (rows,), (again,) = (search(queens(20), 2000).take_solutions() for _ in range(2))
    assert all(len({row + slope * i for i, row in enumerate(rows)}) == 20 for slope in (-1, 0, 1))
    assert rows.tolist() == again.tolist()


def test_the_extended_query_probes_each_swap_once():
    assert search(queens(20), 1).status().probes == 20 * 19 // 2


def test_an_improvement_is_followed_by_the_plain_query():
    first, second = (search(queens(20), count, start={i: i + 1 for i in range(20)}).status() for count in (1, 2))
    assert second.violation < first.violation and second.probes - first.probes == 19


def test_two_booleans_are_corrected_in_one_move():
    lines = [*(f"var %x{i} : bool" for i in range(4)), "soft le %x0 + %x2 + %x3 - 3*%x1, 0"]
    lines += ["soft le %x0, 0", "soft clause %x0, %x1, %x2", "satisfy", *outputs(4)]
    (found,) = search(lines, 1, start={0: 1, 1: 0, 2: 0, 3: 0}).take_solutions()
    assert found.tolist() == [0, 1, 0, 0]


def test_the_weights_cope_with_an_objective_that_dwarfs_the_violation():
    lines = ["var %x0 : int 1..100", "var %x1 : int 1..100", "soft le -%x0 - %x1, -91"]
    lines += ["def %cost : int 2500..250000 = linear 1000*%x0 + 1500*%x1", "minimize %cost", *outputs(2)]
    assert [search(lines, 3000, seed).status().objective for seed in range(3)] == [91_500] * 3


def test_a_maximum_is_lowered_term_by_term():
    lines = [f"var %x{i} : int 1..30" for i in range(60)] + [f"soft ne %x{i} - %x{(i + 1) % 60}, 0" for i in range(60)]
    lines += [f"def %most : int 1..30 = max {', '.join(f'%x{i}' for i in range(60))}", "minimize %most"]
    assert search(lines, 1500).status().objective <= 3


def test_a_domain_of_a_billion_values_is_sampled():
    lines = [f"var %x{i} : int 0..1000000000" for i in range(2)]
    lines += ["soft le %x0 - 2*%x1, 5", "soft le 2*%x1 - %x0, 5", "satisfy", *outputs(2)]
    ((x, y),) = search(lines, 200).take_solutions()
    assert abs(x - 2 * y) <= 5
