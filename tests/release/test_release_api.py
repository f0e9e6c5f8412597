"""A program written against the Python API of release 0.1.0. It pins that release: never regenerate or adapt it."""

import shutil
import threading

import pytest

import fzncc
from fzncc import InputError, InternalError, Problem, ResourceError, Result, Solution, Verdict

BEST = """\
var 1..5: x :: output_var;
var 1..5: y :: output_var;
var 2..10: total;
constraint int_lin_le([2, 3], [x, y], 13);
constraint int_lin_eq([1, 1, -1], [x, y, total], 0);
solve maximize total;
"""
PAIRS = "var 1..3: x :: output_var;\nvar 1..3: y :: output_var;\nconstraint int_ne(x, y);\nsolve satisfy;\n"
TYPES = """\
var 7..7: n :: output_var;
var bool: flag :: output_var;
var set of 1..2: group :: output_var;
array [1..4] of var int: grid :: output_array([1..2, 0..1]) = [1, 2, 3, n];
constraint bool_eq(flag, true);
constraint set_card(group, 2);
solve satisfy;
"""
JSON = """{"variables": {"x": {"type": "int", "domain": [[1, 4]]}}, "arrays": {}, "output": ["x"], "version": "1.0",
"constraints": [{"id": "int_le", "args": ["x", 3]}], "solve": {"method": "maximize", "objective": "x"}}"""


def solve(problem, **arguments):
    return problem.solve(None, iterations=5000, **arguments)


def test_names():
    classes = {"InputError", "InternalError", "Problem", "ResourceError", "Result", "Solution", "Verdict"}
    assert classes | {"compile_file", "compile_text"} <= set(fzncc.__all__)
    assert isinstance(fzncc.__version__, str)
    assert {verdict.name: verdict.value for verdict in Verdict}.items() >= {
        ("UNKNOWN", "unknown"),
        ("SATISFIED", "satisfied"),
        ("OPTIMAL", "optimal"),
        ("ALL_SOLUTIONS", "all solutions"),
        ("UNSATISFIABLE", "unsatisfiable"),
    }


def test_every_argument_of_solve():
    found = []
    result = fzncc.compile_text(text=BEST, name="best").solve(
        time_limit=3600.0,
        seed=3,
        workers=2,
        start={"x": 1},
        solutions=1,
        iterations=5000,
        search="default",
        parameters={"swaps": 0},
        cluster=None,
        on_solution=found.append,
        should_stop=threading.Event().is_set,
    )
    assert isinstance(result, Result) and isinstance(result.solution, Solution)
    assert result.verdict is Verdict.OPTIMAL
    assert result.solution.objective == found[-1].objective == result.statistics["objective"] == 6
    assert result.solution.values == {"x": 5, "y": 1}
    assert result.statistics.keys() >= {"initTime", "solveTime", "iterations", "probes", "setupTime", "checkTime"}
    assert result.statistics.keys() >= {"variables", "decisions", "constraints", "workers", "nSolutions"}


def test_values_and_their_text():
    problem = fzncc.compile_text(TYPES, "types")
    solution = problem.solve().solution
    assert isinstance(problem, Problem) and solution.objective is None
    assert solution.values == {"n": 7, "flag": True, "group": frozenset({1, 2}), "grid": [[1, 2], [3, 7]]}
    assert [type(solution.values[name]) for name in ("n", "flag", "group")] == [int, bool, frozenset]
    assert str(solution) == "n = 7;\nflag = true;\ngroup = 1..2;\ngrid = array2d(1..2, 0..1, [1, 2, 3, 7]);\n"
    start = solution.values | {"grid": [[None, 2], [3, None]]}
    assert solve(problem, start=start).solution.values == solution.values


def test_start_values_are_the_first_solution():
    assert solve(fzncc.compile_text(PAIRS), start={"x": 3, "y": 2}).solution.values == {"x": 3, "y": 2}


@pytest.mark.parametrize(("wanted", "count", "verdict"), [(2, 2, Verdict.SATISFIED), (None, 6, Verdict.ALL_SOLUTIONS)])
def test_enumeration(wanted, count, verdict):
    found = []
    assert solve(fzncc.compile_text(PAIRS), solutions=wanted, on_solution=found.append).verdict is verdict
    assert len(set(map(str, found))) == len(found) == count


def test_should_stop_ends_a_search_without_limit():
    found = []
    result = fzncc.compile_text(BEST).solve(None, search="tabu", on_solution=found.append, should_stop=lambda: found)
    assert result.solution.objective == found[-1].objective


def test_no_solution():
    result = solve(fzncc.compile_text("var 1..2: x; constraint int_le(3, x); solve satisfy;"))
    assert (result.verdict, result.solution) == (Verdict.UNSATISFIABLE, None)


def test_every_format_from_text_and_from_a_file(tmp_path):
    for name, text, best in [("a.fzn", BEST, 6), ("a.json", JSON, 3), ("a.ir", fzncc.compile_text(BEST).ir(), 6)]:
        path = tmp_path / name
        path.write_text(text)
        for problem in (fzncc.compile_text(text), fzncc.compile_file(str(path)), fzncc.compile_file(path=path)):
            assert solve(problem).solution.objective == best


@pytest.mark.skipif(not shutil.which("minizinc"), reason="needs MiniZinc")
def test_a_model_with_data(tmp_path):
    files = {"m.mzn": "int: a; int: b; int: c; var 0..a + b + c: x; solve maximize x;", "a.dzn": "a = 1;"}
    files["b.json"] = '{"b": 2}'
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    problem = fzncc.compile_file(*[tmp_path / name for name in files], data="c=4")
    assert solve(problem).solution.values["x"] == 7


def test_ir():
    problem = fzncc.compile_text(BEST)
    assert problem.ir() == problem.ir("passes") == problem.ir(after="passes")
    assert all(problem.ir(stage) for stage in ("frontend", "backend", "all"))
    with pytest.raises(ValueError, match="nonsense"):
        problem.ir("nonsense")


def test_input_error():
    with pytest.raises(InputError) as raised:
        fzncc.compile_text("var 1..2: x;\nconstraint nonsense(x);\nsolve satisfy;", "bad.fzn")
    assert (raised.value.file, raised.value.line) == ("bad.fzn", 2)
    assert "nonsense" in raised.value.cause


@pytest.mark.parametrize(
    "bad", [{"time_limit": -1}, {"workers": 0}, {"search": "?"}, {"parameters": {"?": 1}}, {"start": {"?": 1}}]
)
def test_value_error(bad):
    with pytest.raises(ValueError):
        fzncc.compile_text(BEST).solve(**bad)


def test_resource_error(tmp_path, monkeypatch):
    (tmp_path / "m.mzn").write_text("var 1..2: x;")
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(ResourceError):
        fzncc.compile_file(tmp_path / "m.mzn")


@pytest.mark.parametrize("error", [InternalError, KeyError, KeyboardInterrupt])
def test_an_exception_from_a_callback_passes_through(error):
    def fail(solution):
        raise error("from the callback")

    with pytest.raises(error, match="from the callback"):
        solve(fzncc.compile_text(PAIRS), on_solution=fail)
