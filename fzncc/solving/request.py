"""What a user asks of a search, and the runtime's settings that follow from that and the model's annotations."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from fzncc.ir.errors import InputError
from fzncc.ir.module import Goal
from fzncc.runtime.settings import PARAMETERS, STRATEGIES, Settings

if TYPE_CHECKING:
    from fzncc.compiler import Compiled

MAX_WORKERS = 1024
_STRATEGY_OPTION = "strategy"


@dataclass(frozen=True)
class Request:
    strategy: str | None = None  # None leaves the choice to the model
    parameters: Mapping[str, int] = field(default_factory=dict)
    seed: int = 0
    iterations: int | None = None  # for each worker
    solutions: int | None = 1  # of a satisfaction problem; None for all
    workers: int | None = None  # None: one, or on a cluster one for each of its threads
    cluster: str | None = None  # the address of a Dask scheduler

    def __post_init__(self) -> None:
        check_choices(self.strategy, self.parameters)
        if self.workers is not None and not 1 <= self.workers <= MAX_WORKERS:
            raise ValueError(f"the number of workers must be in 1..{MAX_WORKERS}, not {self.workers}")
        if self.solutions is not None and self.solutions < 1:
            raise ValueError(f"the number of solutions must be at least 1, not {self.solutions}")
        if self.iterations is not None and not 0 <= self.iterations < 2**63:
            raise ValueError(f"the number of iterations must be in 0..2^63-1, not {self.iterations}")

    @property
    def enumerates(self) -> bool:
        return self.solutions != 1


def check_choices(strategy: object, parameters: Mapping[str, object]) -> None:
    if strategy is not None and strategy not in STRATEGIES:
        raise ValueError(f"unknown search `{strategy}`; there are: {', '.join(STRATEGIES)}")
    for name, value in parameters.items():
        known = PARAMETERS.get(name)
        if known is None:
            raise ValueError(f"unknown parameter `{name}`; there are: {', '.join(PARAMETERS)}")
        if not isinstance(value, int) or not known.low <= value <= known.high:
            raise ValueError(f"parameter `{name}` must be in {known.low}..{known.high}, not {value}")


def settings_for(compiled: Compiled, request: Request) -> Settings:
    """Where both say something, the request wins over the model."""
    module = compiled.module
    options = dict(module.options)
    strategy = options.pop(_STRATEGY_OPTION, STRATEGIES[0])
    try:
        check_choices(strategy, options)
    except ValueError as error:
        raise InputError(f"in the solve item's annotations: {error}", file=compiled.source.name) from None
    decisions = compiled.decisions if module.start else ()
    start = module.start
    return Settings(
        strategy=request.strategy or str(strategy),
        seed=request.seed % 2**31,
        iterations=request.iterations,
        all_solutions=request.enumerates and module.goal is Goal.SATISFY,
        start={index: start[var] for index, var in enumerate(decisions) if var in start and start[var] in var.domain},
        parameters={**{name: int(value) for name, value in options.items()}, **request.parameters},
    )
