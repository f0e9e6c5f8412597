"""The specialist for routes alone, with no general strategy beside it, meets rules that its tables have or lack."""

from pathlib import Path

import pytest
from spellings.checks import compiled, spelled
from support.commands import needs
from support.flattening import flatten

from benchmarks.side_constraints import instances
from fzncc.ir.ops.routes import BARRED, ROUTES, SEQUENCE
from fzncc.runtime.search import Search
from fzncc.runtime.settings import Settings

pytestmark = needs("minizinc")
FOLDER = Path(instances.__file__).parent
ALONE = {"tabu": 0, "annealing": 0, "repair": 0}
DATA = instances.fleet(1, is_mixed=False, customers=24, vehicles=6)._replace(longest_route=2200)


def fleet(name):
    return compiled(flatten((FOLDER / f"{name}.mzn").read_text() + DATA.text(), flags=("-I", FOLDER)))


def best_alone(problem, iterations=30_000):
    search = Search(problem.lowered.program, Settings(iterations=iterations, parameters=ALONE))
    search.run(lambda: False)
    assert problem.checker().fault(search.take_solutions()[-1].tolist()) is None
    return search.status().objective


def structure(problem):
    (found,) = problem.module.with_op(ROUTES, SEQUENCE)
    return found.args


def test_rules_on_vehicles_are_in_the_tables():
    special = [DATA.kind.count(kind) for kind in (1, 2)]
    assert structure(fleet("skills")).fares.count(BARRED) == 3 * special[0]
    assert len(structure(fleet("goods-in-pairs")).apart) == 2 * special[0] * special[1] > 0
    assert len(structure(fleet("pairs")).together) == 20
    assert {DATA.capacity[0], DATA.longest_route} <= set(structure(fleet("shifts")).highs)


def test_a_rule_that_only_the_engine_knows_is_met_as_well():
    assert best_alone(fleet("goods")) <= 1.02 * best_alone(fleet("goods-in-pairs"))


def test_other_decisions_are_mended():
    text = (FOLDER / "skills.mzn").read_text().partition("solve")[0] + "solve minimize distance;" + DATA.text()
    with_fixed_drivers = compiled(flatten(text, flags=("-I", FOLDER)))
    assert best_alone(fleet("drivers")) <= 1.02 * best_alone(with_fixed_drivers)


@pytest.mark.parametrize("name", ["routes/rows", "routes/rows-counted", "tour/order-counted"])
def test_the_arrangement_that_breaks_the_symmetry_is_found(name):
    plain = name.partition("/")[0] + "/plain"
    assert best_alone(compiled(spelled(name, 3)), 3000) == best_alone(compiled(spelled(plain, 3)), 3000)
