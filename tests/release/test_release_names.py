"""The commands, flags, names and exit codes of release 0.1.0. The lists pin it: never regenerate or shorten them."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import fzncc

SEARCHES = ["default", "classic", "tabu", "annealing", "repair"]
PARAMETERS = [
    *("weights", "focus", "jumps", "swaps", "chains", "scores"),
    *("greedy", "guide", "tabu", "annealing", "repair", "specialists"),
]
PASSES = (Path(__file__).parents[2] / "golden/release/0.1.0/passes.txt").read_text().split()
STATISTICS = [
    *("initTime", "solveTime", "readTime", "frontendTime", "backendTime", "setupTime", "checkTime"),
    *("iterations", "probes", "variables", "decisions", "constraints", "workers", "nSolutions", "objective"),
]
PASS_TIMES = [re.sub("-(.)", lambda match: match[1].upper(), name) + "Time" for name in PASSES]

SET_JOINED = ["--set", ",".join(f"{name}=1" for name in PARAMETERS)]
SET_APART = [word for name in PARAMETERS for word in (f"--set-{name}", "1")]
# An empty address means no cluster.
SEARCH_FLAGS = ["--search", "default", "--iterations", "5000", "--cluster", "", *SET_JOINED, *SET_APART]
SHORT_SEARCH_FLAGS = ["-t", "3600000", "-p", "2", "-r", "1"]
LONG_SEARCH_FLAGS = ["--time-limit", "3600000", "--parallel", "2", "--random-seed", "1"]
SHORT_RUN_FLAGS = ["-a", "-i", "-n", "2", "-f", "-s", "-v", *SHORT_SEARCH_FLAGS]
LONG_RUN_FLAGS = [
    *("--all-solutions", "--intermediate", "--num-solutions", "2", "--free-search", "--statistics", "--verbose"),
    *LONG_SEARCH_FLAGS,
]

BEST = """\
var 1..5: x :: output_var;
var 1..5: y :: output_var;
var 2..10: total;
constraint int_lin_le([2, 3], [x, y], 13);
constraint int_lin_eq([1, 1, -1], [x, y, total], 0);
solve maximize total;
"""
ANNOTATED = """\
include "fzncc.mzn";
int: n;
array [1..2] of var 1..n: x;
var bool: b;
var set of 1..2: s;
solve
  :: seq_search([int_search(x, input_order, indomain_min), bool_search([b], input_order, indomain_min)])
  :: set_search([s], input_order, indomain_min) :: warm_start(x, [2, 3])
  :: fzncc_search(x) :: fzncc_search([b]) :: fzncc_search([s])
  :: fzncc_strategy("repair") :: fzncc_parameter("swaps", 0)
  minimize lexicographic([violation(x[1] >= n), violation(x[2] <= 1, 5), b + card(s)]);
"""

SCRIPTS = Path(sys.executable).parent
needs_minizinc = pytest.mark.skipif(not shutil.which("minizinc"), reason="needs MiniZinc")


def run(command, *words, text=BEST, code=0, **environment):
    done = subprocess.run(
        [SCRIPTS / command, *words], input=text, capture_output=True, text=True, env=os.environ | environment
    )
    assert done.returncode == code, done.stderr
    return done.stdout


@pytest.mark.parametrize(
    "words", [["fzncc", "run", *SHORT_RUN_FLAGS], ["fzn-fzncc", *LONG_RUN_FLAGS]], ids=["short", "long"]
)
def test_flags_and_statistics_of_a_run(words):
    output = run(*words, *SEARCH_FLAGS, "-")
    assert "x = 5;\ny = 1;\n----------\n" in output and "\n==========\n" in output
    assert set(re.findall(r"%%%mzn-stat: (\w+)=", output)) >= {*STATISTICS, *PASS_TIMES}


def test_flags_of_explain(tmp_path):
    page = tmp_path / "page.html"
    assert run("fzncc", "explain", "-", "--html", page, *SHORT_SEARCH_FLAGS, *LONG_SEARCH_FLAGS, *SEARCH_FLAGS)
    assert "<html" in page.read_text()


def test_version_and_help():
    assert run("fzncc", "--version") == f"fzncc {fzncc.__version__}\n"
    assert run("fzncc", "--list-passes")
    assert all(command in run("fzncc", flag) for command, flag in [("explain", "--help"), ("register", "-h")])
    usage = run("fzncc", "run", "--help")
    assert [name for name in [*PARAMETERS, *SEARCHES] if name not in usage] == []


def test_register(tmp_path):
    run("fzncc", "register", "--dir", tmp_path)
    run("fzncc", "register", HOME=str(tmp_path))
    for folder in (tmp_path, tmp_path / ".minizinc/solvers"):
        solver = json.loads((folder / "fzncc.msc").read_text())
        assert set(solver["stdFlags"]) >= {"-a", "-i", "-n", "-f", "-s", "-v", "-t", "-p", "-r"}
        extra = {"--search", "--set", "--iterations", "--cluster", *SET_APART[::2]}
        assert {flag[0] for flag in solver["extraFlags"]} >= extra


def test_stages_on_the_command_line():
    stages = ",".join(["frontend", *PASSES, "passes", "backend", "all"])
    assert run("fzncc", f"--dump-after={stages}", "-a", "-").count("fzncc-ir ") > len(PASSES)


@pytest.mark.parametrize("stage", ["frontend", *PASSES, "passes"])
def test_the_dump_of_a_stage_can_be_opened(stage):
    problem = fzncc.compile_text(fzncc.compile_text(BEST).ir(stage))
    assert isinstance(problem, fzncc.Problem)


@pytest.mark.parametrize("search", SEARCHES)
def test_search(search):
    assert fzncc.compile_text(BEST).solve(None, iterations=2000, search=search).solution.objective == 6


@pytest.mark.parametrize("name", PARAMETERS)
def test_a_parameter_can_be_switched_off(name):
    assert fzncc.compile_text(BEST).solve(None, iterations=2000, parameters={name: 0}).solution.objective == 6


@needs_minizinc
def test_annotations_and_data(tmp_path):
    model = tmp_path / "model.mzn"
    model.write_text(ANNOTATED)
    assert "x = [3, 1];" in run("fzncc", "run", model, "-D", "n=3", "--iterations", "5000")
    assert run("fzncc", "explain", model, "-D", "n=3")
    dump = run("fzncc", "--dump-after", "frontend", model, "-D", "n=3")
    assert [word for word in ("annotated", "searched", "start", "repair", "swaps") if word not in dump] == []


def test_status_lines():
    assert "=====UNSATISFIABLE=====" in run(
        "fzncc", "run", "-", text="var 1..2: x; constraint int_le(3, x); solve satisfy;"
    )
    odd = "var int: x; var int: y; constraint int_times(x, x, y); constraint int_mod(y, 4, 3); solve satisfy;"
    assert "=====UNKNOWN=====" in run("fzncc", "run", "-", "--iterations", "10", "--search", "tabu", text=odd)


def test_exit_codes_of_bad_input_a_bad_command_line_and_a_missing_tool(tmp_path):
    (tmp_path / "model.mzn").write_text("var 1..2: x;")
    assert run("fzncc", "run", "-", text="nonsense", code=1) == ""
    assert run("fzncc", "run", "-", "--nonsense", code=2) == ""
    assert run("fzncc", "run", tmp_path / "model.mzn", code=3, PATH=str(tmp_path)) == ""


def test_exit_code_of_an_internal_error():
    """A standard input that is no file raises an exception that fzncc does not expect."""
    program = "import runpy, sys; sys.stdin = object(); sys.argv.pop(0); runpy.run_path(sys.argv[0], None, '__main__')"
    done = subprocess.run([sys.executable, "-c", program, SCRIPTS / "fzncc", "run", "-"], capture_output=True)
    assert done.returncode == 4, done.stderr


def test_exit_code_of_an_interrupted_dump(tmp_path):
    pipe = tmp_path / "model.fzn"
    os.mkfifo(pipe)
    command = [SCRIPTS / "fzncc", "--dump-after=passes", pipe]

    def heed_interrupts():  # a shell starts background jobs with SIGINT ignored, and their children inherit that
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    # Opening the pipe returns once fzncc reads it.
    with subprocess.Popen(command, preexec_fn=heed_interrupts) as process, pipe.open("w"):
        process.send_signal(signal.SIGINT)
        assert process.wait(timeout=60) == 130
