import psutil
import pytest
from support.commands import EXAMPLES
from support.flattening import VERSIONS, use_minizinc
from support.problems import max_cut, queens

import fzncc

pytestmark = pytest.mark.usefixtures("both_ways")


@pytest.fixture(scope="module")
def endless():
    return fzncc.compile_text(max_cut())


def test_solves_a_file():
    result = fzncc.compile_file(EXAMPLES / "knapsack.fzn").solve()
    assert result.verdict is fzncc.Verdict.OPTIMAL
    assert result.solution.objective == result.solution.values["value"] == result.statistics["objective"] == 138


@pytest.mark.parametrize("version", VERSIONS)
def test_solves_a_model_with_data(version, tmp_path, monkeypatch):
    use_minizinc(version, tmp_path, monkeypatch)
    path = tmp_path / "grid.mzn"
    path.write_text(
        "int: n; array[1..n, 0..1] of var bool: b; var set of 1..n: s; constraint forall(b) /\\ card(s) = n;"
    )
    values = fzncc.compile_file(path, data="n=2").solve().solution.values
    assert values == {"b": [[True, True], [True, True]], "s": {1, 2}}


def test_receives_every_solution():
    received = []
    result = fzncc.compile_text(queens(4)).solve(solutions=None, on_solution=received.append)
    assert result.verdict is fzncc.Verdict.ALL_SOLUTIONS
    assert sorted(each.values["q"] for each in received) == [[2, 4, 1, 3], [3, 1, 4, 2]]


def test_stops_early_with_the_best_so_far(endless):
    received = []
    result = endless.solve(None, workers=2, on_solution=received.append, should_stop=lambda: bool(received))
    assert result.verdict is fzncc.Verdict.SATISFIED
    assert result.solution.objective == max(each.objective for each in received)


def test_a_time_limit_ends_the_search(endless):
    assert endless.solve(0.05).verdict in (fzncc.Verdict.SATISFIED, fzncc.Verdict.UNKNOWN)


def test_starts_from_given_values(endless):
    good = endless.solve(None, iterations=2000).solution
    assert endless.solve(None, iterations=0, start={"side": good.values["side"]}).solution.values == good.values


def test_an_exception_in_a_callback_leaves_no_worker(endless):
    before = set(psutil.Process().children())
    with pytest.raises(ZeroDivisionError):
        endless.solve(None, workers=2, on_solution=lambda _: 1 / 0)
    assert set(psutil.Process().children()) <= before


def test_shows_the_ir_after_any_stage():
    problem = fzncc.compile_text(queens(4))
    assert "implicit" not in problem.ir("frontend")
    assert "implicit all_different" in problem.ir()
    assert fzncc.compile_text(problem.ir("fold-constants")).solve().solution.values["q"] in ([2, 4, 1, 3], [3, 1, 4, 2])


def test_errors_are_exceptions(endless):
    with pytest.raises(fzncc.InputError, match="mine:2: ") as caught:
        fzncc.compile_text("var 1..2: x;\nconstraint nothing(x);", "mine")
    assert caught.value.line == 2
    with pytest.raises(ValueError, match="unknown stage"):
        endless.ir("luck")
    for wrong in (
        {"search": "luck"},
        {"workers": 0},
        {"start": {"y": 1}},
        {"start": {"side": [1]}},
        {"start": {"cut": -1}},
    ):
        with pytest.raises(ValueError):
            endless.solve(**wrong)
