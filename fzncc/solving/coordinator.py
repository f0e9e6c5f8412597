"""Runs the workers on a compiled problem: shares their best solution, has it checked, and decides when to stop."""

from __future__ import annotations

from time import monotonic
from typing import TYPE_CHECKING

from fzncc.compiler import Compiled
from fzncc.errors import InternalError, ResourceError
from fzncc.ir.module import Goal
from fzncc.runtime.settings import Status
from fzncc.solution import Solution
from fzncc.solving.checked_solutions import CheckedSolutions
from fzncc.solving.deadline import Deadline
from fzncc.solving.request import Request, settings_for
from fzncc.verdict import Verdict, verdict_of
from fzncc.workers.protocol import BestSolution, LostWorker, Outcome, Report, WorkerPool

if TYPE_CHECKING:
    from fzncc.runtime.program import Program

_TICK = 0.02  # seconds between looks at the deadline
_SHORT_WAIT = 0.5  # seconds; workers that start within this time are not reported as waiting
# Seconds that the last check may overrun. If it begins in time and then takes longer than any before, being late beats
# losing the best solution.
_LAST_CHECK_OVERRUN = 0.7


class Listener:
    """Hears of a search as it goes."""

    def found(self, solution: Solution) -> None:
        """A checked solution, new or better than the last."""

    def tick(self, coordinator: Coordinator) -> None:
        """Called many times a second."""

    def waiting(self, message: str) -> None:
        """Some workers cannot start yet. The message says what they wait for."""

    def lost(self, loss: LostWorker) -> None:
        """A worker has died, and others go on."""


class Coordinator:
    """What it holds is valid at every moment, so a caller may break into `run` and still report. Close it after."""

    def __init__(self, compiled: Compiled, request: Request, deadline: Deadline, listener: Listener) -> None:
        self.compiled = compiled
        self.started = monotonic()
        self.solutions = CheckedSolutions(compiled, listener.found, self.started)
        self.statuses: dict[int, Status] = {}  # the newest of each worker
        self.outcomes: dict[int, Outcome] = {}
        self.first_move: float | None = None
        self.exhausted = False  # nothing is left to find, and all that was found is checked
        self.best: BestSolution | None = None  # as reported, and perhaps not checked yet
        self._best_is_checked = True
        self._has_skipped = False  # an enumeration that skips a solution is not complete
        self._losses: dict[int, LostWorker] = {}
        self._request = request
        self._settings = settings_for(compiled, request)
        self._deadline = deadline
        self._listener = listener
        self._pool: WorkerPool | None = None
        self._has_reported_wait = False

    @property
    def verdict(self) -> Verdict:
        found, enumerated = self.solutions.last is not None, self._settings.all_solutions
        return verdict_of(self.compiled.module, found=found, exhausted=self.exhausted, enumerated=enumerated)

    @property
    def objective(self) -> int | None:
        """The best that a worker has reported, with the model's sign."""
        sign = -1 if self.compiled.module.goal is Goal.MAXIMIZE else 1
        return None if self.best is None else sign * self.best.objective

    @property
    def violation(self) -> int | None:
        """The least among the workers' present states."""
        return min((status.violation for status in self.statuses.values()), default=None)

    @property
    def waiting_for(self) -> str:
        """What keeps some workers from starting; empty if nothing does."""
        return self._pool.waiting_for if self._pool else ""

    @property
    def has_begun(self) -> bool:
        """Whether any search got as far as its first report, or none was needed."""
        return bool(self.statuses) or self.exhausted

    def run(self) -> None:
        if self.compiled.lowered is not None:
            self._pool = self._start(self.compiled.lowered.program)
            self._search(self._pool)
            self._finish(self._pool)
            return
        module = self.compiled.module
        if module.contradiction is None:  # with no decision there is one candidate, which only a constraint can fail
            if module.statements:
                self.solutions.consider([])
            else:
                self.solutions.submit([])
        self.exhausted = True

    def fail_if_kept_waiting(self) -> None:
        """`run` ends with this. A caller that breaks into `run` should call it."""
        if not self.has_begun and self.waiting_for:
            raise ResourceError(f"no search started, because the run waited in vain for {self.waiting_for}")

    def close(self) -> None:
        if self._pool is not None:
            self._pool.close()

    def _start(self, program: Program) -> WorkerPool:
        if self._request.cluster is not None:
            from fzncc.workers.cluster import ClusterPool

            return ClusterPool(program, self._settings, self._request.workers, self._request.cluster)
        from fzncc.workers.forked import ForkedPool

        return ForkedPool(program, self._settings, self._request.workers or 1)

    def _search(self, pool: WorkerPool) -> None:
        pool_started = monotonic()
        while self._is_working(pool) and not self._is_decided() and self._time_left(self._deadline.due) > pool.latency:
            self._listen(pool, self._time_left(self._deadline.due))
            if self.solutions.can_afford_check() and self._time_left(self._deadline.due, checks=2) > 0:
                self._check_best()
            if monotonic() > pool_started + _SHORT_WAIT:
                self._report_wait(pool)
            self._listener.tick(self)

    def _report_wait(self, pool: WorkerPool) -> None:
        cause = pool.waiting_for
        if cause and not self._has_reported_wait:
            self._has_reported_wait = True
            self._listener.waiting(f"some workers are waiting for {cause}" if self.statuses else f"waiting for {cause}")

    def _finish(self, pool: WorkerPool) -> None:
        """Collect the last reports, and check the best solution."""
        pool.stop()
        last_call = monotonic() + min(pool.patience, self._time_left(self._deadline.cutoff) / 2)
        while self._is_working(pool) and monotonic() < last_call:
            self._listen(pool, last_call - monotonic())
        if self.solutions.count and self._time_left(self._deadline.cutoff) > 0:
            self._deadline.cutoff += _LAST_CHECK_OVERRUN
        self._check_best()
        self.exhausted = not self._has_skipped and any(outcome.exhausted for outcome in self.outcomes.values())
        if len(self._losses) == pool.size:
            raise _failure(list(self._losses.values())[-1])
        self.fail_if_kept_waiting()

    def _is_working(self, pool: WorkerPool) -> bool:
        return len(self.outcomes) + len(self._losses) < pool.size

    def _is_decided(self) -> bool:
        return self._has_enough() or any(outcome.exhausted for outcome in self.outcomes.values())

    def _has_enough(self) -> bool:
        wanted = self._request.solutions
        return self.compiled.module.goal is Goal.SATISFY and wanted is not None and self.solutions.count >= wanted

    def _time_left(self, until: float, checks: int = 1) -> float:
        """The seconds until then, less the time that so many checks may take."""
        return until - monotonic() - checks * self.solutions.longest_check

    def _listen(self, pool: WorkerPool, timeout: float) -> None:
        for message in pool.receive(max(0.0, min(timeout, _TICK))):
            if isinstance(message, Report):
                self._take_report(message, pool)
            elif message.worker not in self.outcomes and message.worker not in self._losses:
                self._losses[message.worker] = message
                if len(self._losses) < pool.size:
                    self._listener.lost(message)

    def _take_report(self, report: Report, pool: WorkerPool) -> None:
        self.first_move = self.first_move or monotonic()
        self.statuses[report.worker] = report.status
        outcome, objective = report.outcome, report.status.objective
        if self.compiled.module.goal is Goal.SATISFY:
            self._check_each(report)
        elif report.solutions and objective is not None and (self.best is None or objective < self.best.objective):
            self.best, self._best_is_checked = BestSolution(objective, report.solutions[-1]), False
            if pool.size > 1:
                pool.post(self.best)
        if outcome:
            self._losses.pop(report.worker, None)
            self.outcomes[report.worker] = outcome

    def _check_each(self, report: Report) -> None:
        for decisions in report.solutions:
            if self._has_enough() or (self.solutions.count and monotonic() > self._deadline.due):
                self._has_skipped = True
                return
            self.solutions.submit(decisions.tolist())

    def _check_best(self) -> None:
        if self.best is not None and not self._best_is_checked:
            self.solutions.submit(self.best.decisions.tolist())
            self._best_is_checked = True


def _failure(loss: LostWorker) -> Exception:
    if not loss.traceback:
        return ResourceError(f"no worker is left; worker {loss.worker} was the last: {loss.cause}")
    error = InternalError(f"the search failed: {loss.cause}")
    error.details = loss.traceback
    error.add_note(loss.traceback)
    return error
