"""`fzncc explain`."""

import sys
from argparse import Namespace
from collections.abc import Sequence
from contextlib import closing, suppress
from functools import cache, partial
from math import inf
from pathlib import Path
from time import monotonic

from fzncc.changes import Changes
from fzncc.cli.commentary import Commentary
from fzncc.cli.interrupts import Interrupts, Overdue
from fzncc.cli.status_line import StatusLine
from fzncc.compiler import BACKEND, Compiled, compile_source
from fzncc.explain import anatomy, search
from fzncc.explain.advice import advice
from fzncc.explain.names import Names
from fzncc.explain.table import as_text
from fzncc.inputs import read_input
from fzncc.ir.module import Module
from fzncc.solving.coordinator import Coordinator
from fzncc.solving.request import Request

_LAST_REPORTS = 5.0  # seconds to wait for them: here they matter more than the time limit


def explain(options: Namespace, request: Request) -> None:
    commentary = _Recorder(StatusLine(monotonic()), is_endless=options.time_limit == 0 and request.iterations is None)
    commentary.changes = Changes() if options.html else None
    commentary.progress.show("reading")
    compiled = compile_source(read_input(options.files, options.data, keep_paths=True)[0], after=commentary.after)
    names, quote = Names(compiled), partial(_quote, options.files)
    tables = [anatomy.overview(compiled, names)]
    if compiled.module.contradiction is None:
        tables += [anatomy.searched(compiled, names), anatomy.defined(names), anatomy.implicit(names)]
        tables += [anatomy.structures(names), anatomy.soft(names, quote), anatomy.remarks(names)]
        tables += [advice(compiled, names)]
    shares = []
    if options.time_limit is not None or request.iterations is not None:
        coordinator = _search(compiled, request, options.time_limit, commentary)
        tables += [
            search.outcome(coordinator, monotonic() - coordinator.started),
            search.ranking(coordinator, names, quote),
        ]
        shares = search.shares(coordinator)
    commentary.progress.erase()
    if commentary.changes is not None:
        from fzncc.explain.graph import graph_of
        from fzncc.explain.page import as_html

        page = as_html(tables, graph_of(compiled, names), commentary.changes.stages, commentary.history.samples, shares)
        Path(options.html).write_text(page, encoding="utf-8", errors="replace")
    sys.stdout.write(as_text(tables))
    sys.exit()


class _Recorder(Commentary):
    def __init__(self, progress: StatusLine, is_endless: bool) -> None:
        super().__init__(progress, is_endless=is_endless)
        self.changes: Changes | None = None
        self.history = search.History()

    def after(self, stage: str, module: Module) -> None:
        super().after(stage, module)
        if self.changes is not None and stage != BACKEND:
            self.changes.record(stage, module)

    def tick(self, coordinator: Coordinator) -> None:
        super().tick(coordinator)
        self.history.record(coordinator)


def _search(compiled: Compiled, request: Request, limit: int | None, commentary: _Recorder) -> Coordinator:
    """Here the limit counts from the start of the search."""
    interrupts = Interrupts(monotonic() + limit / 1000 if limit else inf, lambda: None, _LAST_REPORTS)
    interrupts.begin_search()
    with closing(Coordinator(compiled, request, interrupts.deadline, commentary)) as coordinator:
        with suppress(Overdue), interrupts.armed():
            coordinator.run()
        commentary.history.record(coordinator, is_last=True)
    return coordinator


def _quote(files: Sequence[str], place: str) -> str:
    """The text at a place such as `model.mzn:12`."""
    name, _, number = place.rpartition(":")
    lines = next((_lines(file) for file in files if Path(file).name == name), [])
    return " ".join(lines[int(number) - 1].split()) if lines and 0 < int(number) <= len(lines) else ""


@cache
def _lines(file: str) -> list[str]:
    return Path(file).read_text(encoding="utf-8", errors="replace").split("\n")
