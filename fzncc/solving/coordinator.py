"""Runs the workers on a compiled problem: shares their best solution, has it checked, and decides when to stop."""

from __future__ import annotations

from dataclasses import replace
from math import inf
from time import monotonic
from typing import TYPE_CHECKING

from fzncc.compiler import Compiled
from fzncc.errors import InternalError, ResourceError
from fzncc.folded import Point
from fzncc.ir.domain import INT_MAX
from fzncc.ir.module import Goal, Preserves
from fzncc.runtime.settings import Status
from fzncc.solution import Solution
from fzncc.solving.bounds import Bounds
from fzncc.solving.checked_solutions import CheckedSolutions
from fzncc.solving.deadline import Deadline
from fzncc.solving.request import Request, settings_for
from fzncc.verdict import Verdict, verdict_of
from fzncc.workers.local import start_workers
from fzncc.workers.protocol import BestSolution, Job, LostWorker, Outcome, Report, WorkerPool

if TYPE_CHECKING:
    from fzncc.linear.strategy import Progress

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
        self.bounds = Bounds(compiled)
        self.statuses: dict[int, Status] = {}  # the newest of each worker
        self.outcomes: dict[int, Outcome] = {}
        self.first_move: float | None = None
        self.exhausted = False  # nothing is left to find, and all that was found is checked
        self.best: BestSolution | None = None  # as reported, and perhaps not checked yet
        self._best_is_checked = True
        self._points: dict[int, Point] = {}  # from HiGHS: the newest of each worker, until it is checked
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
        last, module = self.solutions.last, self.compiled.module
        if self.bounds.is_unbounded:
            return Verdict.UNBOUNDED
        if last is None and self.bounds.least_cost == inf:
            return Verdict.UNSATISFIABLE
        if last is not None and last.objective is not None:
            if self.bounds.proves_optimal(last.objective):
                return Verdict.OPTIMAL
            if module.float_objective:  # an exhausted search has given its bound, with the error of the rounding
                return Verdict.SATISFIED
        exhausted, enumerated = self.exhausted and not self.solutions.has_refused, self._settings.all_solutions
        return verdict_of(module, found=last is not None, exhausted=exhausted, enumerated=enumerated)

    @property
    def objective(self) -> float | None:
        """The best that a worker has reported, with the model's sign. On a grid, only checked solutions count."""
        last, sign = self.solutions.last, self.bounds.sign
        costs = [] if last is None or last.objective is None else [sign * last.objective]
        if self.best is not None and not self._best_is_checked and not self.compiled.module.has_free_floats:
            costs.append(self.bounds.cost_of(self.best.objective))
        return sign * min(costs) if costs else None

    @property
    def bound(self) -> float | None:
        """No solution has a better objective."""
        if self.compiled.module.goal is Goal.SATISFY:
            return None
        last = self.solutions.last
        if last is not None and self.verdict is Verdict.OPTIMAL:
            return last.objective
        return self.bounds.on_objective(last.objective if last else None)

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
        module = self.compiled.module
        # With no decision there is one candidate, which only a constraint can fail.
        if self.compiled.lowered is None and module.contradiction is None:
            if module.statements:
                self.solutions.consider([])
            else:
                self.solutions.submit([])
        if self.compiled.lowered is not None or module.has_free_floats:
            self._pool = self._start(self._job())
            self._search(self._pool)
            self._finish(self._pool)
            return
        self.exhausted = True
        if (last := self.solutions.last) and last.objective is not None and module.preserves >= Preserves.OPTIMUM:
            self.bounds.add(self.bounds.sign * last.objective)

    def fail_if_kept_waiting(self) -> None:
        """`run` ends with this. A caller that breaks into `run` should call it."""
        if not self.has_begun and self.waiting_for:
            raise ResourceError(f"no search started, because the run waited in vain for {self.waiting_for}")

    def close(self) -> None:
        if self._pool is not None:
            self._pool.close()

    def _job(self) -> Job:
        from fzncc.linear.strategy import LinearTask

        compiled, settings, linear = self.compiled, self._settings, None
        has_free_floats = compiled.module.has_free_floats
        is_wanted = compiled.module.goal is not Goal.SATISFY and settings.strategy == "default"
        if compiled.folded and (has_free_floats or (is_wanted and settings.parameter("highs"))):
            linear = LinearTask(compiled.folded, has_free_floats, list(compiled.decisions), compiled.computations)
        return Job(compiled.lowered and compiled.lowered.program, linear)

    def _start(self, job: Job) -> WorkerPool:
        if self._request.cluster is not None:
            from fzncc.workers.cluster import ClusterPool

            return ClusterPool(job, self._settings, self._request.workers, self._request.cluster)
        size = self._request.workers or 1
        return start_workers(job, [replace(self._settings, worker=number, workers=size) for number in range(size)])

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
        is_exhausted = any(outcome.exhausted for outcome in self.outcomes.values())
        is_proven = self.verdict in (Verdict.OPTIMAL, Verdict.UNSATISFIABLE, Verdict.UNBOUNDED)
        return self._has_enough() or is_exhausted or is_proven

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
            self.best, self._best_is_checked = BestSolution(objective, report.solutions[-1], self._bound()), False
            if pool.size > 1:
                pool.post(self.best)
        elif self.best and pool.size > 1 and self._bound() > self.best.bound:
            self.best = self.best._replace(bound=self._bound())
            pool.post(self.best)
        if report.status.bound is not None:
            self.bounds.add_scaled(report.status.bound)
        if report.linear:
            self._take_progress(report.worker, report.linear)
        if outcome:
            self._losses.pop(report.worker, None)
            self.outcomes[report.worker] = outcome

    def _bound(self) -> int:
        """The best that the workers' searches have proven, as the program measures it."""
        return max([status.bound for status in self.statuses.values() if status.bound is not None], default=-INT_MAX)

    def _take_progress(self, worker: int, progress: Progress) -> None:
        self.bounds.add(progress.bound)
        self.bounds.is_unbounded |= progress.is_unbounded
        if progress.point is not None:
            self._points[worker] = progress.point
        if self.compiled.module.goal is Goal.SATISFY and not self._has_enough():
            self._check_best()

    def _check_each(self, report: Report) -> None:
        for decisions in report.solutions:
            if self._has_enough() or (self.solutions.count and monotonic() > self._deadline.due):
                self._has_skipped = True
                return
            self.solutions.submit(decisions.tolist())

    def _check_best(self) -> None:
        while self._points and not self._has_enough():
            self.solutions.submit_point(self._points.popitem()[1])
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
