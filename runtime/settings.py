"""What a caller tells a search, and what it hears back."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple


@dataclass(frozen=True)
class Settings:
    strategy: str = "default"
    seed: int = 0
    worker: int = 0  # its number in a portfolio; each number divides its work differently
    iterations: int | None = None  # stop after this many
    all_solutions: bool = False  # of a satisfaction problem: go on after the first
    start: Mapping[int, int] = field(default_factory=dict)  # decision to first value
    parameters: Mapping[str, int] = field(default_factory=dict)  # see `PARAMETERS`


class Parameter(NamedTuple):
    default: int
    low: int
    high: int
    meaning: str


STRATEGIES = ("default", "classic", "tabu", "annealing", "repair")
PARAMETERS: dict[str, Parameter] = {}


class Status(NamedTuple):
    iterations: int
    probes: int
    objective: int | None  # of the best solution, as minimised
    violation: int  # of the current state, summed over the constraints


class Share(NamedTuple):
    """What one strategy or neighbourhood cost and gave."""

    name: str
    work: int
    improvements: int
