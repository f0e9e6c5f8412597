"""What a caller tells a search, and what it hears back."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple


@dataclass(frozen=True)
class Settings:
    """How to search, for example `Settings(strategy="tabu", seed=3, parameters={"swaps": 0})`."""

    strategy: str = "default"
    seed: int = 0
    worker: int = 0  # its number in a portfolio; each number divides its work differently
    workers: int = 1  # in that portfolio
    iterations: int | None = None  # stop after this many
    all_solutions: bool = False  # of a satisfaction problem: go on after the first
    start: Mapping[int, int] = field(default_factory=dict)  # decision to first value
    parameters: Mapping[str, int] = field(default_factory=dict)  # see `PARAMETERS`

    def parameter(self, name: str) -> int:
        return self.parameters.get(name, PARAMETERS[name].default)


class Parameter(NamedTuple):
    """An integer that `--set NAME=VALUE` may change, from `low` to `high`."""

    default: int
    low: int
    high: int
    meaning: str


STRATEGIES = ("default", "classic", "tabu", "annealing", "repair", "parts")
PARAMETERS: dict[str, Parameter] = {
    "weights": Parameter(1, 0, 1, "raise the weights of constraints that stay violated"),
    "focus": Parameter(1, 0, 1, "draw moves from the violated constraints"),
    "jumps": Parameter(1, 0, 1, "give a variable the value that its constraints ask for"),
    "swaps": Parameter(1, 0, 1, "swap the values of like variables"),
    "chains": Parameter(1, 0, 1, "follow a move with repairs of what it broke"),
    "scores": Parameter(1, 0, 1, "keep each move's effect in a table, where the constraints allow it"),
    "greedy": Parameter(1, 0, 1, "start from the values nearest to zero, and not from random ones"),
    "guide": Parameter(1, 0, 1, "give a slope to a flat objective"),
    "tabu": Parameter(1, 0, 1, "use weighted tabu search"),
    "annealing": Parameter(1, 0, 1, "use annealing"),
    "repair": Parameter(1, 0, 1, "use exact repair, which also proves"),
    "highs": Parameter(1, 0, 1, "use HiGHS for a bound and for sub-MIPs; free floats need it in any case"),
    "specialists": Parameter(1, 0, 1, "use the strategies for routes, schedules, boxes, subsets and colourings"),
}


class Status(NamedTuple):
    """How far a search has come. A probe is one move that was evaluated."""

    iterations: int
    probes: int
    objective: int | None  # of the best solution, as minimised
    violation: int  # of the current state, summed over the constraints
    bound: int | None = None  # proven: no solution has a lower objective, as minimised; None without an objective


class Share(NamedTuple):
    """What one strategy or neighbourhood cost and gave."""

    name: str
    work: int
    improvements: int
    is_strategy: bool = False  # the strategies divide the work among them, and so do the neighbourhoods
