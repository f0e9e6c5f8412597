"""Start values still count after a model is rewritten, and `explain` says what kept one from being recognised."""

import re
from random import Random

import pytest
from spellings.checks import SPELLINGS, spelled
from spellings.data import DATA as PROBLEMS
from support.commands import fzncc as command
from support.commands import needs, output_of

import fzncc

pytestmark = needs("minizinc")


@pytest.mark.parametrize(
    "name", ["assignment/matrix", "tour/arcs", "routes/arcs-summed", "routes/subcircuits", "packing/sums"]
)
def test_a_start_survives_the_rewrites(name):
    problem = fzncc.compile_text(spelled(name, 2))
    best = problem.solve(None, iterations=20_000).solution
    objectives = []
    problem.solve(None, iterations=1, start=best.values, on_solution=lambda each: objectives.append(each.objective))
    assert objectives[0] == best.objective


@pytest.mark.parametrize(
    ("name", "old", "new", "cause"),
    [
        ("routes/arcs-summed", "sum(arc[0, .., v]) <= 1", "true", "leave the depot at most once"),
        ("tour/arcs", "where a != b)", "where a != b /\\ a + b != 5)", "nothing grows along some of them"),
        ("routes/subcircuits", "next[v, 1] = 1 ->", "false ->", "also visits the depot"),
        ("routes/next-or-depot", "", "", "0 stands for several nodes"),
        ("project/at-each-time", "t < end[i]", "t < end[i] + (t + i) mod 2", "nearly a resource"),
        ("packing/sums", "minimize max(bin)", "minimize sum(bin)", "tell the values apart"),
    ],
)
def test_explain_says_what_was_nearly_found(name, old, new, cause, tmp_path):
    model = (SPELLINGS / f"{name}.mzn").read_text()
    assert old in model
    problem = name.partition("/")[0]
    (tmp_path / "problem.mzn").write_text((SPELLINGS / problem / "problem.mzn").read_text())
    (tmp_path / "model.mzn").write_text(model.replace(old, new) + PROBLEMS[problem](Random(1)))
    report = " ".join(output_of(command("explain", tmp_path / "model.mzn", "--iterations", 10)).split())
    assert re.search(rf"What hurts .*model\.mzn:\d+: [^.]*{cause}[^.]*\. \w+", report), report
