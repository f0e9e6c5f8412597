"""The figures of a run, by the names that MiniZinc uses where it has one."""

from time import monotonic

from fzncc.solving.coordinator import Coordinator


class StageTimes:
    """Seconds by stage; a pass that runs twice has the sum."""

    def __init__(self) -> None:
        self.seconds: dict[str, float] = {}
        self._last = monotonic()

    def end(self, stage: str) -> None:
        began, self._last = self._last, monotonic()
        self.seconds[stage] = self.seconds.get(stage, 0.0) + self._last - began


def statistics(coordinator: Coordinator | None, times: StageTimes, started: float) -> dict[str, int | float]:
    """`coordinator` is None if the run ended before the search."""
    now = monotonic()
    first_move = (coordinator and coordinator.first_move) or now
    statuses = coordinator.statuses.values() if coordinator else ()
    figures: dict[str, int | float] = {
        "initTime": first_move - started,
        "solveTime": now - first_move,
        "iterations": sum(status.iterations for status in statuses),
        "probes": sum(status.probes for status in statuses),
    }
    figures |= {f"{_camel_case(stage)}Time": seconds for stage, seconds in times.seconds.items()}
    if coordinator is None:
        return figures
    solutions, lowered = coordinator.solutions, coordinator.compiled.lowered
    figures |= {
        "setupTime": first_move - coordinator.started,
        "checkTime": solutions.seconds,
        "variables": len(coordinator.compiled.original.domains),
        "decisions": len(coordinator.compiled.decisions),
        "constraints": lowered.program.constraint_count if lowered else 0,
        "workers": len(statuses),
        "nSolutions": solutions.count,
    }
    if solutions.last is not None and solutions.last.objective is not None:
        figures["objective"] = solutions.last.objective
    if coordinator.bound is not None:
        figures["objectiveBound"] = coordinator.bound
    return figures


def _camel_case(name: str) -> str:
    first, *rest = name.split("-")
    return first + "".join(word.capitalize() for word in rest)
