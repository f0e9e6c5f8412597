"""The place on a Dask scheduler where a run's coordinator and its searches leave messages for each other.

Dask's own queues belong to nobody, so they stay for ever if the client that made them is killed. A mailbox is a
scheduler plugin, which hears when its client has gone and then removes itself.
"""

from __future__ import annotations

import asyncio
from collections.abc import Sequence
from time import monotonic
from typing import Any, TypedDict

from distributed import SchedulerPlugin

COORDINATOR = -1  # as a sender; a search sends its worker's number
PAUSE = 0.02  # seconds between two exchanges: short beside a time limit, and a light load for the scheduler
# Seconds of silence after which the coordinator counts as dead. A killed one is noticed at once, so this is only for a
# machine that has dropped off the network, and it must be longer than any stall of a loaded one.
LEASE = 60.0
_HANDLER = "fzncc_exchange"
_LINGER = 2.0  # seconds for which the handler outlives the last mailbox, to tell the searches that it is closed


class Reply(TypedDict):
    is_open: bool
    messages: Sequence[bytes]
    started: Sequence[int]  # the workers whose task has begun


class Mailbox(SchedulerPlugin):
    """The coordinator gets every message of the searches. A search gets only the coordinator's latest."""

    def __init__(self, name: str, client: str) -> None:
        self.name = name
        self._client = client
        self._reports: list[bytes] = []
        self._notice: list[bytes] = []  # at most one
        self._notified: set[int] = set()
        self._started: set[int] = set()
        self._heard = 0.0  # when the coordinator last spoke

    async def start(self, scheduler: Any) -> None:
        self._heard = monotonic()
        scheduler.handlers[_HANDLER] = lambda run, sender, messages: _exchange(scheduler, run, sender, messages)
        if self._client not in scheduler.clients:  # it was killed while this was on its way
            asyncio.get_running_loop().call_soon(self._remove, scheduler)

    def remove_client(self, scheduler: Any, client: str) -> None:
        if client == self._client:
            self._remove(scheduler)

    def exchange(self, scheduler: Any, sender: int, messages: Sequence[bytes]) -> Reply:
        if sender == COORDINATOR:
            self._heard = monotonic()
            if messages:
                self._notice, self._notified = [messages[-1]], set()
            reports, self._reports = self._reports, []
            return Reply(is_open=True, messages=reports, started=sorted(self._started))
        if monotonic() > self._heard + LEASE:
            self._remove(scheduler)
            return _CLOSED
        self._reports += messages
        self._started.add(sender)
        notice = [] if sender in self._notified else self._notice
        self._notified.add(sender)
        return Reply(is_open=True, messages=notice, started=[])

    def _remove(self, scheduler: Any) -> None:
        scheduler.plugins.pop(self.name, None)
        asyncio.get_running_loop().call_later(_LINGER, _remove_unused_handler, scheduler)


_CLOSED = Reply(is_open=False, messages=[], started=[])


def exchange(loop: Any, scheduler: Any, run: str, sender: int, messages: Sequence[bytes]) -> Reply:
    """Leave messages in the mailbox called `run`, and take those that wait for the sender.

    `scheduler` is a client's or a Dask worker's connection to the scheduler, and `loop` is the event loop that owns it.
    """

    async def call() -> Reply:
        reply: Reply = await scheduler.fzncc_exchange(run=run, sender=sender, messages=list(messages))
        return reply

    return asyncio.run_coroutine_threadsafe(call(), loop.asyncio_loop).result(LEASE)


def _exchange(scheduler: Any, run: str, sender: int, messages: Sequence[bytes]) -> Reply:
    mailbox = scheduler.plugins.get(run)
    return mailbox.exchange(scheduler, sender, messages) if isinstance(mailbox, Mailbox) else _CLOSED


def _remove_unused_handler(scheduler: Any) -> None:
    if not any(isinstance(plugin, Mailbox) for plugin in scheduler.plugins.values()):
        scheduler.handlers.pop(_HANDLER, None)
