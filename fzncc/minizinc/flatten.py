"""Has `minizinc` flatten a model for fzncc's library."""

import json
import os
import subprocess
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from subprocess import DEVNULL, PIPE
from tempfile import TemporaryDirectory

from fzncc import system
from fzncc.ir.errors import InputError
from fzncc.minizinc.command import death_by_signal, find_minizinc
from fzncc.minizinc.configuration import write_configuration
from fzncc.source import Source

_WAITING_STEP = 0.1  # seconds between calls of `while_waiting`: often enough for a clock on the screen


def flatten(
    files: Sequence[str], data: Sequence[str], keep_paths: bool, model_outputs: bool, while_waiting: Callable[[], None]
) -> Source:
    """`read_input` describes the arguments."""
    model = next(file for file in files if file.endswith(".mzn"))
    for file in files:
        if not os.access(file, os.R_OK):
            Source.read(file)  # raises an error that says why
    with TemporaryDirectory(prefix="fzncc-") as name:
        folder = Path(name)
        flatzinc, output_model = folder / "flat.fzn", folder / "flat.ozn"
        command = [find_minizinc(), "--solver", str(write_configuration(folder, sys.executable))]
        command += [word for each in data for word in ("-D", each)] + list(files)
        flags = ["--compile", "--fzn", str(flatzinc), "--ozn", str(output_model)]
        if keep_paths:  # MiniZinc then also writes a table of them, by default beside the model
            flags += ["--keep-paths", "--output-paths-to-file", str(folder / "flat.paths")]
        done = _run(command + flags, model, while_waiting)
        if warnings := (done.stdout + done.stderr).strip():
            print(warnings, file=sys.stderr)
        variables = None
        if model_outputs:
            interface = _run([*command, "--model-interface-only"], model, while_waiting).stdout
            variables = frozenset(json.loads(interface)["output"])
        return Source(
            flatzinc.read_bytes(),
            model,
            is_flattened=True,
            output_model=output_model.read_bytes(),
            model_variables=variables,
        )


def _run(command: list[str], model: str, while_waiting: Callable[[], None]) -> subprocess.CompletedProcess[str]:
    """MiniZinc does not hear Ctrl-C. It is killed here when that interrupts us."""
    with subprocess.Popen(
        command, stdin=DEVNULL, stdout=PIPE, stderr=PIPE, encoding="utf-8", errors="replace", **system.DETACHED
    ) as process:
        try:
            output, errors = _output_of(process, while_waiting)
        except BaseException:
            process.kill()
            raise
    said = (output + errors).strip()
    if process.returncode < 0:
        raise death_by_signal(-process.returncode, said)
    if process.returncode:
        raise InputError(f"MiniZinc cannot flatten it:\n{said}", file=model)
    return subprocess.CompletedProcess(command, 0, output, errors)


def _output_of(process: subprocess.Popen[str], while_waiting: Callable[[], None]) -> tuple[str, str]:
    while True:
        with suppress(subprocess.TimeoutExpired):
            return process.communicate(timeout=_WAITING_STEP)
        while_waiting()
