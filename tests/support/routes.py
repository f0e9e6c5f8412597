"""Small routing models, each written in another way, and what is known of each."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

from support.flattening import flatten

from fzncc.frontend.reader import read
from fzncc.passes.pipeline import run_passes

MODELS = Path(__file__).parent / "route_models"
PLACES = 9


class Expected(NamedTuple):
    structure: str
    quantities: int  # computed along the route
    releases: int
    # The least objective, negated if it is maximised. Gecode proves it on this model or on another of the same problem.
    optimum: int | None  # None: the specialist alone need not find it


RECOGNISED = {
    "tour_successors": Expected("tour", 0, 0, 312),
    "tour_from_zero": Expected("tour", 0, 0, -9352),
    "tour_without_circuit": Expected("tour", 1, 0, 312),
    "tour_arcs": Expected("tour", 1, 0, 312),
    "tour_positions": Expected("sequence", 0, 0, 312),
    "path_positions": Expected("sequence", 0, 0, 247),
    "tour_precedences": Expected("routes", 1, 2, 402),
    "tour_rush_hour": Expected("routes", 1, 0, 271),
    "windows_successors": Expected("routes", 1, 0, 444),
    "windows_pairs": Expected("routes", 1, 0, 444),
    "windows_predecessors": Expected("routes", 1, 0, 444),
    "windows_both_ways": Expected("routes", 1, 0, 444),
    "windows_waiting": Expected("routes", 1, 8, 444),
    "windows_slack": Expected("routes", 1, 8, 444),
    "windows_positions": Expected("sequence", 0, 0, 444),
    "windows_by_step": Expected("sequence", 0, 0, 444),
    "windows_makespan": Expected("routes", 1, 0, 488),
    "windows_precedence": Expected("routes", 1, 4, None),
    "loads_fleet": Expected("routes", 1, 0, 358),
    "loads_remaining": Expected("routes", 1, 0, 358),
    "loads_reset": Expected("routes", 1, 0, 358),
    "loads_arcs": Expected("routes", 1, 0, 358),
    "fleet_durations": Expected("routes", 2, 0, 358),
    "fleet_longest": Expected("routes", 1, 0, 248),
    "fleet_mixed": Expected("routes", 2, 0, None),
    "fleet_windows": Expected("routes", 3, 0, 382),
    "fleet_pickups": Expected("routes", 3, 4, 354),
    "fleet_stages": Expected("routes", 2, 16, 354),
    "visits_budget": Expected("routes", 0, 0, -18),
    "visits_path": Expected("routes", 0, 0, -18),
    "visits_windows": Expected("routes", 1, 0, 364),
}


@cache
def flatzinc(name, *edit):
    """An edit is a text in the model, and what replaces it."""
    text = (MODELS / f"{name}.mzn").read_text()
    assert not edit or edit[0] in text
    return flatten(text.replace(*edit) if edit else text, flags=("-I", MODELS, "-D", f"n={PLACES}"))


@cache
def compiled(name, *edit):
    return run_passes(read(flatzinc(name, *edit).encode(), "model.fzn"))
