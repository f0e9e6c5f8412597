"""The task that runs on a Dask worker: it starts one search, and carries its messages to and from the mailbox.

In a thread of the Dask worker the search would hold the interpreter's lock, and would wait for the network.
"""

import pickle
from collections.abc import Sequence
from contextlib import closing

from distributed import get_worker

from fzncc import __version__
from fzncc.runtime.settings import Settings
from fzncc.workers.local import start_workers
from fzncc.workers.mailbox import PAUSE, exchange
from fzncc.workers.protocol import STOP, BestSolution, LostWorker, Report


def relay(version: str, job: bytes, settings: Settings, run: str) -> None:
    """Returns when the search has ended, or when the mailbox called `run` is closed."""
    if version != __version__:
        raise RuntimeError(f"fzncc {__version__} is installed there, and {version} here")
    host = get_worker()
    with closing(start_workers(pickle.loads(job), [settings])) as pool:
        while True:
            reports = pool.receive(PAUSE)
            reply = exchange(host.loop, host.scheduler, run, settings.worker, list(map(pickle.dumps, reports)))
            if not reply["is_open"] or _has_ended(reports):
                return
            for notice in map(pickle.loads, reply["messages"]):
                if isinstance(notice, BestSolution):
                    pool.post(notice)
                elif notice == STOP:
                    pool.stop()


def _has_ended(reports: Sequence[Report | LostWorker]) -> bool:
    return any(isinstance(report, LostWorker) or report.outcome for report in reports)
