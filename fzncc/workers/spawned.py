"""Workers as new Python processes, which receive the program through a pipe. This is the portable way of `system.py`.

`multiprocessing` would import the user's script again in each, and refuses to run in a Dask worker.
`spawned_worker.py` is the other end of the pipes.
"""

import os
import pickle
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from queue import Empty, Full, Queue, SimpleQueue
from threading import Thread

from fzncc import system
from fzncc.errors import ResourceError
from fzncc.runtime.settings import Settings
from fzncc.workers.pipes import read_message, write_message
from fzncc.workers.protocol import STOP, BestSolution, Job, LostWorker, Report

# The worker imports from where this process does, which it gets as its arguments.
_START = "import sys; sys.path[:] = sys.argv[1:]; from fzncc.workers.spawned_worker import main; main()"
_WAITING_REPORTS = 4  # for each worker; one that finds solutions faster than they are checked then has to wait
_WAITING_STEP = 0.02  # seconds between a waiting thread's looks at whether the run is over
_THREAD_PATIENCE = 1.0  # seconds for a thread to notice that its worker is dead


class SpawnedPool:
    latency = 0.01
    patience = 0.2
    waiting_for = ""

    def __init__(self, job: Job, team: Sequence[Settings]) -> None:
        self.size = len(team)
        # No `SimpleQueue`: its `get` waits for ever if a signal's handler runs past the timeout.
        self._inbox: Queue[Report | LostWorker] = Queue(_WAITING_REPORTS * self.size)
        self._children: list[_Child] = []
        self._is_stopping = False
        try:
            for settings in team:
                self._children.append(_Child(settings, self._inbox))
            packed = job.packed()  # while the workers import
            for child in self._children:
                child.start(packed)
        except BaseException:
            self.close()
            raise

    def receive(self, timeout: float) -> Sequence[Report | LostWorker]:
        try:
            first = self._inbox.get(timeout=timeout)
        except Empty:
            return []
        return [first, *(self._inbox.get() for _ in range(self._inbox.qsize()))]

    def post(self, best: BestSolution) -> None:
        if not self._is_stopping:  # only the latest notice is sent, and that must stay the one to stop
            self._tell_all(best)

    def stop(self) -> None:
        self._is_stopping = True
        self._tell_all(STOP)

    def close(self) -> None:
        for child in self._children:
            child.kill()
        while self._children:
            self._children.pop().reap()

    def _tell_all(self, notice: BestSolution | str) -> None:
        for child in self._children:
            child.outbox.put(notice)


class _Child:
    """A worker's process, with a thread for each of its two pipes, so that the coordinator never waits for it."""

    def __init__(self, settings: Settings, inbox: Queue[Report | LostWorker]) -> None:
        self.outbox: SimpleQueue[BestSolution | str] = SimpleQueue()
        self._settings, self._inbox = settings, inbox
        self._threads: list[Thread] = []
        self._is_killed = False
        self._process = _new_python()
        assert self._process.stdin and self._process.stdout
        self._notices, self._reports = self._process.stdin, self._process.stdout

    def start(self, job: bytes) -> None:
        for thread in (Thread(target=self._send, args=[job], daemon=True), Thread(target=self._listen, daemon=True)):
            thread.start()
            self._threads.append(thread)

    def kill(self) -> None:
        self._is_killed = True
        self._process.kill()
        self.outbox.put(STOP)  # which ends the thread that sends

    def reap(self) -> None:
        self._process.wait()
        for thread in self._threads:
            thread.join(_THREAD_PATIENCE)
        self._notices.close()
        self._reports.close()

    def _send(self, job: bytes) -> None:
        pipe = self._notices.fileno()
        with suppress(OSError):  # the worker has died, which `_listen` reports
            write_message(pipe, job)
            write_message(pipe, pickle.dumps(self._settings))
            notice = None
            while notice is not STOP:
                notice = self.outbox.get()
                if self.outbox.empty():  # or there is a newer one
                    write_message(pipe, pickle.dumps(notice))

    def _listen(self) -> None:
        try:
            while True:
                self._deliver(pickle.loads(read_message(self._reports.fileno())))
        except (EOFError, OSError):
            self._deliver(LostWorker(self._settings.worker, system.cause_of_death(self._process.wait())))

    def _deliver(self, message: Report | LostWorker) -> None:
        while not self._is_killed:
            with suppress(Full):
                return self._inbox.put(message, timeout=_WAITING_STEP)


def _new_python() -> subprocess.Popen[bytes]:
    installed_in = Path(system.__file__).parents[1]  # `sys.path` may have named it relative to another folder
    command = [sys.executable, "-c", _START, *map(str, sys.path), str(installed_in)]
    environment = {"OPENBLAS_NUM_THREADS": "1"} | os.environ  # NumPy would start threads that nothing here uses
    try:
        return subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment, **system.DETACHED
        )
    except OSError as error:
        raise ResourceError(f"cannot start a worker with `{sys.executable}`: {error.strerror}") from None
