"""Workers as forked processes, which inherit the compiled program.

Even a single search runs in a process of its own. Whatever it is busy with, and even if it dies, the parent can then
keep the time limit, answer a signal and print the best solution.
"""

import ctypes
import gc
import os
import signal
import sys
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from multiprocessing.connection import Connection, Pipe, wait
from typing import NamedTuple, NoReturn

from fzncc.runtime.settings import Settings
from fzncc.workers.protocol import BestSolution, Job, LostWorker, Report
from fzncc.workers.shared_state import SharedState
from fzncc.workers.worker import work

_PR_SET_PDEATHSIG = 1  # Linux's `prctl` option: the signal that a process gets when its parent dies


class _Child(NamedTuple):
    worker: int
    pid: int


class _ForkedLink:
    def __init__(self, connection: Connection, shared: SharedState) -> None:
        self.send = connection.send
        self.should_stop = shared.is_stopped
        self.new_best = shared.new_best


class ForkedPool:
    latency = 0.0
    patience = 0.2
    waiting_for = ""

    def __init__(self, job: Job, settings: Settings, size: int) -> None:
        self.size = size
        self._shared = SharedState(job.program.decision_count if job.program else 0)
        self._children: dict[Connection, _Child] = {}
        try:
            for offset in range(size):
                self._fork(job, replace(settings, worker=settings.worker + offset, workers=max(size, settings.workers)))
        except BaseException:
            self.close()
            raise

    def receive(self, timeout: float) -> Sequence[Report | LostWorker]:
        ready = wait(list(self._children), timeout)
        return [self._read(connection) for connection in list(self._children) if connection in ready]

    def post(self, best: BestSolution) -> None:
        self._shared.post(best)

    def stop(self) -> None:
        self._shared.stop()

    def close(self) -> None:
        for child in self._children.values():
            with suppress(ProcessLookupError):
                os.kill(child.pid, signal.SIGKILL)
        for connection in list(self._children):
            self._reap(connection)

    def _fork(self, job: Job, settings: Settings) -> None:
        ours, theirs = Pipe()
        with theirs:
            parent, pid = os.getpid(), os.fork()
            if pid == 0:
                self._become_worker(job, settings, theirs, [ours, *self._children], parent)
        self._children[ours] = _Child(settings.worker, pid)

    def _become_worker(
        self, job: Job, settings: Settings, connection: Connection, inherited: list[Connection], parent: int
    ) -> NoReturn:
        try:
            for other in inherited:  # so that a report fails once the parent is gone
                other.close()
            _end_with_parent(parent)
            gc.freeze()  # a collection would copy every page of the parent's heap
            work(job, settings, _ForkedLink(connection, self._shared))
        finally:
            os._exit(0)

    def _read(self, connection: Connection) -> Report | LostWorker:
        try:
            message: Report | LostWorker = connection.recv()
        except (EOFError, OSError):
            return LostWorker(self._children[connection].worker, _cause_of_death(self._reap(connection)))
        return message

    def _reap(self, connection: Connection) -> int:
        connection.close()
        try:
            return os.waitstatus_to_exitcode(os.waitpid(self._children.pop(connection).pid, 0)[1])
        except ChildProcessError:  # the caller ignores SIGCHLD, so the system has reaped it
            return 0


def _end_with_parent(parent: int) -> None:
    """Leave the signals that reach the whole process group to the parent, and end when it does."""
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGALRM):
        signal.signal(number, signal.SIG_IGN)
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    if os.getppid() != parent:
        os._exit(0)


def _cause_of_death(exit_code: int) -> str:
    if exit_code == -signal.SIGKILL:
        return "it was killed, perhaps for lack of memory"
    return f"it ended on signal {-exit_code} ({signal.strsignal(-exit_code)})" if exit_code < 0 else "it ended early"
