"""Has `minizinc` turn FlatZinc solutions into the model's own output."""

import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from subprocess import PIPE
from tempfile import TemporaryDirectory

from fzncc import system
from fzncc.cat import READER_LEFT
from fzncc.errors import ResourceError
from fzncc.ir.errors import InputError
from fzncc.minizinc.command import death_by_signal, find_minizinc


@contextmanager
def formatting(output_model: bytes) -> Iterator[int]:
    """A file descriptor. FlatZinc output that is written to it reaches standard output in the model's own form."""
    with TemporaryDirectory(prefix="fzncc-") as name:
        path = Path(name) / "flat.ozn"
        path.write_bytes(output_model)
        start = partial(subprocess.Popen, **system.DETACHED)  # they print the last solution after Ctrl-C
        with (
            start([find_minizinc(), "--ozn-file", str(path)], stdin=PIPE, stdout=PIPE) as formatter,
            # MiniZinc ignores a failed write, so on a full disk the solution would be lost without a word.
            start(system.copy_command(), stdin=formatter.stdout, stderr=PIPE, errors="replace") as writer,
        ):
            assert formatter.stdin and formatter.stdout
            formatter.stdout.close()
            try:
                yield formatter.stdin.fileno()
            finally:
                formatter.stdin.close()
                cause = writer.communicate()[1].rpartition(":")[2].strip()
                if writer.returncode > 0 and writer.returncode != READER_LEFT:
                    raise ResourceError(f"cannot write the output: {cause}")
                code = formatter.wait()
                if code > 0:
                    raise InputError("MiniZinc cannot print the model's output")
                if code < 0 and writer.returncode == 0:  # if the reader has left, both end on SIGPIPE
                    raise death_by_signal(-code)
