"""The task that runs on a Dask worker: it forks one search, and carries its messages to and from the scheduler.

In a thread of the Dask worker the search would hold the interpreter's lock, and would wait for the network.
"""

import pickle
from contextlib import closing
from time import monotonic

from fzncc import __version__
from fzncc.runtime.settings import Settings
from fzncc.workers.forked import ForkedPool
from fzncc.workers.protocol import BestSolution, LostWorker

STOP = "stop"
KEEP_ALIVE = "keep alive"
LEASE = 5.0  # seconds without a word, after which the coordinator counts as dead
PAUSE = 0.02  # between two looks at a queue


def relay(version: str, program: bytes, settings: Settings, up_name: str, down_name: str) -> None:
    from distributed import Queue, get_client

    if version != __version__:
        raise RuntimeError(f"fzncc {__version__} is installed there, and {version} here")
    client = get_client()
    up, down = Queue(up_name, client=client), Queue(down_name, client=client)
    with closing(ForkedPool(pickle.loads(program), settings, 1)) as pool, closing(up), closing(down):
        heard = monotonic()
        while monotonic() < heard + LEASE:
            for message in pool.receive(PAUSE):
                up.put(pickle.dumps(message))
                if isinstance(message, LostWorker) or message.outcome:
                    return
            for word in map(pickle.loads, down.get(batch=True)):
                heard = monotonic()
                if isinstance(word, BestSolution):
                    pool.post(word)
                elif word == STOP:
                    pool.stop()
