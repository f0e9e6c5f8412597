"""Through the real clients: `minizinc` calling fzncc, fzncc calling `minizinc`, and minizinc-python."""

import json
import re
import sys

import pytest
from support.commands import EXAMPLES, SEPARATOR, call, fzncc, needs, output_of, registered, solutions_in, statistics_in

from fzncc.runtime.settings import PARAMETERS

pytestmark = needs("minizinc")

QUEENS = """include "globals.mzn"; int: n; array[1..n] of var 1..n: q;
constraint all_different(q) /\\ all_different([q[i] + i | i in 1..n]) /\\ all_different([q[i] - i | i in 1..n]);
output ["queens at \\(q)\\n"];"""


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    return registered(tmp_path_factory.mktemp("solvers"))


@pytest.fixture
def queens(tmp_path):
    (tmp_path / "queens.mzn").write_text(QUEENS)
    return tmp_path / "queens.mzn"


def minizinc(environment, *words):
    return output_of(call("minizinc", "--solver", "fzncc", *words, env=environment))


def test_enumerates(environment, queens):
    output = minizinc(environment, queens, "-D", "n=4", "-a")
    assert sorted(solutions_in(output)) == ["queens at [2, 4, 1, 3]\n", "queens at [3, 1, 4, 2]\n"]
    assert output.endswith("==========\n")


def test_every_declared_flag_reaches_the_solver(environment):
    flags = ["-f", "-i", "-s", "-v", "-p", 2, "-r", 3, "-t", 100_000, "--search", "tabu", "--iterations", 50]
    flags += [word for name, each in PARAMETERS.items() for word in (f"--set-{name}", each.default)]
    flags += ["--set", ",".join(f"{name}={each.default}" for name, each in PARAMETERS.items())] * bool(PARAMETERS)
    figures = statistics_in(minizinc(environment, EXAMPLES / "delivery.mzn", EXAMPLES / "delivery.dzn", *flags))
    assert (figures["workers"], figures["iterations"]) == ("2", "100")


def test_its_time_limit_keeps_the_solution(environment, both_ways):
    output = minizinc(environment, EXAMPLES / "delivery.mzn", EXAMPLES / "delivery.dzn", "--solver-time-limit", 4000)
    assert re.search(rf"length: \d+\n{SEPARATOR}$", output)


def test_annotations_set_the_start_and_the_strategy(environment, tmp_path):
    (tmp_path / "warm.mzn").write_text(
        """include "fzncc.mzn"; array[1..3] of var 0..1000: x;
        constraint x[1] * x[2] mod 97 != x[3] mod 89;
        solve :: warm_start(x, [123, 456, 789]) :: fzncc_strategy("tabu") satisfy;"""
    )
    assert minizinc(environment, tmp_path / "warm.mzn") == f"x = [123, 456, 789];\n{SEPARATOR}"


@pytest.mark.parametrize("data", ["n.dzn", "n.json", "-Dn=3"])
def test_run_takes_a_model_and_prints_its_own_output(queens, data):
    (queens.parent / "n.dzn").write_text("n = 1;")
    (queens.parent / "n.json").write_text('{"n": 1}')
    expected = "=====UNSATISFIABLE=====\n" if data.startswith("-") else f"queens at [1]\n{SEPARATOR}"
    assert output_of(fzncc("run", queens, data, cwd=queens.parent)) == expected


def test_run_passes_on_what_minizinc_says_of_a_bad_model(queens):
    done = fzncc("run", queens)
    assert done.returncode == 1
    assert "MiniZinc cannot flatten it" in done.stderr and "`n' must be defined" in done.stderr


def test_run_on_a_model_notices_a_full_disk(queens, both_ways):
    with open("/dev/full", "w") as full:
        done = fzncc("run", queens, "-Dn=1", stdout=full)
    assert (done.returncode, done.stderr) == (3, "fzncc: cannot write the output: No space left on device\n")


def test_minizinc_python(environment, queens):
    client = """import datetime, json, sys, minizinc
instance = minizinc.Instance(minizinc.Solver.lookup("fzncc"), minizinc.Model(sys.argv[1]))
instance["n"] = 4
result = instance.solve(all_solutions=True, time_limit=datetime.timedelta(seconds=100), random_seed=1, search="default")
print(json.dumps([result.status.name, sorted(each.q for each in result.solution), "probes" in result.statistics]))"""
    answer = json.loads(output_of(call(sys.executable, "-c", client, queens, env=environment)))
    assert answer == ["ALL_SOLUTIONS", [[2, 4, 1, 3], [3, 1, 4, 2]], True]
