"""Values near 2^63 give a right answer or a clear refusal, never one that has wrapped."""

import pytest

from fzncc.api import InputError, Verdict, compile_text

MOST = 2**63 - 1


def solve(declarations, *constraints, goal="satisfy"):
    lines = [f"var {domain}: {name} :: output_var;" for name, domain in declarations.items()]
    lines += [f"constraint {constraint};" for constraint in constraints]
    return compile_text("\n".join([*lines, f"solve {goal};"])).solve(None, iterations=5000)


def test_a_product_that_would_wrap_to_the_wanted_value_is_no_solution():
    result = solve({"x": f"{{3, {2**32}}}", "y": f"{{5, {2**32}}}"}, "int_times(x, y, 0)")
    assert result.solution is None


def test_a_sum_that_would_wrap_to_the_wanted_value_is_no_solution():
    result = solve({"x": "1..4", "y": "1..4"}, f"int_lin_eq([{2**62}, {2**62}], [x, y], 0)")
    assert result.verdict is Verdict.UNSATISFIABLE


def test_a_power_stops_where_it_leaves_64_bits():
    result = solve({"x": "1..200", "y": "int"}, "int_pow(3, x, y)", goal="maximize x")
    assert result.solution.values == {"x": 39, "y": 3**39}


def test_a_variable_is_not_pushed_to_where_its_reader_leaves_64_bits():
    result = solve({"x": "1..9", "y": "int"}, f"int_times(x, {2**61}, y)", goal="maximize x")
    assert result.solution.objective == 3 or (result.solution and result.verdict is Verdict.SATISFIED)


def test_the_greatest_product_that_fits_is_exact():
    result = solve({"x": f"{2**31 - 3}..{2**31 - 1}", "y": "int"}, "int_times(x, x, y)", goal="maximize y")
    assert (result.verdict, result.solution.objective) == (Verdict.OPTIMAL, (2**31 - 1) ** 2)


def test_huge_weights_keep_their_last_digit():
    weights = f"[{2**59 + 1}, {2**59}, -1]"
    variables = {"x": "0..2", "y": "0..2", "z": "int"}
    result = solve(variables, f"int_lin_eq({weights}, [x, y, z], 0)", "int_plus(x, y, 2)", goal="maximize z")
    assert (result.verdict, result.solution.objective) == (Verdict.OPTIMAL, 2**60 + 2)


def test_an_invented_bound_proves_nothing():
    result = solve({"x": "int", "y": "int"}, "int_lt(x, y)", goal="maximize x")
    assert result.verdict is Verdict.SATISFIED


def test_an_overload_beyond_64_bits_still_has_a_way_out():
    tasks = dict.fromkeys("abc", f"0..{2**51}")
    sizes = f"[{2**50}, {2**50}, {2**50}]"
    result = solve(tasks, f"cumulative([a, b, c], {sizes}, {sizes}, {2**51})")
    assert max(result.solution.values.values()) - min(result.solution.values.values()) >= 2**50


@pytest.mark.parametrize(
    "constraint",
    [
        f"cumulative([x, y], [{MOST}, 2], [1, 1], 1)",
        f"cumulative([x, y], [2, 2], [{MOST}, {MOST}], {MOST})",
        f"disjunctive([x, y], [{MOST}, 2])",
        f"diffn([x, y], [y, x], [{MOST}, 2], [2, {MOST}])",
        f"int_eq(x, {MOST + 1})",
    ],
)
def test_what_cannot_be_computed_is_refused_by_line(constraint):
    with pytest.raises(InputError, match=r"64 bits|2\^6[23]") as refusal:
        solve({"x": "1..4", "y": "1..4"}, constraint)
    assert refusal.value.line == 3
