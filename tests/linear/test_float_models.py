"""Float models as users write them, each with an optimum that is known in closed form."""

import math

import pytest
from support.flattening import VERSIONS, flatten

import fzncc

pytestmark = pytest.mark.parametrize("version", VERSIONS)
ITERATIONS = 200_000  # far more than any model needs

PROVEN = {
    "decimals that binary cannot hold": (
        "var 0..5: a; var 0..5: b; constraint 0.1 * a + 0.2 * b = 0.3; solve maximize 1.5 * b + 0.1 * a;",
        1.6,
    ),
    "a mean": ("array[1..3] of var 1..9: x; constraint sum(x) / 3 <= 4.4; solve maximize sum(x) / 3;", 13 / 3),
    "a ratio of integers": ("var 1..9: a; var 2..9: b; constraint a + b <= 9; solve maximize a / b;", 3.5),
    "an LP without bounds": (
        """var float: x; var float: y; constraint x >= 0 /\\ y >= 0 /\\ x + 2 * y <= 14 /\\ 3 * x - y <= 0.5;
        solve maximize 3 * x + 4 * y;""",
        211 / 7,
    ),
    "loads under max": (
        """array[1..4] of float: w = [2.5, 1.25, 3.1, 0.7]; array[1..4] of var 1..2: on;
        solve minimize max(m in 1..2)(sum(j in 1..4)(w[j] * (on[j] = m)));""",
        3.8,
    ),
    "a line by least absolute deviations": (
        """array[1..4] of float: y = [1.0, 3.0, 5.0, 9.5]; var float: a; var float: b;
        solve minimize sum(i in 1..4)(abs(a * i + b - y[i]));""",
        2.5,
    ),
    "a big constant that would leak": (
        """var bool: on; var 0.0..1000000.0: x; constraint x <= 1000000.0 * on /\\ x >= 0.5;
        solve minimize 100.0 * on + x;""",
        100.5,
    ),
    "a domain with holes": ("var {0.5, 2.25, 7.0}: x; constraint x >= 0.6; solve minimize x;", 2.25),
    "a lookup in a matrix": (
        "var 1..2: i; var 0..1: j; solve minimize array2d(1..2, 0..1, [4.5, 1.75, 2.0, 3.0])[i, j];",
        1.75,
    ),
    "a discount above a quantity": (
        "var 1..20: n; constraint n >= 9; solve minimize if n >= 10 then 0.85 * n else 1.0 * n endif;",
        8.5,
    ),
    "increasing": (
        "array[1..3] of var 0.0..4.0: x; constraint increasing(x) /\\ x[1] >= 1.5; solve minimize sum(x);",
        4.5,
    ),
    "arg_max": (
        "var 0..4: a; var 0..4: b; constraint arg_max([0.5 * a, 0.25 * b, 0.4]) = 2; solve minimize 1.5 * b;",
        3.0,
    ),
    "member": ("var 0.0..9.0: x; constraint member([1.5, 4.25], x); solve maximize x;", 4.25),
}
UNPROVEN = {
    "a can": (
        """var 0.1..20.0: r; var 0.1..50.0: h; constraint 3.141592653589793 * r * r * h >= 330.0;
        solve minimize 2 * 3.141592653589793 * r * (r + h);""",
        3 * (2 * math.pi * 330**2) ** (1 / 3),
    ),
    "an order quantity": ("var float: q; constraint q >= 1.0; solve minimize 5000.0 / q + 0.5 * q;", 100.0),
    "a point between three towns": (
        """var float: x; var float: y; array[1..3, 1..2] of float: at = [| 0.0, 0.0 | 2.0, 0.0 | 1.0, sqrt(3.0) |];
        solve minimize sum(i in 1..3)(sqrt(pow(x - at[i, 1], 2) + pow(y - at[i, 2], 2)));""",
        2 * math.sqrt(3),
    ),
    "least squares": (
        """array[1..3] of float: y = [1.0, 2.0, 4.0]; var float: a; var float: b;
        solve minimize sum(i in 1..3)((a * i + b - y[i]) * (a * i + b - y[i]));""",
        1 / 6,
    ),
    "logarithms under a budget": (
        """var 0.0..10.0: a; var 0.0..10.0: b; constraint a + b = 6.0; solve maximize ln(a) + 2 * ln(b);""",
        math.log(32),
    ),
    "a throw": ("var 0.0..1.5: angle; solve maximize 40.0 * sin(angle) * cos(angle);", 20.0),
    "a circle": ("var float: x; var float: y; constraint x * x + y * y = 2.0; solve maximize x + y;", 2.0),
    "a count of tanks and their size": (
        """var 1..30: n; var 0.5..100.0: size; constraint n * size >= 100.0;
        solve minimize n * (4.0 + 0.04 * size * size);""",
        80.0,
    ),
    "piecewise_linear": (
        "var 0.0..3.0: x; solve maximize piecewise_linear(x, [0.0, 1.0, 3.0], [0.0, 4.0, 5.0]) - x;",
        3.0,
    ),
}


def problem_of(model, version):
    return fzncc.compile_text(flatten(f'include "globals.mzn";\n{model}', version=version))


@pytest.mark.parametrize("name", PROVEN)
def test_the_optimum_is_found_and_proven(name, version):
    model, optimum = PROVEN[name]
    result = problem_of(model, version).solve(None, iterations=ITERATIONS)
    assert result.verdict is fzncc.Verdict.OPTIMAL
    assert result.solution.objective == result.bound == pytest.approx(optimum, rel=1e-6)


@pytest.mark.parametrize("name", UNPROVEN)
def test_the_optimum_of_a_curved_model_is_found(name, version):
    (model, optimum), found = UNPROVEN[name], []
    problem_of(model, version).solve(
        None,
        iterations=ITERATIONS,
        on_solution=lambda solution: found.append(solution.objective),
        should_stop=lambda: found[-1:] == [pytest.approx(optimum, rel=1e-5)],
    )
    assert found[-1] == pytest.approx(optimum, rel=1e-5)


def test_a_tour_with_float_distances_is_a_tour(version):
    model = """array[1..8] of var 1..8: next; constraint circuit(next);
    array[1..8, 1..8] of float: d = array2d(1..8, 1..8, [sqrt(abs(i * i - j * j) + 0.5) | i, j in 1..8]);
    solve minimize sum(i in 1..8)(d[i, next[i]]);"""
    assert "structure tour" in problem_of(model, version).ir()
