"""The main program of a spawned worker.

Its standard input brings the job, the settings, and then notices. When that closes, the parent is gone, and it ends.
Its reports leave on standard output.
"""

import gc
import os
import pickle
from threading import Thread
from typing import NoReturn

from fzncc import system
from fzncc.workers.pipes import read_message, write_message
from fzncc.workers.protocol import BestSolution, LostWorker, Report
from fzncc.workers.worker import work


class _PipeLink:
    def __init__(self, notices: int, reports: int) -> None:
        self._notices, self._reports = notices, reports
        self._is_stopped = False
        self._posted: BestSolution | None = None
        self._seen: BestSolution | None = None
        Thread(target=self._listen, daemon=True).start()

    def send(self, message: Report | LostWorker) -> None:
        write_message(self._reports, pickle.dumps(message))

    def should_stop(self) -> bool:
        return self._is_stopped

    def new_best(self) -> BestSolution | None:
        seen, self._seen = self._seen, self._posted
        return None if self._seen is seen else self._seen

    def _listen(self) -> NoReturn:
        try:
            while True:
                notice = pickle.loads(read_message(self._notices))
                if isinstance(notice, BestSolution):
                    self._posted = notice
                else:
                    self._is_stopped = True
        finally:
            os._exit(0)


def main() -> NoReturn:
    try:
        system.ignore_stop_signals()
        notices, reports = _take_standard_streams()
        packed, settings = read_message(notices), pickle.loads(read_message(notices))
        link = _PipeLink(notices, reports)
        gc.disable()  # nothing here is garbage, and there may be millions of objects to look through
        try:
            job = pickle.loads(packed)
        except Exception as error:
            link.send(LostWorker(settings.worker, f"it could not load the program: {error!r}"))
        else:
            del packed
            gc.freeze()
            gc.enable()
            work(job, settings, link)
    finally:
        os._exit(0)


def _take_standard_streams() -> tuple[int, int]:
    """Move the pipes to descriptors of their own.

    Nothing that a library prints can then get among the reports. And Windows hangs if it loads a library while a thread
    reads standard input.
    """
    pipes = os.dup(0), os.dup(1)
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)
    return pipes
