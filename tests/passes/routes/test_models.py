"""Models as users write them: what the passes make of each."""

from collections import Counter

import pytest
from support.commands import EXAMPLES, needs
from support.flattening import flatten
from support.routes import RECOGNISED, compiled, flatzinc

from fzncc import Verdict, compile_text
from fzncc.backend.lower import lower
from fzncc.frontend.reader import read
from fzncc.ir.ops.routes import ALONG, ROUTES
from fzncc.ir.statement import Role
from fzncc.passes.pipeline import run_passes

pytestmark = needs("minizinc")


def counts(module):
    return Counter(s.op.name for s in module.statements if s.role is Role.STRUCTURE or s.op is ALONG)


@pytest.mark.parametrize("name", RECOGNISED)
def test_it_is_recognised(name):
    expected, module = RECOGNISED[name], compiled(name)
    assert counts(module) == Counter({expected.structure: 1, "along": expected.quantities})
    assert len(module.start) == expected.releases
    (tour,) = [statement for statement in module.statements if statement.role is Role.IMPLICIT]
    assert set(lower(module).decisions) <= {*tour.inputs, *module.start}


@pytest.mark.parametrize(("name", "count"), [("fleet_pickups", 4), ("fleet_stages", 4), ("tour_precedences", 3)])
def test_precedences_become_ties(name, count):
    (routes,) = [statement for statement in compiled(name).statements if statement.op is ROUTES]
    assert len(routes.args.ties) == 2 * count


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


def test_a_start_value_from_the_user_makes_no_release():
    def warm_start(stage, module):
        if stage == "index-by-position":
            module.start |= {var: var.domain.low for var in module.variables if var.introduced}

    module = run_passes(read(flatzinc("tour_precedences").encode(), "model.fzn"), after=warm_start)
    (routes,) = [statement for statement in module.statements if statement.op is ROUTES]
    assert len(module.start) > len(routes.args.releases) == RECOGNISED["tour_precedences"].releases


def test_copies_of_the_depot_that_pass_no_load_on_are_depots():
    model = "".join((EXAMPLES / f"delivery.{ending}").read_text() for ending in ("mzn", "dzn"))
    module = run_passes(read(flatten(model).encode(), "model.fzn"))
    (routes,) = [statement for statement in module.statements if statement.op is ROUTES]
    assert routes.args.depots == (41, 42, 43, 44, 45)


def test_of_two_visits_at_one_time_the_earlier_waits():
    model = """
        include "circuit.mzn";
        array [1..6] of var 1..6: next;  % 5 and 6 are the depot
        array [1..6] of var 0..30: time;
        array [1..6] of int: leg = [2, 3, 5, 7, 1, 4];
        constraint circuit(next) /\\ time[5] = 0 /\\ time[6] = 0 /\\ time[1] = time[2];
        constraint forall(i in 1..6)(next[i] <= 4 -> time[next[i]] >= time[i] + leg[i]);
        solve minimize time[1];
    """
    problem = compile_text(flatten(model))
    result = problem.solve(None)
    assert "= along" in problem.ir()
    assert (result.verdict, result.solution.objective) == (Verdict.OPTIMAL, 4)
