"""How a coordinator and its workers talk.

Each worker runs one search, and sends reports. The coordinator posts the best solution so far for all of them to read,
and in the end asks them to stop.
"""

from __future__ import annotations

import pickle
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple, Protocol

from fzncc.runtime.settings import Share, Status

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    from fzncc.linear.strategy import LinearTask, Progress
    from fzncc.runtime.program import Ints, Program

STOP = "stop"  # what the coordinator sends through a pipe or a mailbox, besides a `BestSolution`


class Job(NamedTuple):
    """What every worker gets. It has at least one of the two."""

    program: Program | None  # for the local search
    linear: LinearTask | None

    def packed(self) -> bytes:
        """For a worker that does not share this process's memory."""
        return pickle.dumps(self._replace(linear=self.linear and self.linear.trimmed()))


class Outcome(NamedTuple):
    """What a worker adds to its last report."""

    exhausted: bool  # nothing is left to find in the program
    violated_time: NDArray[np.float64]  # for each constraint, the share of the search for which it was violated
    shares: list[Share]


class Report(NamedTuple):
    """A worker sends one as it starts, when it has found something, now and then, and as it ends."""

    worker: int
    status: Status
    solutions: Sequence[Ints] = ()  # when optimising at most one, which has the status's objective
    outcome: Outcome | None = None
    linear: Progress | None = None  # of its search with HiGHS


class LostWorker(NamedTuple):
    """A worker that ended without a last report."""

    worker: int
    cause: str
    traceback: str = ""  # where the cause is a fault of ours


class BestSolution(NamedTuple):
    objective: int  # as minimised
    decisions: Ints
    bound: int  # no solution has a lower objective, as far as any worker has proven


class Link(Protocol):
    """A worker's side of the connection."""

    def send(self, message: Report | LostWorker) -> None: ...

    def should_stop(self) -> bool: ...

    def new_best(self) -> BestSolution | None:
        """The solution that was posted last, unless this worker has seen it."""


class WorkerPool(Protocol):
    """The coordinator's side of the connections. Making one starts the workers."""

    size: int
    latency: float  # seconds from a request to stop until the answer arrives
    patience: float  # seconds that are worth waiting for the last reports
    waiting_for: str  # what keeps some workers from starting, such as a busy cluster; empty if nothing does

    def receive(self, timeout: float) -> Sequence[Report | LostWorker]:
        """What has come in, waiting at most `timeout` seconds for the first."""

    def post(self, best: BestSolution) -> None:
        """Offer a solution to every worker."""

    def stop(self) -> None:
        """Ask every worker for its last report."""

    def close(self) -> None:
        """End the workers that are left."""
