"""One search, reporting over a link. It is the same wherever it runs."""

import traceback
from time import monotonic

from fzncc.runtime.program import Ints, Program
from fzncc.runtime.search import Search
from fzncc.runtime.settings import Settings
from fzncc.workers.protocol import Link, LostWorker, Outcome, Report

_HEARTBEAT = 0.1  # seconds between reports that bring no solution
_SHORTEST_PAUSE = 0.01  # between looks for a better solution
_PAUSE_PER_SEND = 50  # large solutions are sent less often, in proportion to the time that it takes


def work(program: Program, settings: Settings, link: Link) -> None:
    try:
        _Worker(program, settings, link).run()
    except MemoryError:
        link.send(LostWorker(settings.worker, "it ran out of memory"))
    except Exception as error:
        link.send(LostWorker(settings.worker, repr(error), traceback.format_exc()))


class _Worker:
    def __init__(self, program: Program, settings: Settings, link: Link) -> None:
        self._search = Search(program, settings)
        self._number = settings.worker
        self._link = link
        self._optimises = program.objective >= 0
        self._next_look = self._next_heartbeat = 0.0

    def run(self) -> None:
        search = self._search
        self._report([])
        exhausted = search.run(self._poll)
        self._report(search.take_solutions(), Outcome(exhausted, search.violated_time(), search.shares()))

    def _poll(self) -> bool:
        now = monotonic()
        if now >= self._next_look:
            solutions = self._search.take_solutions()
            if solutions or now >= self._next_heartbeat:
                self._report(solutions)
            if self._optimises:
                self._next_look = now + max(_SHORTEST_PAUSE, min(_PAUSE_PER_SEND * (monotonic() - now), _HEARTBEAT))
                self._adopt_best()
        return self._link.should_stop()

    def _report(self, solutions: list[Ints], outcome: Outcome | None = None) -> None:
        self._link.send(Report(self._number, self._search.status(), solutions, outcome))
        self._next_heartbeat = monotonic() + _HEARTBEAT

    def _adopt_best(self) -> None:
        best = self._link.new_best()
        if best is not None:
            own = self._search.status().objective
            if own is None or best.objective < own:
                self._search.offer(best.decisions)
