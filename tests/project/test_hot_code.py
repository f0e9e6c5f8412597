"""No interpreter between two moves: read off the C that Cython wrote at the last build."""

import re

import pytest
from support.commands import ROOT

GENERATED = sorted((ROOT / "build" / "c" / "fzncc" / "runtime").rglob("*.c"))


def functions_that_call_python(c_text):
    """A C function that cannot raise reports and drops an error. Only a call to Python, or a test for None, has one."""
    bodies = [body for body in c_text.split("\n}\n") if body.count("__PYX_ERR(") > body.count("cannot pass None")]
    return {name for body in bodies for name in re.findall(r'__Pyx_WriteUnraisable\("([\w.]+)"', body)}


@pytest.mark.skipif(not GENERATED, reason="needs an editable install")
def test_only_the_poll_calls_python():
    current = [
        path for path in GENERATED if (ROOT / path.relative_to(ROOT / "build" / "c")).with_suffix(".py").exists()
    ]
    found = {name for path in current for name in functions_that_call_python(path.read_text(encoding="utf-8"))}
    assert found == {"fzncc.runtime.portfolio.walk.Walk.poll"}
