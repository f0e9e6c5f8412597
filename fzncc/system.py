"""All that depends on the operating system.

Three things have a fast way, which Linux takes, and a portable way, which any system can take:

| | Fast | Portable |
| --- | --- | --- |
| A worker | is forked, and inherits the program | is a new Python, and receives the program through a pipe |
| It ends with its parent | through `prctl` | when that pipe closes |
| An alarm | is a signal from the system's timer | comes from a thread |

`FZNCC_PORTABLE=1` makes Linux take the portable way. What depends on the C compiler is in `runtime/support/portable.h`.
"""

import errno
import os
import select
import signal
import sys
from collections.abc import Callable
from contextlib import suppress
from io import TextIOWrapper
from math import inf
from pathlib import Path
from time import monotonic
from typing import Any, TypeVar

_Result = TypeVar("_Result")

_PR_SET_PDEATHSIG = 1  # Linux's `prctl` option: the signal that a process gets when its parent dies
_ENABLE_ESCAPE_CODES = 4  # a mode of a Windows console
_LONGEST_WAIT = 3600.0  # seconds at a time, since Windows refuses a wait of months
_WAITING_STEP = 0.02  # seconds for which a wait may hold up an alarm or a signal

if sys.platform == "win32":
    STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGBREAK)
    DETACHED: dict[str, Any] = {"creationflags": 0x200}  # CREATE_NEW_PROCESS_GROUP
    COMMAND_SUFFIX = ".exe"
else:
    STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM)
    DETACHED: dict[str, Any] = {"start_new_session": True}  # options of `Popen` for a child that does not hear Ctrl-C
    COMMAND_SUFFIX = ""


def is_portable() -> bool:
    return sys.platform != "linux" or os.environ.get("FZNCC_PORTABLE", "") not in ("", "0")


# Processes


def may_fork() -> bool:
    return not is_portable() and not has_other_threads()


def has_other_threads() -> bool:
    """A forked child gets none of them, but it does get the locks that they hold, and would wait for those for ever.

    HiGHS keeps threads that Python does not see. Those of NumPy's BLAS do no harm, since it stops them for a fork.
    """
    return len(sys._current_frames()) > 1 or "highspy" in sys.modules


class Fork:
    """A copy of this process that runs `main`, and that ends when this one does. It is used like a `Popen`."""

    def __init__(self, main: Callable[[], None]) -> None:
        import ctypes

        parent, self._pid = os.getpid(), os.fork()
        if self._pid == 0:
            try:
                ignore_stop_signals()
                ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
                if os.getppid() == parent:  # or it has died already
                    main()
            finally:
                os._exit(0)

    def kill(self) -> None:
        with suppress(ProcessLookupError):
            os.kill(self._pid, signal.SIGKILL)

    def wait(self) -> int:
        try:
            return os.waitstatus_to_exitcode(os.waitpid(self._pid, 0)[1])
        except ChildProcessError:  # the caller ignores SIGCHLD, so the system has reaped it
            return 0


def ignore_stop_signals() -> None:
    """For a worker. Those that reach all processes of a run are for its parent to answer."""
    for number in STOP_SIGNALS:
        signal.signal(number, signal.SIG_IGN)


def cause_of_death(exit_code: int) -> str:
    if exit_code >= 0:
        return f"it ended with code {exit_code}" if exit_code else "it ended early"
    if exit_code == -signal.SIGKILL:
        return "it was killed, perhaps for lack of memory"
    return f"it ended on signal {-exit_code} ({signal.strsignal(-exit_code)})"


# Alarms


def alarm(ring: Callable[[], None], is_for_display: bool = False) -> Callable[[float, float], None]:
    """Gives `set_alarm(delay, interval)`. The main thread then runs `ring` as it would a signal's handler.

    Both are in seconds. As with `setitimer`, a delay of 0 cancels the alarm, and an interval of 0 rings only once.
    """
    if is_portable():
        return _ThreadAlarm(ring).set
    # A process has one timer for real time. That is left to the time limit, so a display counts processor time.
    number, timer = (
        (signal.SIGVTALRM, signal.ITIMER_VIRTUAL) if is_for_display else (signal.SIGALRM, signal.ITIMER_REAL)
    )
    signal.signal(number, lambda *_: ring())

    def set_alarm(delay: float, interval: float) -> None:
        signal.setitimer(timer, delay, interval)

    return set_alarm


class _ThreadAlarm:
    """It reaches the main thread by pretending that a signal came: SIGABRT, which every system has and few send."""

    _rung: list[Callable[[], None]] = []  # of all alarms, until the main thread runs them

    def __init__(self, ring: Callable[[], None]) -> None:
        from queue import SimpleQueue
        from threading import Thread

        self._ring = ring
        self._settings: SimpleQueue[tuple[float, float]] = SimpleQueue()  # the one queue that a handler may put on
        signal.signal(signal.SIGABRT, self._run_rung)
        Thread(target=self._keep_time, daemon=True).start()

    def set(self, delay: float, interval: float) -> None:
        self._settings.put((monotonic() + (delay or inf), interval or inf))

    def _keep_time(self) -> None:
        from _thread import interrupt_main
        from queue import Empty

        due = interval = inf
        while True:
            with suppress(Empty):
                due, interval = self._settings.get(timeout=min(max(due - monotonic(), 0), _LONGEST_WAIT))
            if monotonic() >= due and self._settings.empty():
                due = monotonic() + interval
                self._rung.append(self._ring)
                interrupt_main(signal.SIGABRT)

    def _run_rung(self, *_: object) -> None:
        while self._rung:
            self._rung.pop(0)()


def interruptibly(wait: Callable[[], _Result]) -> _Result:
    """Call something that may block for long. Only a real signal breaks into that, so portably a thread calls it."""
    if not is_portable():
        return wait()
    from threading import Thread

    results: list[_Result] = []
    errors: list[BaseException] = []

    def call() -> None:
        try:
            results.append(wait())
        except BaseException as error:
            errors.append(error)

    thread = Thread(target=call, daemon=True)
    thread.start()
    while not results and not errors:
        thread.join(_WAITING_STEP)
    if errors:
        raise errors[0]
    return results[0]


# Standard streams


def print_in_utf8() -> None:
    """Windows would write to a file in its code page, and a dump could not be read back."""
    if sys.platform == "win32" and isinstance(sys.stdout, TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", newline="\n")


def can_redraw(descriptor: int) -> bool:
    """Whether it is a terminal that follows escape codes. A Windows console must be told to."""
    if not os.isatty(descriptor) or os.environ.get("TERM") == "dumb":
        return False
    if sys.platform == "win32":
        import msvcrt
        from ctypes import byref, c_ulong, c_void_p, windll

        console, mode, kernel = c_void_p(msvcrt.get_osfhandle(descriptor)), c_ulong(), windll.kernel32
        is_console = kernel.GetConsoleMode(console, byref(mode))
        return bool(is_console and kernel.SetConsoleMode(console, mode.value | _ENABLE_ESCAPE_CODES))
    return True


def has_reader_left(descriptor: int) -> bool:
    """Of a pipe. Only Linux says so reliably without a write; elsewhere the next write finds out."""
    if sys.platform != "linux":
        return False
    hang_up = select.poll()
    hang_up.register(descriptor, 0)
    return any(events & (select.POLLERR | select.POLLHUP) for _, events in hang_up.poll(0))


def is_closed_pipe(error: OSError) -> bool:
    """Windows calls a write to one an invalid argument."""
    return isinstance(error, BrokenPipeError) or (sys.platform == "win32" and error.errno == errno.EINVAL)


def copy_command() -> list[str]:
    """Copies its input to its output. It ends with 1 and the cause if it cannot, and otherwise if nobody reads."""
    from shutil import which

    cat = None if is_portable() else which("cat")
    return [cat] if cat else [sys.executable, "-I", "-S", str(Path(__file__).with_name("cat.py"))]


# MiniZinc


def solver_folder() -> Path:
    """Where MiniZinc looks for a user's solvers, by `user_config_dir` in its `lib/file_utils.cpp`."""
    if sys.platform == "win32":
        return Path(os.environ.get("APPDATA") or Path.home() / "AppData" / "Roaming", "MiniZinc", "solvers")
    return Path.home() / ".minizinc" / "solvers"


def minizinc_ide_folders() -> list[Path]:
    """Where the IDE's installer puts `minizinc`, which it leaves off the PATH."""
    if sys.platform == "win32":
        roots = [("ProgramFiles", "MiniZinc"), ("LOCALAPPDATA", "Programs/MiniZinc")]
        return [Path(os.environ[root], folder) for root, folder in roots if root in os.environ]
    if sys.platform == "darwin":
        bundles = [Path(root, "Applications/MiniZincIDE.app/Contents/Resources") for root in ("/", Path.home())]
        return [*bundles, *(bundle / "bin" for bundle in bundles)]
    return []
