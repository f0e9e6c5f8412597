"""Tells the user how compilation and search are going."""

from math import inf
from time import monotonic

from fzncc.cli.status_line import StatusLine
from fzncc.ir.module import Module
from fzncc.solution import Solution
from fzncc.solving.coordinator import Coordinator, Listener
from fzncc.workers.protocol import LostWorker

_ENDLESS = "there is no time limit, so the search goes on until it is interrupted; Ctrl-C prints the best solution"
_NOTICE_AFTER = 1.0  # seconds; a run that ends by itself sooner needs no word about limits


class Commentary(Listener):
    def __init__(self, progress: StatusLine, notice: str = "", is_endless: bool = False) -> None:
        self.progress = progress
        self._notice = _ENDLESS if is_endless else notice
        self._notice_due = monotonic() + _NOTICE_AFTER

    def after(self, stage: str, module: Module) -> None:
        self.progress.log(f"{stage}: {len(module.variables)} variables, {len(module.statements)} statements")
        self.progress.show(f"compiling: {stage} done")

    def found(self, solution: Solution) -> None:
        self.progress.log("solution" if solution.objective is None else f"solution, objective {solution.objective}")

    def tick(self, coordinator: Coordinator) -> None:
        if monotonic() >= self._notice_due:
            self.give_notice()
        self.progress.show(_state(coordinator))

    def lost(self, loss: LostWorker) -> None:
        self.progress.note(f"worker {loss.worker} is lost, and the others go on: {loss.cause}")

    def give_notice(self) -> None:
        if self._notice and self._notice_due < inf:
            self._notice_due = inf
            self.progress.note(self._notice)


def _state(coordinator: Coordinator) -> str:
    if coordinator.violation is None:
        return "starting the search"
    best = coordinator.objective
    found = f"best {best}" if best is not None else f"solutions {coordinator.solutions.count}"
    iterations = sum(status.iterations for status in coordinator.statuses.values())
    return f"searching: {found}, violation {coordinator.violation}, {iterations:,} iterations"
