"""One search, reporting over a link. It is the same wherever it runs."""

import traceback
from functools import partial
from math import inf
from time import monotonic

import numpy as np

from fzncc.linear.strategy import LinearRunner, LinearStrategy
from fzncc.runtime.program import Ints
from fzncc.runtime.search import Search
from fzncc.runtime.settings import Settings, Status
from fzncc.workers.protocol import Job, Link, LostWorker, Outcome, Report

_HEARTBEAT = 0.1  # seconds between reports that bring no solution
_SHORTEST_PAUSE = 0.01  # between looks for a better solution
_PAUSE_PER_SEND = 50  # large solutions are sent less often, in proportion to the time that it takes
_ITERATIONS_PER_STEP = 1000  # of a limit on the iterations, that one step of HiGHS uses up when it runs alone


def work(job: Job, settings: Settings, link: Link) -> None:
    try:
        _Worker(job, settings, link).run()
    except MemoryError:
        link.send(LostWorker(settings.worker, "it ran out of memory"))
    except Exception as error:
        link.send(LostWorker(settings.worker, repr(error), traceback.format_exc()))


class _Worker:
    def __init__(self, job: Job, settings: Settings, link: Link) -> None:
        self._search = job.program and Search(job.program, settings)
        self._linear = job.linear and LinearRunner(job.linear, settings, self._poll)
        self._settings = settings
        self._link = link
        self._optimises = job.program is not None and job.program.objective >= 0
        self._next_look = self._next_heartbeat = 0.0

    def run(self) -> None:
        search, linear = self._search, self._linear
        self._report([])
        guests = [partial(LinearStrategy, runner=linear)] if linear else []
        exhausted = search.run(self._poll, guests) if search else True
        if linear and linear.task.has_free_floats and not self._poll():
            self._finish_floats(linear)
        if search:
            self._report(search.take_solutions(), Outcome(exhausted, search.violated_time(), search.shares()))
        else:
            self._report([], Outcome(exhausted, np.zeros(0), []))

    def _finish_floats(self, linear: LinearRunner) -> None:
        """The local search has ended by itself, which on a grid says little about the floats."""
        if self._search and (best := self._search.best_decisions()) is not None:
            linear.hand_over(best.tolist(), is_solution=True)
        limit = self._settings.iterations
        linear.run_alone(inf if limit is None else 1 + (limit - self._status().iterations) // _ITERATIONS_PER_STEP)

    def _poll(self) -> bool:
        now, linear = monotonic(), self._linear
        has_news = linear is not None and linear.has_news
        if now >= self._next_look or has_news:
            solutions = self._search.take_solutions() if self._search else []
            if solutions or has_news or now >= self._next_heartbeat:
                self._report(solutions)
            if self._optimises:
                self._next_look = now + max(_SHORTEST_PAUSE, min(_PAUSE_PER_SEND * (monotonic() - now), _HEARTBEAT))
                self._adopt_best()
        return self._link.should_stop() or (linear is not None and linear.is_settled)

    def _status(self) -> Status:
        return self._search.status() if self._search else Status(self._linear.steps if self._linear else 0, 0, None, 0)

    def _report(self, solutions: list[Ints], outcome: Outcome | None = None) -> None:
        progress = self._linear.take_progress() if self._linear else None
        self._link.send(Report(self._settings.worker, self._status(), solutions, outcome, progress))
        self._next_heartbeat = monotonic() + _HEARTBEAT

    def _adopt_best(self) -> None:
        best = self._link.new_best()
        if best is not None and self._search:
            self._search.offer_bound(best.bound)
            own = self._search.status().objective
            if own is None or best.objective < own:
                self._search.offer(best.decisions)
