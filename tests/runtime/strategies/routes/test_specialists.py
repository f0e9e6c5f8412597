"""What the specialists find on models as users write them."""

import pytest
from support.commands import needs
from support.routes import RECOGNISED, compiled

from fzncc.backend.lower import lower
from fzncc.runtime.search import Search
from fzncc.runtime.settings import Settings

pytestmark = needs("minizinc")

ALONE = {"tabu": 0, "annealing": 0, "repair": 0}


@pytest.mark.parametrize("name", [name for name, row in RECOGNISED.items() if row.optimum is not None])
def test_the_specialist_alone_finds_the_optimum(name):
    search = Search(lower(compiled(name)).program, Settings(iterations=8000, parameters=ALONE))
    search.run(lambda: False)
    assert search.status().objective == RECOGNISED[name].optimum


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
    assert RECOGNISED["tour_successors"].optimum < found[0] <= found[1]
