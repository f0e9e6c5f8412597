from itertools import combinations, product

import pytest
from support.enumeration import output_tuples
from support.samples import ARRAYS

from fzncc.frontend.annotations import source_of
from fzncc.frontend.reader import read


def labelled(module, variables):
    return [module.labels.get(var, var.name) for var in variables]


def test_the_solve_item_names_variables_starts_and_options():
    module = read(ARRAYS.encode(), "")
    assert labelled(module, module.annotated) == ["grid[0,1]", "grid[0,2]", "grid[1,1]"]
    assert labelled(module, module.searched) == ["counts[1]", "counts[2]"]
    assert module.options == {"strategy": "annealing", "tenure": 5}
    assert (labelled(module, module.start), list(module.start.values())) == (["grid[0,1]"], [1])  # 7 is outside


def test_a_malformed_annotation_of_another_solver_is_ignored():
    module = read(b"var 1..2: x; solve :: int_search(ghost) :: warm_start([x], 3) :: int_search() satisfy;", "")
    assert not module.annotated and not module.start


def test_a_path_gives_the_innermost_line_of_the_model():
    path = "/home/m.mzn|3|1|9|2|ca|forall;/home/m.mzn|5|3|5|20|ca|alldifferent;/std/all.mzn|40|1|41|2|ca|fzn;"
    assert source_of(path) == "m.mzn:5"
    assert source_of(r"C:\\models\\m.mzn|2|1|2|9|bin|'<';") == "m.mzn:2"
    assert source_of("nonsense") is None


# Each constraint gives its truth to `t`, perhaps through `p` and `q`.
VIOLATIONS = {
    "int_le_reif(x,y,t)": lambda x, y, z: max(0, x - y),
    "int_lin_eq_reif([2,-1],[x,y],1,t)": lambda x, y, z: abs(2 * x - y - 1),
    "int_ne_reif(x,y,t)": lambda x, y, z: int(x == y),
    "set_in_reif(x,{0,2},t)": lambda x, y, z: x % 2,
    "int_le_reif(x,0,p); constraint int_eq_reif(y,z,q); constraint array_bool_and([p,q],t)": (
        lambda x, y, z: x + abs(y - z)
    ),
    "int_le_reif(x,0,p); constraint int_le_reif(y,z,q); constraint bool_clause_reif([p],[q],t)": (
        lambda x, y, z: min(x, max(0, z - y + 1))
    ),
    "fzn_all_different_int_reif([x,y,z],t)": lambda x, y, z: 3 - len({x, y, z}),
    "fzn_alldifferent_except_0_reif([x,y,z],t)": lambda *xs: sum(map(bool, xs)) - len({*xs} - {0}),
    "fzn_all_equal_int_reif([x,y,z],t)": lambda x, y, z: len({x, y, z}) - 1,
    "fzn_strictly_increasing_int_reif([x,y,z],t)": lambda x, y, z: max(0, x - y + 1) + max(0, y - z + 1),
    "fzn_count_eq_reif([x,y,z],1,3,t)": lambda *xs: 3 - xs.count(1),
    "fzn_member_int_reif([x,y],z,t)": lambda x, y, z: int(z not in (x, y)),
    "fzn_table_int_reif([x,y,z],[0,1,2,3,3,3],t)": lambda x, y, z: (
        3 - max((x == 0) + (y == 1) + (z == 2), [x, y, z].count(3))
    ),
    "fzn_disjunctive_reif([x,y,z],[2,2,2],t)": lambda *xs: sum(max(0, 2 - abs(a - b)) for a, b in combinations(xs, 2)),
    "fzn_diffn_reif([x,y],[z,0],[2,2],[3,3],t)": lambda x, y, z: max(0, min(2 - abs(x - y), 3 - z)),
    "fzn_cumulative_reif([x,y],[2,2],[2,z],2,t)": lambda x, y, z: sum(
        max(0, 2 * (x <= time < x + 2) + z * (y <= time < y + 2) - 2) for time in (x, y)
    ),
    "int_le_reif(x,0,t); constraint array_bool_or([t,t],t)": lambda x, y, z: x,
}


@pytest.mark.parametrize("constraints", VIOLATIONS)
def test_a_soft_constraint_is_graded_up_to_its_greatest_amount(constraints):
    text = "".join(f"var 0..3: {name} :: output_var;" for name in "xyz") + "var 0..9: amount :: output_var;"
    text += f"var bool: p; var bool: q; var bool: t; constraint fzncc_violation(t,4,amount); constraint {constraints};"
    expected = {(*row, min(4, VIOLATIONS[constraints](*row))) for row in product(range(4), repeat=3)}
    assert output_tuples(read(f"{text} solve satisfy;".encode(), "")) == expected


@pytest.mark.parametrize(
    ("array", "label"),
    [
        ("array [1..1] of var int: X_INTRODUCED_0_ :: output_array([1..1])", "grid[#3]"),
        ("array [1..1] of var int: other", "grid[#3]"),
        ("array [1..1] of var int: grid :: output_array([0..0,2..2])", "grid[0,2]"),
    ],
)
def test_a_path_names_a_cell_whose_array_has_lost_its_name(array, label):
    path = 'mzn_path("m.mzn|3|29|3|34|id|grid;|0|0|0|0|il|2;")'
    text = f"var 1..4: X_INTRODUCED_1_ :: {path}; {array} = [X_INTRODUCED_1_]; solve satisfy;"
    assert list(read(text.encode(), "").labels.values()) == [label]
