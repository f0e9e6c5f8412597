"""Starts workers on this machine, in the fastest way that is safe.

Even a single search runs in a process of its own. Whatever it is busy with, and even if it dies, the parent can then
keep the time limit, answer a signal and print the best solution.
"""

from collections.abc import Sequence

from fzncc import system
from fzncc.runtime.settings import Settings
from fzncc.workers.protocol import Job, WorkerPool


def start_workers(job: Job, team: Sequence[Settings]) -> WorkerPool:
    """One for each of the settings."""
    if system.may_fork():
        from fzncc.workers.forked import ForkedPool

        return ForkedPool(job, team)
    from fzncc.workers.spawned import SpawnedPool

    return SpawnedPool(job, team)
