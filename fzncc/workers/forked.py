"""Workers as forked processes, which inherit the compiled program. This is the fast way of `system.py`."""

import gc
import os
import pickle
import select
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from fzncc import system
from fzncc.runtime.settings import Settings
from fzncc.workers.pipes import read_message, write_message
from fzncc.workers.protocol import BestSolution, Job, LostWorker, Report
from fzncc.workers.shared_state import SharedState
from fzncc.workers.worker import work


class _Child(NamedTuple):
    worker: int
    process: system.Fork


class _ForkedLink:
    def __init__(self, pipe: int, shared: SharedState) -> None:
        self._pipe = pipe
        self.should_stop = shared.is_stopped
        self.new_best = shared.new_best

    def send(self, message: Report | LostWorker) -> None:
        write_message(self._pipe, pickle.dumps(message))


class ForkedPool:
    latency = 0.0
    patience = 0.2
    waiting_for = ""

    def __init__(self, job: Job, team: Sequence[Settings]) -> None:
        self.size = len(team)
        self._shared = SharedState(job.program.decision_count if job.program else 0)
        self._children: dict[int, _Child] = {}  # by the pipe on which each reports
        self._pipes = select.poll()
        try:
            for settings in team:
                self._fork(job, settings)
        except BaseException:
            self.close()
            raise

    def receive(self, timeout: float) -> Sequence[Report | LostWorker]:
        return [self._read(pipe) for pipe, _event in self._pipes.poll(1000 * timeout)]

    def post(self, best: BestSolution) -> None:
        self._shared.post(best)

    def stop(self) -> None:
        self._shared.stop()

    def close(self) -> None:
        for child in self._children.values():
            child.process.kill()
        for pipe in list(self._children):
            self._reap(pipe)

    def _fork(self, job: Job, settings: Settings) -> None:
        ours, theirs = os.pipe()
        try:
            process = system.Fork(partial(self._work, job, settings, theirs, [ours, *self._children]))
        except BaseException:
            os.close(ours)
            raise
        finally:
            os.close(theirs)
        self._children[ours] = _Child(settings.worker, process)
        self._pipes.register(ours, select.POLLIN)

    def _work(self, job: Job, settings: Settings, pipe: int, inherited: list[int]) -> None:
        for other in inherited:  # so that a report fails once the parent is gone
            os.close(other)
        gc.freeze()  # a collection would copy every page of the parent's heap
        work(job, settings, _ForkedLink(pipe, self._shared))

    def _read(self, pipe: int) -> Report | LostWorker:
        try:
            message: Report | LostWorker = pickle.loads(read_message(pipe))
        except EOFError:
            self._pipes.unregister(pipe)
            return LostWorker(self._children[pipe].worker, system.cause_of_death(self._reap(pipe)))
        return message

    def _reap(self, pipe: int) -> int:
        child = self._children.pop(pipe)
        os.close(pipe)
        return child.process.wait()
