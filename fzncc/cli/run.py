"""`fzncc run` and `fzn-fzncc`."""

import sys
from argparse import Namespace
from contextlib import ExitStack, closing, suppress
from math import inf
from time import monotonic

from fzncc.cli.commentary import Commentary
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
from fzncc.verdict import Verdict


def run(options: Namespace, request: Request, started: float, default_limit: int | None) -> None:
    with ExitStack() as cleanup:
        _Run(options, request, started, default_limit).run(cleanup)


class _Run(Commentary):
    def __init__(self, options: Namespace, request: Request, started: float, default_limit: int | None) -> None:
        limit, notice = options.time_limit, ""
        if limit is None and default_limit and request.iterations is None:
            limit = default_limit
            notice = f"the run stops after {limit // 1000} s; -t MS sets another limit, and -t 0 none"
        super().__init__(StatusLine(started, options.verbose), notice, not limit and request.iterations is None)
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

    def found(self, solution: Solution) -> None:
        self._output.held = solution
        super().found(solution)
        if self._prints_each:
            self._flush()

    def tick(self, coordinator: Coordinator) -> None:
        super().tick(coordinator)
        self._output.check_reader()

    def _solve(self, cleanup: ExitStack) -> None:
        self.progress.show("reading")
        source, output_model = read_input(self._options.files, self._options.data)
        if output_model is not None:
            from fzncc.minizinc.flatten import formatting

            with self._interrupts.held():
                self._output.descriptor = cleanup.enter_context(formatting(output_model))
        self._times.end("read")
        compiled = compile_source(source, self._request.enumerates, self._after)
        self._prints_each |= compiled.module.goal is Goal.SATISFY
        self._coordinator = Coordinator(compiled, self._request, self._interrupts.deadline, self)
        cleanup.enter_context(closing(self._coordinator))
        self._interrupts.begin_search()
        self._coordinator.run()

    def _after(self, stage: str, module: Module) -> None:
        self._times.end(stage)
        self.after(stage, module)

    def _flush(self) -> None:
        with self._interrupts.held():
            self.progress.erase()
            self._output.flush()

    def _conclude(self) -> None:
        coordinator = self._coordinator
        self._flush()
        self._output.status(coordinator.verdict if coordinator else Verdict.UNKNOWN)
        if self._options.statistics:
            self._output.statistics(statistics(coordinator, self._times, self._started))
        if coordinator is None:
            self.progress.note(f"stopped after {monotonic() - self._started:.1f} s, before the search began")
            self.give_notice()
        elif coordinator.solutions.last is None:
            from fzncc.explain.violations import why_no_solution

            self.progress.note(why_no_solution(coordinator))
        sys.exit()
