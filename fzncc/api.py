"""The Python API. `docs/api.md` describes it."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from contextlib import closing
from dataclasses import dataclass
from math import inf
from time import monotonic
from typing import Any
from warnings import warn

from fzncc.compiler import Compiled, compile_source
from fzncc.dump import dump
from fzncc.errors import InternalError, ResourceError
from fzncc.inputs import read_input
from fzncc.ir.errors import InputError
from fzncc.ir.module import Goal
from fzncc.solution import Solution
from fzncc.solving.bounds import relative_gap
from fzncc.solving.coordinator import Coordinator, Listener
from fzncc.solving.deadline import Deadline
from fzncc.solving.request import Request
from fzncc.solving.statistics import StageTimes, statistics
from fzncc.source import Source
from fzncc.start_values import StartValues
from fzncc.verdict import Verdict
from fzncc.workers.protocol import LostWorker

__all__ = ["InputError", "InternalError", "Problem", "ResourceError", "Result", "Solution", "Verdict"]


def compile_file(path: str | os.PathLike[str], *data_files: str | os.PathLike[str], data: str = "") -> Problem:
    """FlatZinc, as text or JSON, or IR; or a `.mzn` model with its data files and `data` such as `"n=8"`."""
    files = [os.fspath(each) for each in (path, *data_files)]
    return Problem(read_input(files, [data] if data else [], model_outputs=True))


def compile_text(text: str, name: str = "<text>") -> Problem:
    """FlatZinc, as text or JSON, or IR. Messages call it `name`."""
    return Problem(Source(text.encode(errors="replace"), name))


@dataclass(frozen=True)
class Result:
    verdict: Verdict
    solution: Solution | None
    """The best one, or of a satisfaction problem the last one."""
    statistics: Mapping[str, int | float]
    """As `-s` prints them."""
    bound: int | float | None = None
    """Proven: no solution has a better objective. None if no bound is known."""

    @property
    def gap(self) -> float | None:
        """How far the solution may be from the best, from 0 up, as a share of the larger of objective and bound."""
        return relative_gap(self.solution.objective if self.solution else None, self.bound)


class Problem:
    """A compiled problem, which can be solved any number of times."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._compiled = compile_source(source)

    def ir(self, after: str = "passes") -> str:
        """What `--dump-after` prints for a stage: `frontend`, a pass's name, `passes`, `backend` or `all`."""
        parts: list[str] = []
        dump(self._source, [after], parts.append)
        return "".join(parts)

    def solve(
        self,
        time_limit: float | None = 10.0,
        *,
        seed: int = 0,
        workers: int | None = None,
        start: Mapping[str, Any] | None = None,
        solutions: int | None = 1,
        iterations: int | None = None,
        search: str | None = None,
        parameters: Mapping[str, int] | None = None,
        cluster: str | None = None,
        on_solution: Callable[[Solution], object] | None = None,
        should_stop: Callable[[], bool] | None = None,
    ) -> Result:
        """Search for `time_limit` seconds at most, or without limit for None.

        `start` gives first values, in the form of `Solution.values`. `solutions` is how many of a satisfaction
        problem are wanted, None for all. `on_solution` receives each new or better solution, checked.
        `should_stop` is asked after each, and about 50 times a second; once it is true, the best so far is returned.
        """
        if time_limit is not None and not time_limit >= 0:
            raise ValueError(f"the time limit must be at least 0, not {time_limit}")
        started, times = monotonic(), StageTimes()
        request = Request(search, parameters or {}, seed, iterations, solutions, workers, cluster)
        deadline = Deadline(inf if time_limit is None else started + time_limit)
        compiled = self._compiled_for(request, start or {})
        with closing(
            Coordinator(compiled, request, deadline, _Callbacks(deadline, on_solution, should_stop))
        ) as coordinator:
            coordinator.run()
        figures = statistics(coordinator, times, started)
        return Result(coordinator.verdict, coordinator.solutions.last, figures, coordinator.bound)

    def _compiled_for(self, request: Request, start: Mapping[str, Any]) -> Compiled:
        """Both start values and an enumeration change what the passes do, so they compile again."""
        if not start and not (request.enumerates and self._compiled.module.goal is Goal.SATISFY):
            return self._compiled

        return compile_source(self._source, request.enumerates, after=StartValues(start).apply)


class _Callbacks(Listener):
    """Passes the events of a search on to the caller of `solve`."""

    def __init__(
        self,
        deadline: Deadline,
        on_solution: Callable[[Solution], object] | None,
        should_stop: Callable[[], bool] | None,
    ) -> None:
        self._deadline, self._on_solution, self._should_stop = deadline, on_solution, should_stop

    def found(self, solution: Solution) -> None:
        if self._on_solution:
            self._on_solution(solution)
        self._stop_if_asked()

    def tick(self, coordinator: Coordinator) -> None:
        self._stop_if_asked()

    def waiting(self, message: str) -> None:
        warn(message, RuntimeWarning, stacklevel=2)

    def lost(self, loss: LostWorker) -> None:
        warn(f"worker {loss.worker} is lost, and the others go on: {loss.cause}", RuntimeWarning, stacklevel=2)

    def _stop_if_asked(self) -> None:
        if self._should_stop and self._should_stop():
            self._deadline.due = -inf
