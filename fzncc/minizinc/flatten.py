"""Has `minizinc` flatten a model, and turn FlatZinc solutions into the model's own output."""

import os
import shutil
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from subprocess import PIPE
from tempfile import TemporaryDirectory

from fzncc.errors import ResourceError
from fzncc.ir.errors import InputError
from fzncc.minizinc.configuration import write_configuration
from fzncc.source import Source

_MISSING = (
    "a .mzn model needs MiniZinc, and no `minizinc` is on the PATH; install it with `apt-get install minizinc` "
    "or `brew install minizinc`, or from https://www.minizinc.org/downloads/"
)


def flatten(files: Sequence[str], data: Sequence[str], keep_paths: bool) -> tuple[Source, bytes]:
    """The FlatZinc and the output model."""
    model = next(file for file in files if file.endswith(".mzn"))
    for file in files:
        if not os.access(file, os.R_OK):
            Source.read(file)  # says why
    with TemporaryDirectory(prefix="fzncc-") as name:
        folder = Path(name)
        command = [_minizinc(), "--compile", "--solver", str(write_configuration(folder, sys.executable))]
        command += ["--fzn", str(folder / "flat.fzn"), "--ozn", str(folder / "flat.ozn")]
        if keep_paths:  # MiniZinc then also writes a table of them, by default beside the model
            command += ["--keep-paths", "--output-paths-to-file", str(folder / "flat.paths")]
        command += [word for each in data for word in ("-D", each)]
        # In a session of its own it does not hear Ctrl-C; `run` kills it when that interrupts us.
        done = subprocess.run(
            [*command, *files], stdin=subprocess.DEVNULL, capture_output=True, start_new_session=True, check=False
        )
        said = (done.stdout + done.stderr).decode(errors="replace").strip()
        if done.returncode < 0:
            raise ResourceError(f"MiniZinc ended on signal {-done.returncode}, perhaps for lack of memory\n{said}")
        if done.returncode:
            raise InputError(f"MiniZinc cannot flatten it:\n{said}", file=model)
        if said:
            print(said, file=sys.stderr)
        source = Source((folder / "flat.fzn").read_bytes(), model, is_flattened=True)
        return source, (folder / "flat.ozn").read_bytes()


@contextmanager
def formatting(output_model: bytes) -> Iterator[int]:
    """A descriptor. FlatZinc output that is written to it reaches standard output in the model's own form."""
    with TemporaryDirectory(prefix="fzncc-") as name:
        path = Path(name) / "flat.ozn"
        path.write_bytes(output_model)
        start = partial(subprocess.Popen, start_new_session=True)  # they print the last solution after Ctrl-C
        with (
            start([_minizinc(), "--ozn-file", str(path)], stdin=PIPE, stdout=PIPE) as formatter,
            # MiniZinc ignores a failed write, so on a full disk the solution would be lost without a word.
            start(["cat"], stdin=formatter.stdout, stderr=PIPE, errors="replace") as writer,
        ):
            assert formatter.stdin and formatter.stdout
            formatter.stdout.close()
            try:
                yield formatter.stdin.fileno()
            finally:
                formatter.stdin.close()
                cause = writer.communicate()[1].rpartition(":")[2].strip()
                if writer.returncode > 0:
                    raise ResourceError(f"cannot write the output: {cause}")
                if formatter.wait() > 0:
                    raise InputError("MiniZinc cannot print the model's output")


def _minizinc() -> str:
    path = shutil.which("minizinc")
    if path is None:
        raise ResourceError(_MISSING)
    return path
