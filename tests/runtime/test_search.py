from itertools import combinations, product
from random import Random

import numpy as np
import pytest
from support.problems import market_split, max_cut, queens
from support.programs import linear, lowered, searched

from fzncc.runtime.search import Search
from fzncc.runtime.settings import PARAMETERS, Settings


def assignment_problem(jobs=7, agents=3, solve=True):
    """Jobs go to agents of limited capacity. Returns the FlatZinc, and the least cost by brute force."""
    random = Random(3)
    costs = [[random.randint(1, 50) for _ in range(agents)] for _ in range(jobs)]
    sizes = [random.randint(2, 9) for _ in range(jobs)]
    room = sum(sizes) // agents + 2
    lines = [f"var 1..{agents}: a{j} :: output_var;\nvar int: c{j};" for j in range(jobs)]
    lines += [f"var 0..{room}: load{a};" for a in range(agents)] + ["var int: cost;"]
    lines += [f"constraint array_int_element(a{j}, {costs[j]}, c{j}) :: defines_var(c{j});" for j in range(jobs)]
    loads, bins = ", ".join(f"load{a}" for a in range(agents)), ", ".join(f"a{j}" for j in range(jobs))
    lines.append(f"constraint fzn_bin_packing_load([{loads}], [{bins}], {sizes}, 1);")
    lines.append(linear("int_lin_eq", [1] * jobs + [-1], [*(f"c{j}" for j in range(jobs)), "cost"], 0))
    text = "\n".join([*lines, "solve minimize cost;"])
    if not solve:
        return text, None
    least = min(
        sum(costs[j][a] for j, a in enumerate(choice))
        for choice in product(range(agents), repeat=jobs)
        if all(sum(s for s, a in zip(sizes, choice, strict=True) if a == b) <= room for b in range(agents))
    )
    return text, least


def planted_colouring(vertices=90, colours=5):
    random, names = Random(2), [f"c{v}" for v in range(vertices)]
    lines = [f"var 1..30: {name} :: output_var;" for name in names] + ["var 1..30: used;"]
    for u, v in combinations(range(vertices), 2):
        if (u - v) % colours and (v < colours or random.random() < 0.35):
            lines.append(f"constraint int_ne(c{u}, c{v});")
    lines.append(f"constraint array_int_maximum(used, [{', '.join(names)}]) :: defines_var(used);")
    return "\n".join([*lines, "solve minimize used;"]), colours


def planted_cover(blocks=12, size=6):
    """The blocks cover every row once; the other columns are smaller, so no fewer will do."""
    random, rows = Random(4), range(blocks * size)
    columns = [set(random.sample(rows, size - 1)) for _ in range(200)]
    columns += [set(rows[block::blocks]) for block in range(blocks)]
    names = [f"x{i}" for i in range(len(columns))]
    lines = [f"var 0..1: {name} :: output_var;" for name in names] + ["var int: cost;"]
    for row in rows:
        covering = [name for name, column in zip(names, columns, strict=True) if row in column]
        lines.append(linear("int_lin_le", [-1] * len(covering), covering, -1))
    lines.append(linear("int_lin_eq", [1] * len(names) + [-1], [*names, "cost"], 0))
    return "\n".join([*lines, "solve minimize cost;"]), blocks


def bins_in_use(items=40):
    names, sizes = ", ".join(f"b{i}" for i in range(items)), [3 + i % 7 for i in range(items)]
    lines = [f"var 1..{items}: b{i} :: output_var;" for i in range(items)] + ["var int: used;"]
    lines += [f"constraint fzn_bin_packing(20, [{names}], {sizes});", f"constraint fzn_nvalue(used, [{names}]);"]
    return "\n".join([*lines, "solve minimize used;"])


def reaches(program, objective, **settings):
    search = Search(program, Settings(iterations=3_000_000, **settings))
    search.run(lambda: search.status().objective == objective)
    return search.status().objective == objective


@pytest.mark.parametrize("strategy", ["tabu", "annealing"])
@pytest.mark.parametrize("problem", [assignment_problem, planted_colouring, planted_cover])
def test_each_strategy_reaches_the_optimum_alone(problem, strategy):
    text, optimum = problem()
    assert reaches(lowered(text).program, optimum, strategy=strategy)


@pytest.mark.parametrize("strategy", ["tabu", "annealing"])
def test_each_strategy_satisfies_alone(strategy):
    (solution,) = searched(lowered(queens(16)).program, strategy=strategy, iterations=3_000_000).take_solutions()
    assert all(len({row + slope * i for i, row in enumerate(solution)}) == 16 for slope in (-1, 0, 1))


@pytest.mark.parametrize("name", [name for name, parameter in PARAMETERS.items() if parameter[:3] == (1, 0, 1)])
def test_any_one_technique_can_be_switched_off(name):
    text, optimum = assignment_problem()
    assert reaches(lowered(text).program, optimum, parameters={name: 0})


def course(text, **settings):
    search = searched(lowered(text).program, iterations=400, **settings)
    return search.status(), search.shares()


@pytest.mark.parametrize(
    ("name", "text"),
    [
        *(
            (name, assignment_problem(40, 5, solve=False)[0])
            for name in ("weights", "focus", "jumps", "swaps", "chains")
        ),
        ("scores", planted_cover()[0]),
        ("greedy", planted_cover()[0]),
        ("guide", bins_in_use()),
    ],
    ids=lambda value: value[:8],
)
def test_switching_a_technique_off_changes_the_search(name, text):
    assert course(text, strategy="tabu", parameters={name: 0}) != course(text, strategy="tabu")


@pytest.mark.parametrize("name", ["tabu", "annealing", "repair"])
def test_a_strategy_that_is_switched_off_gets_no_turn(name):
    for value in (0, 1):
        _, shares = course(max_cut(), parameters={name: value})
        assert any(name in share.name for share in shares) == bool(value)


def test_the_specialists_can_be_switched_off():
    text = "".join(f"var 0..20: s{i};" for i in range(5))
    text += "constraint fzn_disjunctive([s0, s1, s2, s3, s4], [1, 2, 3, 4, 5]); solve minimize s4;"
    counts = [len(course(text, parameters={"specialists": value})[1]) for value in (0, 1)]
    assert counts[0] < counts[1]


def test_the_seed_decides_the_course():
    program = lowered(max_cut()).program
    first, again, other = (
        searched(program, strategy="annealing", seed=seed, iterations=5000).take_solutions()[0] for seed in (1, 1, 2)
    )
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


def test_an_offered_solution_becomes_the_best():
    program = lowered(max_cut()).program
    ahead = searched(program, strategy="annealing", iterations=200_000)
    behind = Search(program, Settings(strategy="tabu", seed=5, iterations=1))
    behind.offer(ahead.take_solutions()[0])
    behind.run(lambda: False)
    assert behind.status().objective <= ahead.status().objective < searched(program, iterations=1).status().objective


def test_an_exception_in_the_poll_ends_the_run_and_is_raised():
    search = Search(lowered(market_split()).program, Settings())
    with pytest.raises(ZeroDivisionError):
        search.run(lambda: 1 / 0)
