"""Models as users write them: what the passes make of each, and what the specialists then find."""

from collections import Counter
from functools import cache
from pathlib import Path

import pytest
from support.commands import needs
from support.flattening import flatten

from fzncc.backend.lower import lower
from fzncc.frontend.reader import read
from fzncc.ir.ops.routes import ALONG, ROUTES
from fzncc.ir.statement import Role
from fzncc.passes.pipeline import run_passes
from fzncc.runtime.search import Search
from fzncc.runtime.settings import Settings

pytestmark = needs("minizinc")

MODELS = Path(__file__).parent / "models"
PLACES = 9
ALONE = {"tabu": 0, "annealing": 0, "repair": 0}

# The structure, the quantities walked, the releases, and the least objective (negated if it is maximised).
# Gecode proves each on this model or on another of the same problem. None: the specialist alone need not find it.
RECOGNISED = {
    "tour_successors": ("tour", 0, 0, 312),
    "tour_from_zero": ("tour", 0, 0, -9352),
    "tour_without_circuit": ("tour", 1, 0, 312),
    "tour_arcs": ("tour", 1, 0, 312),
    "tour_positions": ("sequence", 0, 0, 312),
    "path_positions": ("sequence", 0, 0, 247),
    "tour_precedences": ("routes", 1, 2, 402),
    "tour_rush_hour": ("routes", 1, 0, 271),
    "windows_successors": ("routes", 1, 0, 444),
    "windows_pairs": ("routes", 1, 0, 444),
    "windows_predecessors": ("routes", 1, 0, 444),
    "windows_both_ways": ("routes", 1, 0, 444),
    "windows_waiting": ("routes", 1, 8, 444),
    "windows_slack": ("routes", 1, 8, 444),
    "windows_positions": ("sequence", 0, 0, 444),
    "windows_by_step": ("sequence", 0, 0, 444),
    "windows_makespan": ("routes", 1, 0, 488),
    "windows_precedence": ("routes", 1, 4, None),
    "loads_fleet": ("routes", 1, 0, 358),
    "loads_remaining": ("routes", 1, 0, 358),
    "loads_reset": ("routes", 1, 0, 358),
    "loads_arcs": ("routes", 1, 0, 358),
    "fleet_durations": ("routes", 2, 0, 358),
    "fleet_longest": ("routes", 1, 0, 248),
    "fleet_mixed": ("routes", 2, 0, None),
    "fleet_windows": ("routes", 3, 0, 382),
    "fleet_pickups": ("routes", 3, 4, 354),
    "fleet_stages": ("routes", 2, 16, 354),
    "visits_budget": ("routes", 0, 0, -18),
    "visits_path": ("routes", 0, 0, -18),
    "visits_windows": ("routes", 1, 0, 364),
}


@cache
def compiled(name, *edit):
    text = (MODELS / f"{name}.mzn").read_text()
    assert not edit or edit[0] in text
    text = flatten(text.replace(*edit) if edit else text, flags=("-I", MODELS, "-D", f"n={PLACES}"))
    return run_passes(read(text.encode(), "model.fzn"))


def counts(module):
    return Counter(s.op.name for s in module.statements if s.role is Role.STRUCTURE or s.op is ALONG)


@pytest.mark.parametrize("name", RECOGNISED)
def test_it_is_recognised(name):
    structure, quantities, releases, _ = RECOGNISED[name]
    module = compiled(name)
    assert counts(module) == Counter({structure: 1, "along": quantities})
    assert len(module.start) == releases
    (tour,) = [statement for statement in module.statements if statement.role is Role.IMPLICIT]
    assert set(lower(module).decisions) <= {*tour.inputs, *module.start}


@pytest.mark.parametrize("name", [name for name, row in RECOGNISED.items() if row[3] is not None])
def test_the_specialist_alone_finds_the_optimum(name):
    search = Search(lower(compiled(name)).program, Settings(iterations=8000, parameters=ALONE))
    search.run(lambda: False)
    assert search.status().objective == RECOGNISED[name][3]


@pytest.mark.parametrize("name", ["tour_successors", "tour_from_zero", "loads_fleet", "fleet_windows", "fleet_pickups"])
def test_the_engine_is_rarely_asked_where_the_structure_says_all(name):
    search = Search(lower(compiled(name)).program, Settings(iterations=8000, parameters=ALONE))
    search.run(lambda: False)
    assert search.status().probes < 100


def test_a_side_constraint_is_left_to_the_engine():
    module = compiled("tour_successors", "solve", "constraint next[1] + next[2] + next[3] = 22;\nsolve")
    found = []
    for parameters in (ALONE, {"specialists": 0}):
        search = Search(lower(module).program, Settings(iterations=30_000, parameters=parameters))
        search.run(lambda: False)
        found.append(search.status().objective)
    assert RECOGNISED["tour_successors"][3] < found[0] <= found[1]


@pytest.mark.parametrize(("name", "count"), [("fleet_pickups", 4), ("fleet_stages", 4), ("tour_precedences", 3)])
def test_precedences_become_ties(name, count):
    (routes,) = [statement for statement in compiled(name).statements if statement.op is ROUTES]
    assert len(routes.args[4]) == 2 * count


@pytest.mark.parametrize(
    ("name", "old", "new", "absent"),
    [
        ("loads_fleet", "load[i] + weight[i]", "2 * load[i] + weight[i]", "along"),
        ("loads_fleet", "= load[i] + weight[i]", "!= load[i] + weight[i]", "along"),
        ("loads_fleet", "load[i] + weight[i]", "load[i mod 8 + 1] + weight[i]", "along"),
        ("windows_successors", "next[i] != 1 ->", "time[i] < 300 ->", "along"),
        ("tour_without_circuit", "order[i] + 1", "order[i] + i mod 2", "tour"),
        ("tour_without_circuit", "next[i] != 1", "next[i] > 2", "tour"),
        ("tour_arcs", "<= n - 1)", "<= n)", "tour"),
        ("loads_arcs", "arc[j, i]) = 1", "arc[j, i]) <= 1", "routes"),
        ("tour_successors", "d[i, next[i]]", "d[next[next[i]], next[i]]", "tour"),
        (
            "tour_positions",
            "(k in PLACE)(d[visit[k], visit[k mod n + 1]]",
            "(k, l in PLACE)(k * d[visit[k], visit[l]]",
            "sequence",
        ),
    ],
)
def test_a_near_miss_is_not(name, old, new, absent):
    found = counts(compiled(name, old, new))
    assert "along" not in found if absent == "along" else not found


def test_a_time_that_is_better_late_gets_a_release():
    module = compiled("windows_successors", "minimize sum", "minimize -time[5] + sum")
    assert counts(module)["along"] == len(module.start) == 1
