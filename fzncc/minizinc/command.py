"""Finds the `minizinc` command, and says what it means when that dies."""

import os
import shutil
import signal

from fzncc import system
from fzncc.errors import ResourceError

_MISSING = (
    "a .mzn model needs MiniZinc, and no `minizinc` is on the PATH; install it with `apt-get install minizinc` "
    "or `brew install minizinc`, or from https://www.minizinc.org/downloads/"
)
_OUT_OF_MEMORY = ("bad_alloc", "out of memory")  # what C++ and MiniZinc say before they abort
_CRASHES = ("SIGABRT", "SIGBUS", "SIGFPE", "SIGILL", "SIGSEGV")


def find_minizinc() -> str:
    folders = [*os.get_exec_path(), *map(str, system.minizinc_ide_folders())]
    path = shutil.which("minizinc", path=os.pathsep.join(folders))
    if path is None:
        raise ResourceError(_MISSING)
    return path


def death_by_signal(number: int, said: str = "") -> ResourceError:
    """The error for a MiniZinc that ended on this signal, after it had printed `said`."""
    name = next((each.name for each in signal.Signals if each == number), f"signal {number}")
    if any(words in said.lower() for words in _OUT_OF_MEMORY):
        cause = "ran out of memory"
    elif name == "SIGKILL":
        cause = "was killed, perhaps for lack of memory"
    elif name == "SIGABRT" and "assertion" in said.lower():
        cause = "aborted on a failed assertion; if that is not one of the model's, try another version of MiniZinc"
    elif name in _CRASHES:
        cause = f"crashed ({name}); try another version of MiniZinc"
    else:
        cause = f"was ended by {name}"
    return ResourceError(f"MiniZinc {cause}\n{said}".rstrip())
