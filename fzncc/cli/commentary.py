"""Tells the user on standard error how compilation and search are going."""

from math import inf
from time import monotonic

from fzncc.cli.status_line import StatusLine
from fzncc.compiler import BACKEND, FRONTEND
from fzncc.ir.module import Module
from fzncc.passes.pipeline import PASSES
from fzncc.solution import Solution
from fzncc.solving.bounds import relative_gap
from fzncc.solving.coordinator import Coordinator, Listener
from fzncc.workers.protocol import LostWorker

ENDLESS = "there is no time limit, so the search goes on until it is interrupted; Ctrl-C prints the best solution"
_NOTICE_AFTER = 1.0  # seconds; a run that ends by itself sooner needs no word about limits


class Commentary(Listener):
    """`notice` says when the search will end. It is shown once, if the search is not over at once."""

    def __init__(self, status_line: StatusLine, notice: str = "") -> None:
        self.status_line = status_line
        self._notice = notice
        self._notice_due = monotonic() + _NOTICE_AFTER
        self._stages = list(dict.fromkeys([FRONTEND, *(each.name for each in PASSES), BACKEND]))
        self._size = ""  # of the module, once there is one

    def while_reading(self) -> None:
        self.status_line.show("flattening with MiniZinc")

    def before(self, stage: str) -> None:
        number = self._stages.index(stage) + 1
        self.status_line.show(f"compiling: {stage}, stage {number} of {len(self._stages)}{self._size}")

    def after(self, stage: str, module: Module) -> None:
        self._size = f", {len(module.statements):,} statements"
        self.status_line.log(f"{stage}: {len(module.variables)} variables, {len(module.statements)} statements")

    def found(self, solution: Solution) -> None:
        self.status_line.log("solution" if solution.objective is None else f"solution, objective {solution.objective}")

    def tick(self, coordinator: Coordinator) -> None:
        if monotonic() >= self._notice_due:
            self.give_notice()
        self.status_line.show(_state(coordinator))

    def waiting(self, message: str) -> None:
        self.status_line.note(message)

    def lost(self, loss: LostWorker) -> None:
        self.status_line.note(f"worker {loss.worker} is lost, and the others go on: {loss.cause}")

    def give_notice(self) -> None:
        if self._notice and self._notice_due < inf:
            self._notice_due = inf
            self.status_line.note(self._notice)


def _state(coordinator: Coordinator) -> str:
    if coordinator.violation is None:
        return f"waiting for {coordinator.waiting_for}" if coordinator.waiting_for else "starting the search"
    best = coordinator.objective
    found = f"best {round(best, 6)}" if best is not None else f"solutions {coordinator.solutions.count}"
    if (gap := relative_gap(best, coordinator.bound)) is not None:
        found += f", gap {gap:.2%}"
    iterations = sum(status.iterations for status in coordinator.statuses.values())
    return f"searching: {found}, violation {coordinator.violation}, {iterations:,} iterations"
