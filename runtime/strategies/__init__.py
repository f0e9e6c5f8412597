"""The search strategies, by their own name or that of the structure that they search."""

from typing import Any

from fzncc.runtime.strategies.classic import classic
from fzncc.runtime.strategies.exact import repair
from fzncc.runtime.strategies.general import annealing, sampled_tabu
from fzncc.runtime.strategies.routes import routes
from fzncc.runtime.strategies.schedules import schedule

KINDS: dict[str, Any] = (
    classic.KINDS | repair.KINDS | annealing.KINDS | sampled_tabu.KINDS | routes.KINDS | schedule.KINDS
)
