"""Workers on a Dask cluster. Messages go through queues on its scheduler, so a report outlives its sender."""

import logging
import pickle
import queue
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import zip_longest
from threading import Event, Thread
from time import monotonic
from typing import Any
from uuid import uuid4

from fzncc import __version__
from fzncc.errors import ResourceError
from fzncc.runtime.program import Program
from fzncc.runtime.settings import Settings
from fzncc.workers.protocol import BestSolution, LostWorker, Report
from fzncc.workers.relay import KEEP_ALIVE, LEASE, PAUSE, STOP, relay

_CONNECTING = 5  # seconds


class ClusterPool:
    """One thread does all the talking to Dask, so that a slow network holds up neither a time limit nor a signal."""

    latency = 0.15
    patience = 2.0

    def __init__(self, program: Program, settings: Settings, size: int | None, address: str) -> None:
        self._client = _connect(address)
        self._inbox: queue.SimpleQueue[Report | LostWorker] = queue.SimpleQueue()
        self._outbox: queue.SimpleQueue[BestSolution | str] = queue.SimpleQueue()
        self._closing = Event()
        try:
            self._hosts = _hosts(self._client.nthreads(), size, address)
        except BaseException:
            self._client.close()
            raise
        self.size = len(self._hosts)
        self._thread = Thread(target=self._serve, args=(program, settings), daemon=True)
        self._thread.start()

    def receive(self, timeout: float) -> Sequence[Report | LostWorker]:
        try:
            first = self._inbox.get(timeout=timeout)
        except queue.Empty:
            return []
        return [first, *_drain(self._inbox)]

    def post(self, best: BestSolution) -> None:
        self._outbox.put(best)

    def stop(self) -> None:
        self._outbox.put(STOP)

    def close(self) -> None:
        self._closing.set()
        self._thread.join(self.latency)  # a relay that misses the word ends when its lease does

    def _serve(self, program: Program, settings: Settings) -> None:
        try:
            self._converse(program, settings)
        except Exception as error:
            for worker in range(self.size):
                self._inbox.put(LostWorker(worker, f"the scheduler no longer answers ({error})"))
        finally:
            with suppress(Exception):
                self._client.close()

    def _converse(self, program: Program, settings: Settings) -> None:
        from distributed import Queue

        client, run = self._client, f"fzncc-{uuid4().hex}"
        up, *downs = [Queue(f"{run}-{name}", client=client) for name in ["up", *range(self.size)]]
        payload = client.scatter(pickle.dumps(program), broadcast=True, hash=False)
        tasks = {
            worker: client.submit(
                relay, __version__, payload, replace(settings, worker=worker), up.name, down.name, workers=[host]
            )
            for worker, (host, down) in enumerate(zip(self._hosts, downs, strict=True))
        }
        next_roll_call = 0.0
        while not self._closing.wait(PAUSE):
            words, losses = _drain(self._outbox), []
            if monotonic() >= next_roll_call:
                next_roll_call = monotonic() + LEASE / 10
                words.insert(0, KEEP_ALIVE)
                losses = self._roll_call(tasks)
            # Reports come before losses, so that what a lost worker sent is not missed.
            for message in [*map(pickle.loads, up.get(batch=True)), *losses]:
                self._inbox.put(message)
            if words:
                _tell([downs[worker] for worker in tasks], STOP if STOP in words else words[-1])
        _tell([downs[worker] for worker in tasks], STOP)
        for each in (up, *downs):
            each.close()

    def _roll_call(self, tasks: dict[int, Any]) -> list[LostWorker]:
        """Take out the tasks that have failed, or whose Dask worker is gone."""
        alive, losses = self._client.nthreads(), []
        for worker, task in list(tasks.items()):
            if task.status == "error":
                losses.append(LostWorker(worker, f"it failed on {self._hosts[worker]}: {task.exception()}"))
            elif self._hosts[worker] not in alive or task.status == "cancelled":
                losses.append(LostWorker(worker, f"{self._hosts[worker]} has left the cluster"))
            else:
                continue
            del tasks[worker]
        return losses


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise ResourceError("a cluster needs Dask: in fzncc's source folder, run `pip install '.[cluster]'`") from None
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)  # what matters is reported as a loss
    try:
        return Client(address, timeout=_CONNECTING, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise ResourceError(f"cannot reach a Dask scheduler at {address}: {error}") from None


def _hosts(threads: dict[str, int], size: int | None, address: str) -> list[str]:
    """A Dask worker for each of ours, evenly, and no more than it has threads: a task would wait for ever."""
    rounds = zip_longest(*[[host] * count for host, count in sorted(threads.items())])
    hosts = [host for row in rounds for host in row if host is not None]
    if len(hosts) < (size or 1):
        raise ResourceError(f"the cluster at {address} has {len(hosts)} threads, too few for {size or 1} workers")
    return hosts[:size]


def _tell(downs: Sequence[Any], word: BestSolution | str) -> None:
    for down in downs:
        down.put(pickle.dumps(word))


def _drain(box: queue.SimpleQueue[Any]) -> list[Any]:
    return [box.get() for _ in range(box.qsize())]
