"""Runs the installed commands as a user would."""

import os
import shutil
import subprocess
import sys
import sysconfig
from contextlib import contextmanager, suppress
from pathlib import Path
from time import sleep

import psutil
import pytest

ROOT = Path(__file__).parents[2]
EXAMPLES = ROOT / "examples"
SCRIPTS = Path(sysconfig.get_path("scripts"))
PATIENCE = 120  # seconds after which something counts as hung
SEPARATOR = "----------\n"

only_on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs the forking, signals or devices of Linux")


def needs(program):
    """CI installs every program, so there a missing one fails."""
    return pytest.mark.skipif(not shutil.which(program) and not os.environ.get("CI"), reason=f"needs {program}")


def call(*words, **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, "timeout": PATIENCE} | options
    return subprocess.run(list(map(str, words)), **options)


def fzncc(*words, **options):
    return call(SCRIPTS / "fzncc", *words, **options)


def output_of(done):
    assert done.returncode == 0, done.stderr
    return done.stdout


def solve(text, *flags, **options):
    return output_of(fzncc("run", "-", *flags, input=text, **options))


def solutions_in(output):
    return output.split(SEPARATOR)[:-1]


def statistics_in(output):
    lines = [line.removeprefix("%%%mzn-stat: ") for line in output.splitlines() if line.startswith("%%%mzn-stat: ")]
    return dict(line.split("=", 1) for line in lines)


@contextmanager
def running(*words, **options):
    """A process that does not outlive the test, nor do its children."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with psutil.Popen(list(map(str, words)), **pipes | options) as process:
        try:
            yield process
        finally:
            with suppress(psutil.NoSuchProcess):
                for each in [*process.children(recursive=True), process]:
                    each.kill()


def read_until(stream, word):
    lines = []
    for line in stream:
        lines.append(line)
        if word in line:
            return "".join(lines)
    raise AssertionError(f"the stream ended without `{word}`: {''.join(lines)}")


def wait_until(condition):
    for _ in range(PATIENCE * 20):
        if result := condition():
            return result
        sleep(0.05)
    raise AssertionError("it never happened")


def have_ended(processes):
    def is_over(process):
        try:
            return process.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    return all(map(is_over, processes))


def registered(folder):
    """An environment in which `minizinc --solver fzncc` is this installation."""
    output_of(fzncc("register", "--dir", folder))
    return os.environ | {"MZN_SOLVER_PATH": str(folder), "HOME": str(folder)}
