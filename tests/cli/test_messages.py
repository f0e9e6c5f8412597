import os
import shlex

import pytest
from support.commands import EXAMPLES, SCRIPTS, call, fzncc, output_of

from fzncc import __version__
from fzncc.cli.arguments import explain_parser, run_parser

KNAPSACK = EXAMPLES / "knapsack.fzn"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("var 1..3: x;\nconstraint int_le(x, y);\nsolve satisfy;", "bad.fzn:2: "),
        ("var 1..3: x;\nconstraint int_le(x,", "bad.fzn:2: "),
        ("var 1..2: x;\nconstraint int_le(x, 1.5);\nsolve satisfy;", "bad.fzn:2: int_le: expected var int"),
        ('include "globals.mzn";', "MiniZinc model"),
        ('var 1..3: x;\nsolve :: fzncc_strategy("luck") satisfy;', "unknown search `luck`"),
    ],
)
def test_bad_input_gets_one_line(tmp_path, text, message):
    (tmp_path / "bad.fzn").write_text(text)
    done = fzncc("run", "bad.fzn", cwd=tmp_path)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (1, "", 1)
    assert message in done.stderr


@pytest.mark.parametrize(
    ("words", "code", "message"),
    [
        (["run", "missing.fzn"], 1, "missing.fzn: cannot read it: No such file"),
        (["run", "missing.mzn"], 1, "missing.mzn: cannot read it: No such file"),
        (["run", KNAPSACK, "-D", "n=1"], 1, "only with a .mzn model"),
        (["run", KNAPSACK, "--search", "luck"], 2, "unknown search `luck`; there are: default"),
        (["run", KNAPSACK, "--set", "luck=1"], 2, "unknown parameter `luck`"),
        (["run", KNAPSACK, "--set", "luck"], 2, "`luck` needs an integer"),
        (["run", KNAPSACK, "-t", "soon"], 2, "`soon` is not a whole number"),
        (["run", KNAPSACK, "-p", "0"], 2, "workers must be in 1.."),
        (["--dump-after=luck", KNAPSACK], 2, "unknown stage `luck`; there are: frontend"),
        ([KNAPSACK], 2, "say `fzncc run FILE`"),
        ([], 2, "a command is missing"),
        (["explain", KNAPSACK, "--html", "missing/page.html"], 3, "missing/page.html: No such file"),
    ],
)
def test_a_bad_command_line_names_the_cause(words, code, message):
    done = fzncc(*words)
    assert (done.returncode, done.stdout) == (code, "")
    assert message in done.stderr


def test_says_how_to_get_minizinc():
    done = fzncc("run", EXAMPLES / "roster.mzn", env=os.environ | {"PATH": str(SCRIPTS)})
    assert done.returncode == 3
    assert "apt-get install minizinc" in done.stderr


def test_version_and_help():
    assert output_of(fzncc("--version")) == f"fzncc {__version__}\n"
    assert {"run", "explain", "register", "--dump-after", "--list-passes"} <= set(output_of(fzncc("--help")).split())
    assert "%%%mzn-stat" in run_parser("fzncc run", "never").format_help()
    assert "--html" in explain_parser().format_help()


@pytest.mark.parametrize("limit", ["-1", "-2500"])
def test_a_time_limit_that_is_used_up_gives_no_answer(limit):
    done = call(SCRIPTS / "fzn-fzncc", "-t", limit, KNAPSACK)
    assert (done.returncode, done.stdout) == (0, "=====UNKNOWN=====\n")


@pytest.mark.parametrize(
    ("said", "cause"), [("Assertion `x' failed.", "aborted on a failed assertion"), ("std::bad_alloc", "out of memory")]
)
def test_an_abort_of_minizinc_is_given_its_own_cause(said, cause, tmp_path, monkeypatch):
    (tmp_path / "minizinc").write_text(f"#!/bin/sh\necho {shlex.quote(said)} >&2\nkill -ABRT $$\n")
    (tmp_path / "minizinc").chmod(0o755)
    (tmp_path / "model.mzn").write_text("var bool: b;")
    monkeypatch.setenv("PATH", str(tmp_path), prepend=os.pathsep)
    done = fzncc("run", tmp_path / "model.mzn", cwd=tmp_path)
    assert done.returncode == 3 and cause in done.stderr
    assert ("memory" in done.stderr) == ("memory" in cause)
