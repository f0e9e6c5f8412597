"""Flattens a model with the oldest or the latest MiniZinc that fzncc supports.

The oldest is the `minizinc` command. The latest is the WebAssembly build in npm's package `minizinc`, or the command
that `FZNCC_LATEST_MINIZINC` names.
"""

import atexit
import json
import os
import shlex
import shutil
import subprocess
import tempfile
from functools import cache
from pathlib import Path

import pytest
from support.commands import call, needs

from fzncc.frontend import LIBRARY

OLDEST, LATEST = "2.6", "2.10"
# A decomposition that costs the width of a domain must fail its test, and not take the machine with it.
MOST_MEMORY = 2**30  # bytes
MOST_SECONDS = 20  # of processor time


class FlatteningError(AssertionError):
    """MiniZinc refused the model. The text is its message."""


def flatten(model, library=LIBRARY, flags=(), version=OLDEST, as_json=False):
    """FlatZinc for our library, or with `None` for the standard one. Only the latest version writes JSON."""
    assert version == LATEST or not as_json
    solver = {"id": "test", "name": "test", "version": "1", "executable": "true", "mznlib": str(library or "")}
    if as_json:
        solver["inputType"] = "JSON"
    words = ["-c", "--solver", "./solver.msc", "--no-output-ozn", "--fzn", "model.fzn", *flags, "model.mzn"]
    if command := _command(version):
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "solver.msc").write_text(json.dumps(solver))
            Path(folder, "model.mzn").write_text(model)
            limits = "prlimit", f"--as={MOST_MEMORY}", f"--cpu={MOST_SECONDS}"
            # The checked build preloads a sanitizer, which reserves far more addresses than the limit allows.
            done = call("env", "--unset=LD_PRELOAD", *limits, command, *words, cwd=folder)
            if done.returncode:
                raise FlatteningError(done.stderr or "it ran out of time or memory")
            return Path(folder, "model.fzn").read_text()
    files = {"model.mzn": model}
    if library:
        solver["mznlib"] = "/minizinc/library"
        files |= {f"library/{name}": text for name, text in _files_in(library).items()}
    files["solver.msc"] = json.dumps(solver)
    answer = _ask_node({"args": words, "files": files, "outputFiles": ["model.fzn"]})
    if answer["code"]:
        raise FlatteningError(answer.get("stderr", "") + answer.get("message", ""))
    return answer["outputFiles"]["model.fzn"]


def use_minizinc(version, folder, monkeypatch):
    """Make this version the `minizinc` on the PATH. The WebAssembly build can only compile."""
    if version == LATEST:
        script = Path(__file__).with_name("latest_minizinc_command.js")
        words = [_command(LATEST)] if _command(LATEST) else ["node", "--liftoff-only", str(script)]
        (folder / "bin").mkdir()
        (folder / "bin" / "minizinc").write_text(f'#!/bin/sh\nexec {shlex.join(words)} "$@"\n')
        (folder / "bin" / "minizinc").chmod(0o755)
        monkeypatch.setenv("NODE_PATH", _node_environment().get("NODE_PATH", ""))
        monkeypatch.setenv("PATH", str(folder / "bin"), prepend=os.pathsep)


def standard_file(name, version):
    """The text of a file of the standard library, or None if this version has no such file."""
    if command := _command(version):
        path = _standard_folder(command) / name
        return path.read_text() if path.exists() else None
    return _ask_node({"readStdlibFiles": [f"std/{name}"]})["files"][f"std/{name}"]


def _command(version):
    return "minizinc" if version == OLDEST else os.environ.get("FZNCC_LATEST_MINIZINC")


@cache
def _standard_folder(command):
    return Path(json.loads(call(command, "--config-dirs").stdout)["mznStdlibDir"], "std")


@cache
def _files_in(library):
    return {path.name: path.read_text() for path in Path(library).glob("*.mzn")}


@cache
def _node_environment():
    """Node looks for a globally installed package only where `NODE_PATH` says."""
    if "NODE_PATH" in os.environ or not shutil.which("npm"):
        return dict(os.environ)
    return os.environ | {"NODE_PATH": call("npm", "root", "--global").stdout.strip()}


@cache
def _node():
    """One process serves all tests. Optimising the WebAssembly would cost more time than it saves."""
    command = ["node", "--liftoff-only", Path(__file__).with_name("latest_minizinc.js")]
    process = subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, env=_node_environment()
    )
    atexit.register(process.communicate)
    return process


def _ask_node(message):
    process = _node()
    print(json.dumps(message), file=process.stdin, flush=True)
    answer = json.loads(process.stdout.readline())
    if answer.get("code", 0) < 0:  # MiniZinc crashed, and its memory cannot be trusted any more
        atexit.unregister(process.communicate)
        process.communicate()
        _node.cache_clear()
    return answer


def _has_latest():
    folders = _node_environment().get("NODE_PATH", "").split(os.pathsep)
    return bool(_command(LATEST)) or any(Path(folder, "minizinc").is_dir() for folder in folders if folder)


needs_latest = pytest.mark.skipif(
    not os.environ.get("CI") and not _has_latest(), reason="needs `npm install --global minizinc`"
)
VERSIONS = [pytest.param(OLDEST, marks=needs("minizinc")), pytest.param(LATEST, marks=needs_latest)]
"""For `pytest.mark.parametrize("version", VERSIONS)`."""
