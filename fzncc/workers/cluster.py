"""Workers on a Dask cluster. Messages go through a mailbox on its scheduler, so a report outlives its sender.

A *host* is one of Dask's worker processes. It runs one of our workers on each of its threads.
"""

import logging
import pickle
import queue
from collections import Counter
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import replace
from threading import Event, Thread
from time import monotonic
from typing import Any
from uuid import uuid4

from fzncc import __version__, system
from fzncc.errors import ResourceError
from fzncc.runtime.settings import Settings
from fzncc.workers.protocol import STOP, BestSolution, Job, LostWorker, Report

try:
    import dask.config
    from distributed import Client

    from fzncc.workers.mailbox import COORDINATOR, PAUSE, Mailbox, exchange
    from fzncc.workers.relay import relay
except ModuleNotFoundError:
    raise ResourceError("a cluster needs Dask: in fzncc's source folder, run `pip install '.[cluster]'`") from None

_CONNECTING = 5  # seconds, so that a wrong address is named within the default time limit; Dask would wait 30
_ROLL_CALL = 0.5  # seconds between looks for hosts that are lost or busy
_MOST_HOSTS_NAMED = 3


class ClusterPool:
    """One thread does all the talking to Dask, so that a slow network holds up neither a time limit nor a signal."""

    latency = 0.15
    patience = 2.0

    def __init__(self, job: Job, settings: Settings, size: int | None, address: str) -> None:
        self._client = system.interruptibly(lambda: _connect(address))
        # No `SimpleQueue`: its `get` waits for ever if a signal's handler runs past the timeout.
        self._inbox: queue.Queue[Report | LostWorker] = queue.Queue()
        self._outbox: queue.Queue[BestSolution | str] = queue.Queue()
        self._is_stopping = False
        self._closing = Event()
        self._name = f"fzncc-{uuid4().hex}"  # of the mailbox, and the start of each task's key
        try:
            self._threads: dict[str, int] = self._client.nthreads()
            taken = self._threads_taken()
            self._hosts = _choose_hosts(self._threads, taken, size, address)  # one for each worker
        except BaseException:
            self._client.close()
            raise
        self.size = len(self._hosts)
        self.waiting_for = self._describe_wait(range(self.size), taken)
        self._thread = Thread(target=self._serve, args=(job, settings), daemon=True)
        self._thread.start()

    def receive(self, timeout: float) -> Sequence[Report | LostWorker]:
        try:
            first = self._inbox.get(timeout=timeout)
        except queue.Empty:
            return []
        return [first, *_drain(self._inbox)]

    def post(self, best: BestSolution) -> None:
        if not self._is_stopping:  # only the latest notice arrives, and that must stay the one to stop
            self._outbox.put(best)

    def stop(self) -> None:
        self._is_stopping = True
        self._outbox.put(STOP)

    def close(self) -> None:
        self._closing.set()
        self._thread.join(self.latency)  # if the process exits first, the scheduler sees the connection end

    def _serve(self, job: Job, settings: Settings) -> None:
        try:
            self._carry_messages(self._submit(job, settings))
        except Exception as error:
            for worker in range(self.size):
                self._inbox.put(LostWorker(worker, f"the scheduler no longer answers ({error})"))
        finally:
            with suppress(Exception):
                self._client.close()  # the mailbox closes with it, and that ends the tasks

    def _submit(self, job: Job, settings: Settings) -> dict[int, Any]:
        """Each worker's task, as a Dask future."""
        client, name = self._client, self._name
        client.register_plugin(Mailbox(name, client.id))
        payload = client.scatter(job.packed(), broadcast=True, hash=False)
        tasks = {}
        for worker, host in enumerate(self._hosts):
            arguments = __version__, payload, replace(settings, worker=worker, workers=self.size), name
            tasks[worker] = client.submit(relay, *arguments, key=f"{name}-{worker}", workers=[host])
        return tasks

    def _carry_messages(self, tasks: dict[int, Any]) -> None:
        client, next_roll_call = self._client, 0.0
        while not self._closing.wait(PAUSE):
            is_roll_call = monotonic() >= next_roll_call
            # Losses are found before the exchange and passed on after it, so that a worker's last report is not missed.
            losses = self._remove_lost(tasks) if is_roll_call else []
            latest = [pickle.dumps(notice) for notice in _drain(self._outbox)[-1:]]
            reply = exchange(client.loop, client.scheduler, self._name, COORDINATOR, latest)
            if not reply["is_open"]:
                raise ConnectionError("it has given up this run, which was silent for too long")
            for message in [*map(pickle.loads, reply["messages"]), *losses]:
                self._inbox.put(message)
            unstarted = tasks.keys() - reply["started"]
            if not unstarted:
                self.waiting_for = ""
            elif is_roll_call:
                self.waiting_for = self._describe_wait(unstarted, self._threads_taken())
            if is_roll_call:
                next_roll_call = monotonic() + _ROLL_CALL

    def _remove_lost(self, tasks: dict[int, Any]) -> list[LostWorker]:
        """Take out the tasks that have failed, or whose host is gone."""
        alive, losses = self._client.nthreads(), []
        for worker, task in list(tasks.items()):
            host = self._hosts[worker]
            if task.status == "error":
                losses.append(LostWorker(worker, f"it failed on {host}: {task.exception()}"))
            elif host not in alive or task.status == "cancelled":
                losses.append(LostWorker(worker, f"{host} has left the cluster"))
            else:
                continue
            del tasks[worker]
        return losses

    def _threads_taken(self) -> Counter[str]:
        """For each host, how many tasks of others it runs or has waiting."""
        processing = self._client.processing()
        return Counter(host for host, keys in processing.items() for key in keys if self._name not in str(key))

    def _describe_wait(self, unstarted: Collection[int], taken: Counter[str]) -> str:
        ours = Counter(self._hosts)
        hosts = [self._hosts[worker] for worker in sorted(unstarted)]
        busy = [host for host in dict.fromkeys(hosts) if taken[host] + ours[host] > self._threads[host]]
        if not busy:
            return ""
        named = ", ".join(busy[:_MOST_HOSTS_NAMED]) + (" and more" if len(busy) > _MOST_HOSTS_NAMED else "")
        return f"a free thread on the Dask cluster: other tasks keep {named} busy"


def _connect(address: str) -> Any:
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)  # what matters is reported as a loss
    users_settings = dask.config.collect()
    timeout = dask.config.get("distributed.comm.timeouts.connect", _CONNECTING, config=users_settings)
    try:
        return Client(address, timeout=timeout, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise ResourceError(f"cannot reach a Dask scheduler at {address}: {error}") from None


def _choose_hosts(threads: dict[str, int], taken: Counter[str], size: int | None, address: str) -> list[str]:
    """A host for each worker: free threads first, and spread evenly. More workers than threads would wait for ever."""
    places = [
        (taken[host] + thread >= count, thread, host) for host, count in threads.items() for thread in range(count)
    ]
    if len(places) < (size or 1):
        raise ResourceError(f"the cluster at {address} has {len(places)} threads, too few for {size or 1} workers")
    return [host for _is_busy, _thread, host in sorted(places)[:size]]


def _drain(box: queue.Queue[Any]) -> list[Any]:
    return [box.get() for _ in range(box.qsize())]
