"""Each file in `golden/passes/inputs` has cases on which its pass must act, and cases that it must leave alone."""

import re
from pathlib import Path

import pytest

from fzncc.ir.module import Output
from fzncc.ir.parser import parse_module
from fzncc.ir.printer import print_module
from fzncc.ir.verify import verify
from fzncc.passes.pipeline import PASSES, run_passes

INPUTS = sorted((Path(__file__).parents[2] / "golden/passes/inputs").glob("*.ir"))


def stages(text):
    """The IR as it was read and after each pass, without the lines that are the same for every case."""
    goal = "" if re.search("^m..imize", text, re.M) else "satisfy\n"
    module = parse_module(f"fzncc-ir 1\n{text}\n{goal}")
    module.outputs = [Output(var.name, var.type, None, (var,)) for var in module.variables]
    dumps = {}

    def record(stage, module):
        verify(module)
        dumps[stage] = re.sub(
            r"^(fzncc-ir|passes|output|satisfy|preserves solutions).*\n", "", print_module(module), flags=re.M
        )

    record("frontend", module)
    run_passes(module, after=record)
    return dumps


@pytest.mark.parametrize("path", INPUTS, ids=lambda path: path.stem)
def test_pass(path, golden):
    results = []
    for verdict, title, text in re.findall(r"^# (acts|leaves): (.*)\n((?:.+\n)+)", path.read_text(), re.M):
        dumps = stages(text)
        names = list(dumps)
        before, after = dumps[names[names.index(path.stem) - 1]], dumps[path.stem]
        assert (sorted(before.splitlines()) != sorted(after.splitlines())) == (verdict == "acts"), title
        results.append(f"# {verdict}: {title}\n{after}")
    assert "\n".join(results) == golden


def test_every_pass_says_what_it_does_and_is_in_the_manual():
    manual = (Path(__file__).parents[2] / "docs/passes.md").read_text()
    for each in PASSES:
        assert each.summary.endswith(".")
        assert f"`{each.name}`" in manual
