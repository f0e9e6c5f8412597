"""The list of search strategies. Each function imports its own modules, so a run loads only those that it uses."""

from collections.abc import Callable
from typing import Any

from fzncc.runtime.program import Call


def classic_tabu_search(walk: Any) -> Any:
    from fzncc.runtime.strategies.classic.classic import Classic

    return Classic(walk)


def weighted_tabu_search(walk: Any) -> Any:
    from fzncc.runtime.strategies.general.scorable import can_keep_scores

    if walk.settings.parameter("scores") and can_keep_scores(walk.program):
        from fzncc.runtime.strategies.general.scored_tabu import ScoredTabuSearch

        return ScoredTabuSearch(walk)

    from fzncc.runtime.strategies.general.sampled_tabu import SampledTabuSearch

    return SampledTabuSearch(walk)


def simulated_annealing(walk: Any) -> Any:
    from fzncc.runtime.strategies.general.annealing import SimulatedAnnealing

    return SimulatedAnnealing(walk)


def exact_repair(walk: Any) -> Any:
    from fzncc.runtime.strategies.exact.repair import repair

    return repair(walk)


def repair_of_parts(walk: Any) -> Any:
    from fzncc.runtime.strategies.exact.parts.search import PartRepair

    return PartRepair(walk)


def route_specialists(walk: Any, call: Call) -> list[Any]:
    from fzncc.runtime.strategies.routes.selection import specialists

    return specialists(walk, call)


def schedule_specialists(walk: Any, call: Call) -> list[Any]:
    from fzncc.runtime.strategies.schedules.selection import specialists

    return specialists(walk, call)


def box_specialists(walk: Any, call: Call) -> list[Any]:
    from fzncc.runtime.strategies.boxes.search import specialists

    return specialists(walk, call)


def facility_specialists(walk: Any, call: Call) -> list[Any]:
    from fzncc.runtime.strategies.subsets.facilities import specialists

    return specialists(walk, call)


def exclusion_specialists(walk: Any, call: Call) -> list[Any]:
    from fzncc.runtime.strategies.subsets.exclusions import specialists

    return specialists(walk, call)


def colouring_specialists(walk: Any, call: Call) -> list[Any]:
    from fzncc.runtime.strategies.colouring.head import specialists

    return specialists(walk, call)


# Strategies for any program, by their name in `Settings.strategy`. Each function makes one `Strategy` on a `Walk`.
GENERAL: dict[str, Callable[[Any], Any]] = {
    "classic": classic_tabu_search,
    "tabu": weighted_tabu_search,
    "annealing": simulated_annealing,
    "repair": exact_repair,
    "parts": repair_of_parts,
}

# Strategies for a structure, by its operation's name. Each function makes those that suit it, which may be none.
SPECIALISTS: dict[str, Callable[[Any, Call], list[Any]]] = {
    "tour": route_specialists,
    "routes": route_specialists,
    "sequence": route_specialists,
    "schedule": schedule_specialists,
    "boxes": box_specialists,
    "facilities": facility_specialists,
    "exclusions": exclusion_specialists,
    "colouring": colouring_specialists,
}
