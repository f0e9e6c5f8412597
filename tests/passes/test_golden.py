"""`golden/passes/FOLDER/PASS/` has cases on which that pass must act, and cases that it must leave alone.

A case goes through the whole pipeline, or through the rest of it if it has a line such as `passes guard-domains`.
`NAME.out.ir` is the IR just after the pass that its folder names.
"""

import re

import pytest
from support.golden import GOLDEN, acts, case_name, inputs, module_in

from fzncc.ir.module import Output
from fzncc.ir.printer import print_module
from fzncc.ir.verify import verify
from fzncc.passes.pipeline import PASSES, run_passes


def stages(module):
    """The IR as it was read and after each pass, without the lines that are the same for every case."""
    module.outputs = module.outputs or [Output(var.name, var.type, None, (var,)) for var in module.variables]
    dumps = {}

    def record(stage, module):
        verify(module)
        dumps[stage] = re.sub(
            r"^(fzncc-ir|passes|output|satisfy|preserves solutions).*\n", "", print_module(module), flags=re.M
        )

    record("frontend", module)
    run_passes(module, after=record)
    return dumps


def substance(dump):
    """A pass that only reorders the lines, or says why it did nothing, has not acted."""
    return sorted(line for line in dump.splitlines() if not line.startswith("remark"))


@pytest.mark.parametrize("path", inputs("passes"), ids=lambda path: f"{path.parent.name}/{case_name(path)}")
def test_case(path, golden):
    name, dumps = path.parent.name, stages(module_in(path))
    names = list(dumps)
    before, after = dumps[names[names.index(name) - 1]], dumps[name]
    assert (substance(before) != substance(after)) == acts(path)
    golden(path, ".out.ir", after)


def test_every_output_has_its_input():
    for output in GOLDEN.rglob("*.out.*"):
        assert any(output.parent.glob(f"{case_name(output)}.in.*")), output


def test_every_pass_says_what_it_does_and_is_in_the_manual():
    manual = (GOLDEN.parent / "docs/passes.md").read_text()
    for each in PASSES:
        assert each.summary.endswith(".")
        assert f"`{each.name}`" in manual


@pytest.mark.parametrize("name", [each.name for each in PASSES])
def test_every_pass_has_a_case_on_which_it_acts(name):
    assert any(path.parent.name == name and acts(path) for path in inputs("passes"))
