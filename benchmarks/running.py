"""Runs `minizinc` and the solvers, and reads what they print."""

import json
import os
import re
import subprocess
import sys
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from hashlib import sha256
from pathlib import Path
from tempfile import TemporaryFile
from time import monotonic
from typing import NamedTuple, NoReturn

ROOT = Path(__file__).parent
MODELS = ROOT / "models"
CACHE = ROOT.parent / "build" / "benchmarks"

_STATISTIC = re.compile(r"^%%%mzn-stat: (\w+)=(-?[\d.]+(?:e[-+]?\d+)?)$", re.MULTILINE)


class Failure(Exception):
    """A command is missing, or ended with an error."""


class Run(NamedTuple):
    output: str
    seconds: float
    cpu_seconds: float
    megabytes: float  # at its peak

    @property
    def statistics(self) -> dict[str, float]:
        return {name: float(value) for name, value in _STATISTIC.findall(self.output)}

    @property
    def probe_rate(self) -> float:
        """Probes a second of search, less the time that other programs took."""
        figures, share = self.statistics, min(1, self.cpu_seconds / self.seconds)
        return figures["probes"] / max(1e-6, share * figures["solveTime"])


class Flat(NamedTuple):
    path: Path
    seconds: float  # that MiniZinc took

    @property
    def megabytes(self) -> float:
        return self.path.stat().st_size / 1e6


def run(*command: object) -> Run:
    words = list(map(str, command))
    with TemporaryFile("w+") as output, TemporaryFile("w+") as errors:
        began = monotonic()
        try:
            process = subprocess.Popen(words, stdin=subprocess.DEVNULL, stdout=output, stderr=errors)
        except FileNotFoundError:
            raise Failure(f"`{words[0]}` is not on the PATH") from None
        _, status, usage = os.wait4(process.pid, 0)
        seconds, process.returncode = monotonic() - began, os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if process.returncode:
            raise Failure(f"`{' '.join(words)}` ended with {process.returncode}: {errors.read()[-500:].strip()}")
        return Run(output.read(), seconds, usage.ru_utime + usage.ru_stime, peak_megabytes(usage.ru_maxrss))


def peak_megabytes(maxrss: int) -> float:
    return maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def solve(flat: Flat, seconds: float, *flags: object) -> Run:
    return run("fzncc", "run", "-s", "-t", round(1000 * seconds), *flags, flat.path)


def start_up(flat: Flat, command: str = "fzncc") -> Run:
    return run(command, "run", "-s", "--iterations", 1, flat.path)


def flatten(files: Sequence[Path], data: str = "", for_gecode: bool = False, command: str = "fzncc") -> Flat:
    """The result is kept, with its time, until a file or the solver library changes."""
    key = _digest([data.encode(), *(file.read_bytes() for file in files), b"" if for_gecode else _library(command)])
    path, timing = CACHE / f"{files[0].stem}-{key}.fzn", CACHE / f"{files[0].stem}-{key}.seconds"
    if not timing.exists():
        CACHE.mkdir(parents=True, exist_ok=True)
        path.with_suffix(".dzn").write_text(data)
        solver = ["gecode", "-G", "std"] if for_gecode else [_configuration(command)]
        done = run("minizinc", "-c", "--solver", *solver, *files, path.with_suffix(".dzn"), "--fzn", path, "-O-")
        timing.write_text(str(done.seconds))
    return Flat(path, float(timing.read_text()))


@cache
def _configuration(command: str) -> Path:
    """The file that tells MiniZinc about an installation."""
    folder = CACHE / _digest([command.encode()])
    run(command, "register", "--dir", folder)
    return folder / "fzncc.msc"


@cache
def _library(command: str) -> bytes:
    files = sorted(Path(json.loads(_configuration(command).read_text())["mznlib"]).rglob("*.mzn"))
    return _digest(file.read_bytes() for file in files).encode()


def _digest(parts: Iterable[bytes]) -> str:
    return sha256(b"\0".join(parts)).hexdigest()[:12]


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """In Markdown, row by row as they come."""
    print("| " + " | ".join(header) + " |\n|" + " --- |" * len(header))
    for row in rows:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
    print()


def exit_after(main: Callable[[], int | None]) -> NoReturn:
    """Run a benchmark's `main`. A missing command or package gives a message, and no traceback."""
    try:
        sys.exit(main())
    except (Failure, ImportError) as failure:
        print(failure, file=sys.stderr)
        sys.exit(2)
