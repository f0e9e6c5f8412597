"""What is printed and claimed at the edges of float arithmetic."""

import math

import pytest
from support.commands import fzncc as run_fzncc
from support.commands import solve, statistics_in

import fzncc
from fzncc.ir.ops.float_functions import ELEMENTARY

X, Y = "var float: x :: output_var;\n", "var float: y :: output_var;\n"


def solved(text, **options):
    return fzncc.compile_text(text).solve(None, iterations=3000, **options)


@pytest.mark.parametrize("name", ELEMENTARY)
def test_each_function_has_its_value(name):
    argument = 1.25 if name == "acosh" else 0.25
    text = f"""var 1..2: i;\n{X}{Y}constraint array_float_element(i, [{argument}, 9.0], x);
    constraint float_{name}(x, y); solve minimize i;"""
    function = getattr(math, "log" if name == "ln" else name)
    assert solved(text).solution.values == {"x": argument, "y": function(argument)}


def test_a_strict_inequality_holds_strictly_and_proves_nothing():
    result = solved("var 0.0..5.0: x :: output_var; constraint float_lt(1.0, x); solve minimize x;")
    assert 1.0 < result.solution.objective < 1.0001
    assert result.verdict is fzncc.Verdict.SATISFIED


def test_an_open_interval_narrower_than_the_tolerance_is_not_called_empty():
    text = f"{X}constraint float_lt(1.0, x); constraint float_lt(x, 1.0000001); solve satisfy;"
    assert solved(text).verdict is not fzncc.Verdict.UNSATISFIABLE


def test_printed_floats_read_back():
    text = f"{X}constraint float_lin_eq([3.0], [x], 1e-7); solve satisfy;"
    assert float(solve(text).partition("= ")[2].partition(";")[0]) == solved(text).solution.values["x"]


def test_an_unbounded_objective_has_its_status():
    text = f"{X}{Y}constraint float_le(x, y); solve maximize x;"
    assert solve(text).endswith("=====UNBOUNDED=====\n")
    assert solved(text).verdict is fzncc.Verdict.UNBOUNDED


def test_an_infeasible_lp_has_its_status():
    text = f"{X}{Y}constraint float_lin_le([1.0, -1.0], [x, y], -0.5); constraint float_le(y, x); solve minimize x;"
    assert solve(text) == "=====UNSATISFIABLE=====\n"


@pytest.mark.parametrize("call", ["float_div(6.0, x, y)", "float_ln(x, y)"])
def test_an_undefined_result_is_no_solution(call):
    text = f"var 0..3: n;\n{X}{Y}constraint int2float(n, x); constraint {call}; solve minimize n;"
    assert solved(text).solution.objective == 1
    assert solved(text.replace("0..3", "0..0")).verdict is fzncc.Verdict.UNSATISFIABLE


@pytest.mark.parametrize("literal", ["1e999", "nan"])
def test_a_literal_that_is_no_float_is_refused(literal):
    done = run_fzncc("run", "-", input=f"{X}constraint float_le(x, {literal});\nsolve satisfy;")
    assert done.returncode == 1 and ":2: " in done.stderr and literal in done.stderr


def test_a_huge_product_is_found():
    text = f"var 1e10..2e10: x :: output_var;\n{Y}constraint float_times(x, x, y); solve minimize y;"
    assert solved(text).solution.objective == pytest.approx(1e20)


def test_an_overflow_is_named():
    text = f"var 1e200..2e200: size :: output_var;\n{Y}constraint float_times(size, size, y); solve satisfy;"
    with pytest.raises(fzncc.InputError, match=r"(size|y) may overflow"):
        fzncc.compile_text(text)


def test_a_float_starts_where_it_is_told():
    problem = fzncc.compile_text(f"var -9.0..9.0: x :: output_var;\n{Y}constraint float_sin(x, y); solve satisfy;")
    assert problem.solve(None, start={"x": 2.5}).solution.values == {"x": 2.5, "y": math.sin(2.5)}


def test_the_bound_is_in_the_statistics():
    text = f"{X}constraint float_le(x, 2.5); solve maximize x;"
    assert statistics_in(solve(text, "-s"))["objectiveBound"] == "2.5"
