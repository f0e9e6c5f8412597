"""Models whose variables have no bounds, or domains that are wide and sparse."""

import pytest
from support.flattening import VERSIONS, flatten

import fzncc

pytestmark = pytest.mark.parametrize("version", VERSIONS)

BATTERY = """include "globals.mzn";
int: n = 6;
array[1..n] of int: need = [4, 1, 3, 5, 2, 6];
array[1..n] of var 1..n: visit;
array[1..n] of var {cell}: charge;
array[1..n] of var {cell}: given;
constraint all_different(visit) /\\ charge[visit[1]] = 18;
constraint forall(k in 1..n)(given[visit[k]] = min(need[visit[k]], charge[visit[k]]));
constraint forall(k in 2..n)(charge[visit[k]] = charge[visit[k - 1]] - given[visit[k - 1]]);
solve minimize sum(i in 1..n)(abs(need[i] - given[i]));"""


@pytest.mark.parametrize("cell", ["int", "0..infinity"])
def test_unbounded_variables_that_feed_each_other_through_lookups(version, cell):
    objectives = []
    problem = fzncc.compile_text(flatten(BATTERY.format(cell=cell), version=version))
    problem.solve(None, on_solution=lambda each: objectives.append(each.objective), should_stop=lambda: 3 in objectives)
    assert min(objectives) == 3


def test_a_true_refusal_names_a_variable_of_the_model(version):
    model = """var 1..2: pick; var 0..9: other;
    constraint [4900000000000000000, 4900000000000000001][pick] + other != 4900000000000000005; solve satisfy;"""
    with pytest.raises(fzncc.InputError, match=r"the values of (pick|other), .* too large"):
        fzncc.compile_text(flatten(model, version=version))
