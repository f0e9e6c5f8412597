"""`fzncc explain`."""

import sys
from argparse import Namespace
from contextlib import closing, suppress
from math import inf
from pathlib import Path
from time import monotonic

from fzncc.changes import Changes
from fzncc.cli.commentary import ENDLESS, Commentary
from fzncc.cli.interrupts import Interrupts, Overdue
from fzncc.cli.status_line import StatusLine
from fzncc.compiler import BACKEND, Compiled, compile_source
from fzncc.explain import anatomy, search
from fzncc.explain.advice import advice
from fzncc.explain.names import Names
from fzncc.explain.quotes import Quotes
from fzncc.explain.table import Table, as_text
from fzncc.inputs import read_input
from fzncc.ir.module import Module
from fzncc.solving.coordinator import Coordinator
from fzncc.solving.request import Request
from fzncc.source import Source

_OVERTIME = 5.0  # seconds to wait for the workers' last reports, which here matter more than the time limit


def explain(options: Namespace, request: Request) -> None:
    is_endless = options.time_limit == 0 and request.iterations is None
    recorder = _Recorder(StatusLine(monotonic()), ENDLESS if is_endless else "", Changes() if options.html else None)
    with recorder.status_line.ticking():
        compiled = compile_source(_read(options, recorder), after=recorder.after, before=recorder.before)
    names, quotes = Names(compiled), Quotes(compiled)
    tables = _describe(compiled, names, quotes)
    shares = []
    if options.time_limit is not None or request.iterations is not None:
        coordinator = _search(compiled, request, options.time_limit, recorder)
        tables.append(search.summary(coordinator, monotonic() - coordinator.started))
        tables.append(search.ranking(coordinator, names, quotes))
        shares = search.shares(coordinator)
    if recorder.changes is not None:
        from fzncc.explain.graph import graph_of
        from fzncc.explain.page import as_html

        page = as_html(tables, graph_of(compiled, names), recorder.changes.stages, recorder.history.samples, shares)
        Path(options.html).write_text(page, encoding="utf-8", errors="replace")
    sys.stdout.write(as_text(tables))
    sys.exit()  # from here, so that the IR is never freed: that can take seconds


class _Recorder(Commentary):
    """Also keeps what the page plots."""

    def __init__(self, status_line: StatusLine, notice: str, changes: Changes | None) -> None:
        super().__init__(status_line, notice)
        self.changes = changes
        self.history = search.History()

    def after(self, stage: str, module: Module) -> None:
        super().after(stage, module)
        if self.changes is not None and stage != BACKEND:
            self.changes.record(stage, module)

    def tick(self, coordinator: Coordinator) -> None:
        super().tick(coordinator)
        self.history.record(coordinator)


def _read(options: Namespace, recorder: _Recorder) -> Source:
    """`minizinc --compile` leaves `model.ozn` beside `model.fzn`, and that has the model's names."""
    source = read_input(options.files, options.data, keep_paths=True, while_waiting=recorder.while_reading)
    if source.output_model is None:
        with suppress(OSError):
            return source._replace(output_model=Path(source.name).with_suffix(".ozn").read_bytes())
    return source


def _describe(compiled: Compiled, names: Names, quotes: Quotes) -> list[Table]:
    if compiled.module.contradiction is not None:
        return [anatomy.overview(compiled, names)]
    return [
        anatomy.overview(compiled, names),
        anatomy.searched(compiled, names),
        anatomy.defined(names),
        anatomy.implicit(names),
        anatomy.structures(names),
        anatomy.soft(names, quotes),
        anatomy.remarks(names),
        advice(compiled, names),
    ]


def _search(compiled: Compiled, request: Request, limit: int | None, recorder: _Recorder) -> Coordinator:
    """Here the limit, in milliseconds, counts from the start of the search."""
    interrupts = Interrupts(monotonic() + limit / 1000 if limit else inf, rescue=lambda: None, overtime=_OVERTIME)
    interrupts.begin_search()
    with closing(Coordinator(compiled, request, interrupts.deadline, recorder)) as coordinator:
        try:
            with interrupts.armed():
                coordinator.run()
        except Overdue:
            coordinator.fail_if_kept_waiting()
        finally:
            recorder.status_line.erase()
        recorder.history.record(coordinator, is_last=True)
    return coordinator
