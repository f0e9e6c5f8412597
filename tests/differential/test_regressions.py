"""Faults that the random models once found. A seed would stop showing its fault when the generator changes."""

from contextlib import suppress

import pytest

from fzncc.api import InputError, Verdict, compile_text
from fzncc.compiler import compile_source
from fzncc.frontend.reader import read
from fzncc.ir.module import Preserves
from fzncc.passes.pipeline import run_passes
from fzncc.runtime.search import Search
from fzncc.runtime.settings import Settings
from fzncc.source import Source


def optimum(text):
    result = compile_text(text).solve(None, iterations=5000)
    assert result.verdict is Verdict.OPTIMAL
    return result.solution.objective


def test_a_sequence_with_an_arc_of_fixed_cost():
    text = """
        array [1..16] of int: way = [1, 1, 1, 2, 2, 2, 1, 2, 2, 2, 2, 2, 2, 2, 2, 1];
        var 1..4: a; var 1..4: b; var 1..4: c; var 1..4: d;
        var 1..2: ab; var 1..2: cd; var 2..4: cost :: output_var;
        constraint all_different_int([a, b, c, d]);
        constraint int_element2d(a, b, 1, 1, 4, way, ab);
        constraint int_element2d(b, c, 1, 1, 4, way, 1);
        constraint int_element2d(c, d, 1, 1, 4, way, cd);
        constraint int_plus(ab, cd, cost);
        solve minimize cost;
    """
    assert optimum(text) == 3


def test_a_derived_bound_beyond_64_bits_proves_nothing():
    text = b"""
        var -1..2: x; var -1..2: y; var {-3, -2, -1, 0, 2, 3, 4}: z :: output_var;
        constraint int_lin_le([-1, -2], [x, z], -2);
        constraint int_lin_le([9223372036854775803, -2147483650, -1], [x, y, z], -2);
        solve minimize z;
    """
    preserved = {}
    with suppress(InputError):
        run_passes(read(text, "text"), after=lambda name, module: preserved.update({name: module.preserves}))
    assert preserved["derive-bounds"] is Preserves.NOTHING


def test_a_few_huge_values_whose_sum_may_leave_64_bits_give_no_false_proof():
    text = """
        var 1..2: i; var 1..2: j; var int: x; var int: y; var int: total :: output_var;
        constraint array_int_element(i, [-3074457345618258604, 1], x) :: defines_var(x);
        constraint array_int_element(j, [-2305843009213693951, 3], y) :: defines_var(y);
        constraint int_lin_eq([1, 3, -1], [x, y, total], 0) :: defines_var(total);
        solve minimize total;
    """
    result = compile_text(text).solve(None, iterations=5000)
    assert result.verdict is Verdict.SATISFIED or result.solution.objective == 1 - 3 * 2305843009213693951


def test_a_reified_product_beyond_64_bits_proves_nothing():
    text = """
        var {1, 3, 4294967297}: x :: output_var; var bool: b :: output_var;
        constraint int_times_reif(x, x, 1, b);
        solve maximize x;
    """
    result = compile_text(text).solve(None, iterations=5000)
    assert result.verdict is Verdict.SATISFIED or result.solution.objective == 4294967297


def test_a_reified_load_beyond_64_bits_proves_nothing():
    text = b"""
        var {0, 4611686018427387903}: x :: output_var; var bool: b :: output_var;
        constraint bin_packing_reif(4, [x, x], [9223372036854775807, 5], b);
        solve satisfy;
    """
    assert read(text, "text").preserves is Preserves.NOTHING


@pytest.mark.parametrize(
    ("starts", "is_searched"),
    [
        ("0..9", True),
        (f"0..{2**60}", True),
        (f"{2**59}..{2**59 + 6}", False),
        (f"{-(2**59)}..{6 - 2**59}", False),
        (f"{{0, 2, {2**60}}}", False),
    ],
)
def test_tasks_that_must_start_beyond_the_resource_profiles_get_no_specialist(starts, is_searched):
    text = f"""
        var {starts}: a :: output_var; var {starts}: b :: output_var; var {starts}: c :: output_var;
        constraint fzn_disjunctive([a, b, c], [2, 2, 2]);
        solve maximize a;
    """
    program = compile_source(Source(text.encode(), "text")).lowered.program
    search = Search(program, Settings(iterations=3000, parameters={"repair": 0}))
    search.run(lambda: False)
    assert search.best_decisions() is not None
    assert any(share.name == "schedule annealing" for share in search.shares()) == is_searched
