"""Fixtures for all tests."""

import re
import sys
from pathlib import Path

import pytest
from support.golden import case_name

from fzncc import system


def pytest_sessionstart():
    """Python prefers a compiled module to its source, so an edit that was not built would go untested."""
    root = Path(__file__).parents[1]
    for folder in ("backend", "frontend", "ir", "passes", "runtime"):
        for compiled in (root / folder).rglob("*.so"):
            source = compiled.with_name(compiled.name.partition(".")[0] + ".py")
            if not source.exists():
                raise pytest.UsageError(f"{compiled} has no source any more: delete it")
            if source.stat().st_mtime > compiled.stat().st_mtime + 1:  # setuptools rounds a copy's time down
                raise pytest.UsageError(f"{source} has changed: run `python setup.py build_ext --inplace`")


def pytest_collection_modifyitems(items):
    """The sweep takes a third of the time. Started last, it would leave all other workers idle."""
    items.sort(key=lambda item: item.path.name != "test_sweep.py")


def pytest_addoption(parser):
    parser.addoption("--update-golden", action="store_true", help="rewrite the expected outputs under golden/")


@pytest.fixture(autouse=True)
def forking_allowed(monkeypatch):
    """xdist's thread only waits on a pipe. If it counted, each `solve` in a test would start a new Python."""
    monkeypatch.setattr(system, "has_other_threads", lambda: False)


@pytest.fixture(params=["fast", "portable"] if sys.platform == "linux" else ["portable"])
def both_ways(request, monkeypatch):
    """Runs a test with forked workers and the system's timer, and again with spawned workers and a timer thread."""
    monkeypatch.setenv("FZNCC_PORTABLE", "1" if request.param == "portable" else "0")
    return request.param


@pytest.fixture
def golden(request):
    """`golden(path, ".out.ir", text)` compares the text with `NAME.out.ir`, which is beside the input at `path`."""

    def compare(path, ending, text):
        expected = path.with_name(case_name(path) + ending)
        text = re.sub(r"^fzncc-ir \d+\n", "", text, flags=re.M)  # or a new format would change every file
        if request.config.getoption("--update-golden"):
            expected.write_text(text)
        assert text == expected.read_text()

    return compare
