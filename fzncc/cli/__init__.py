"""The commands `fzncc` and `fzn-fzncc`."""

import gc
import os
import sys
from contextlib import suppress
from enum import IntEnum
from time import monotonic, process_time
from typing import NoReturn

from fzncc import system
from fzncc.errors import InternalError, ResourceError
from fzncc.ir.errors import InputError


class Exit(IntEnum):
    DONE = 0
    BAD_INPUT = 1
    BAD_USAGE = 2  # as argparse has it
    NO_RESOURCE = 3
    INTERNAL = 4
    INTERRUPTED = 130


def main() -> NoReturn:
    _execute(for_minizinc=False)


def main_for_minizinc() -> NoReturn:
    _execute(for_minizinc=True)


def _execute(for_minizinc: bool) -> NoReturn:
    # So far the process has done nothing but compute. The system's own record of its start would not do: after an
    # `exec` it is that of the shell.
    started = monotonic() - process_time()
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # NumPy would start threads that nothing here uses
    gc.disable()  # until a search starts: nothing before makes garbage, and a large IR takes seconds to look through
    sys.set_int_max_str_digits(0)
    system.print_in_utf8()
    try:
        from fzncc.cli import commands

        command = commands.fzn_fzncc if for_minizinc else commands.fzncc
        command(sys.argv[1:], started)
        sys.exit(Exit.DONE)
    except BaseException as ending:
        _leave(ending)


def _leave(ending: BaseException) -> NoReturn:
    """End without freeing anything: the traceback holds the IR, which can take seconds to take apart."""
    code = Exit.NO_RESOURCE
    try:
        try:
            sys.stdout.flush()
        except OSError as error:
            ending = error
        code, message = _code_and_message(ending)
        if message:
            with suppress(OSError):
                print(f"fzncc: {message}", file=sys.stderr, flush=True)
    finally:
        os._exit(code)


def _code_and_message(ending: BaseException) -> tuple[Exit, str]:
    match ending:
        case SystemExit():
            return Exit(int(ending.code or 0)), ""
        case OSError() if system.is_closed_pipe(ending):
            return Exit.DONE, ""
        case KeyboardInterrupt():
            return Exit.INTERRUPTED, ""
        case InputError():
            return Exit.BAD_INPUT, str(ending)
        case ResourceError() | ImportError():
            return Exit.NO_RESOURCE, str(ending)
        case MemoryError():
            return Exit.NO_RESOURCE, "out of memory"
        case OSError():
            cause = ending.strerror or str(ending)
            return Exit.NO_RESOURCE, f"{ending.filename}: {cause}" if ending.filename else cause
        case InternalError():
            details = f"{ending}\n{ending.details}"
        case _:
            from traceback import format_exception

            details = "".join([f"{ending!r}\n", *format_exception(ending)])
    return Exit.INTERNAL, f"internal error, a fault in fzncc and not in the input: {details.rstrip()}"
