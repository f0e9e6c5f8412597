"""`fzncc run` and `fzn-fzncc`."""

import sys
from argparse import Namespace
from contextlib import ExitStack, closing, suppress
from math import inf
from time import monotonic

from fzncc.cli.commentary import ENDLESS, Commentary
from fzncc.cli.interrupts import Interrupts, Overdue
from fzncc.cli.output import Output
from fzncc.cli.status_line import StatusLine
from fzncc.compiler import compile_source
from fzncc.inputs import read_input
from fzncc.ir.module import Goal, Module
from fzncc.solution import Solution
from fzncc.solving.coordinator import Coordinator
from fzncc.solving.request import Request
from fzncc.solving.statistics import StageTimes, statistics
from fzncc.source import Source
from fzncc.verdict import Verdict


def run(options: Namespace, request: Request, started: float, default_limit: int | None) -> None:
    with ExitStack() as cleanup:
        _Run(options, request, started, default_limit).run(cleanup)


class _Run(Commentary):
    """One run, from reading the input to the last line of output. Time limits are in milliseconds."""

    def __init__(self, options: Namespace, request: Request, started: float, default_limit: int | None) -> None:
        limit, notice = options.time_limit, ""
        if limit is None and default_limit and request.iterations is None:
            limit = default_limit
            notice = f"the run stops after {limit // 1000} s; -t MS sets another limit, and -t 0 none"
        elif not limit and request.iterations is None:
            notice = ENDLESS
        super().__init__(StatusLine(started, options.verbose), notice)
        self._options = options
        self._request = request
        self._started = started
        self._output = Output()
        self._interrupts = Interrupts(started + limit / 1000 if limit else inf, self._flush)
        self._times = StageTimes()
        self._coordinator: Coordinator | None = None
        self._prints_each = options.all or options.intermediate or options.num_solutions is not None

    def run(self, cleanup: ExitStack) -> None:
        try:
            if monotonic() >= self._interrupts.deadline.due:
                raise Overdue  # MiniZinc passes on the time that flattening has left, even if that is negative
            with self._interrupts.armed():
                self._solve(cleanup)
        except Overdue:
            self._conclude()  # here, while the exception keeps what was built from being freed
        except BaseException:
            with suppress(Exception):
                self._flush()
            raise
        else:
            self._conclude()

    def after(self, stage: str, module: Module) -> None:
        self._times.end(stage)
        super().after(stage, module)

    def found(self, solution: Solution) -> None:
        self._output.held = solution
        super().found(solution)
        if self._prints_each:
            self._flush()

    def tick(self, coordinator: Coordinator) -> None:
        super().tick(coordinator)
        self._output.check_reader()

    def _solve(self, cleanup: ExitStack) -> None:
        with self.status_line.ticking():
            compiled = compile_source(self._read(cleanup), self._request.enumerates, self.after, self.before)
        self._prints_each |= compiled.module.goal is Goal.SATISFY
        self._coordinator = Coordinator(compiled, self._request, self._interrupts.deadline, self)
        cleanup.enter_context(closing(self._coordinator))
        self._interrupts.begin_search()
        self._coordinator.run()

    def _read(self, cleanup: ExitStack) -> Source:
        source = read_input(self._options.files, self._options.data, while_waiting=self.while_reading)
        if source.output_model is not None:
            from fzncc.minizinc.formatting import formatting

            with self._interrupts.held():
                self._output.descriptor = cleanup.enter_context(formatting(source.output_model))
        self._times.end("read")
        return source

    def _flush(self) -> None:
        with self._interrupts.held():
            self.status_line.erase()
            self._output.flush()

    def _conclude(self) -> None:
        coordinator = self._coordinator
        self._flush()
        if coordinator is not None:
            coordinator.fail_if_kept_waiting()
        self._output.status(coordinator.verdict if coordinator else Verdict.UNKNOWN)
        if self._options.statistics:
            self._output.statistics(statistics(coordinator, self._times, self._started))
        if coordinator is None or not coordinator.has_begun:
            self.status_line.note(f"stopped after {monotonic() - self._started:.1f} s, before the search began")
            self.give_notice()
        elif coordinator.solutions.last is None or coordinator.verdict is Verdict.UNBOUNDED:
            from fzncc.explain.violations import why_no_solution

            self.status_line.note(why_no_solution(coordinator))
        sys.exit()  # from here, so that the IR is never freed: that can take seconds
