"""How a coordinator and its workers talk: reports go up, and one notice is posted for all to read."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple, Protocol

from fzncc.runtime.settings import Share, Status

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    from fzncc.runtime.program import Ints


class Outcome(NamedTuple):
    exhausted: bool  # nothing is left to find in the program
    violated_time: NDArray[np.float64]
    shares: list[Share]


class Report(NamedTuple):
    """A worker sends one as it starts, when it has found something, now and then, and as it ends."""

    worker: int
    status: Status
    solutions: Sequence[Ints] = ()  # when optimising at most one, which has the status's objective
    outcome: Outcome | None = None


class LostWorker(NamedTuple):
    """A worker that ended without a last report."""

    worker: int
    cause: str
    traceback: str = ""  # where the cause is a fault of ours


class BestSolution(NamedTuple):
    objective: int
    decisions: Ints


class Link(Protocol):
    """A worker's end."""

    def send(self, message: Report | LostWorker) -> None: ...

    def should_stop(self) -> bool: ...

    def new_best(self) -> BestSolution | None:
        """The solution that was posted last, unless this worker has seen it."""


class WorkerPool(Protocol):
    """The coordinator's end. Making one starts the workers."""

    size: int
    latency: float  # seconds that the word to stop and the answer take
    patience: float  # seconds that are worth waiting for the last reports

    def receive(self, timeout: float) -> Sequence[Report | LostWorker]:
        """What has come in, waiting at most `timeout` seconds for the first."""

    def post(self, best: BestSolution) -> None: ...

    def stop(self) -> None:
        """Ask every worker for its last report."""

    def close(self) -> None:
        """End the workers that are left."""
