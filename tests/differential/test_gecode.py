"""Whole MiniZinc models on random data, against Gecode on the standard library.

They are large enough for the strategies for routes and schedules to work on, and small enough for Gecode to finish.
"""

import os
import re
from pathlib import Path
from random import Random

import pytest
from support.commands import call, needs, output_of
from support.flattening import flatten

from fzncc.api import Verdict, compile_text

pytestmark = [needs("minizinc"), needs("fzn-gecode")]

MODELS = sorted(Path(__file__).with_name("models").glob("*.mzn"))
DRAWS = int(os.environ.get("FZNCC_DRAWS", "1"))
FLAGS = ["-D", "mzn_ignore_symmetry_breaking_constraints=true"]
ITERATIONS = 30_000


def with_data(model, draw):
    """A model takes its numbers from `dice`, which it may read at any positive index."""
    random = Random(f"{model.stem} {draw}")
    throws = [random.randrange(1000) for _ in range(101)]
    dice = f"function int: dice(int: i, set of int: s) = min(s) + {throws}[1 + i mod 101] mod card(s);\n"
    return dice + model.read_text()


def canonical(solution):
    return tuple(sorted(re.sub(r"\s", "", solution).split(";")))


@pytest.mark.parametrize("draw", range(DRAWS))
@pytest.mark.parametrize("model", MODELS, ids=lambda model: model.stem)
def test_the_answers_are_gecodes(model, draw):
    """A model shows only its objective, or else all of its decisions."""
    text = with_data(model, draw)
    *theirs, ending = output_of(call("fzn-gecode", "-a", "-", input=flatten(text, None, FLAGS))).split("----------\n")
    assert ending in ("==========\n", "=====UNSATISFIABLE=====\n")
    ours = []
    result = compile_text(flatten(text)).solve(None, iterations=ITERATIONS, solutions=None, on_solution=ours.append)
    expected, found = list(map(canonical, theirs)), [canonical(str(solution)) for solution in ours]
    if "solve satisfy" in text:
        assert (result.verdict, sorted(found)) == (
            Verdict.ALL_SOLUTIONS if theirs else Verdict.UNSATISFIABLE,
            sorted(expected),
        )
    else:
        assert found[-1:] == expected[-1:]
