"""Ranks the model's constraints by how long they stayed violated."""

from typing import NamedTuple

from fzncc.explain.names import Names, counted, operations
from fzncc.ir.statement import Role
from fzncc.solving.coordinator import Coordinator
from fzncc.verdict import Verdict

_HURRIED = 300  # constraints that are looked at when a time limit has just passed


class Offender(NamedTuple):
    place: str
    size: int  # of constraints that were ever violated
    kinds: str
    arrays: str
    worst: float  # the share of the time for which the worst one was violated
    mean: float  # how many of them were violated at a time


def offenders(coordinator: Coordinator, names: Names, most: int | None = None) -> list[Offender]:
    lowered, outcomes = coordinator.compiled.lowered, coordinator.outcomes.values()
    if lowered is None or not outcomes:
        return []
    count = lowered.program.constraint_count
    first, *others = [outcome.violated_time[:count] for outcome in outcomes]
    shares = sum(others, first) / len(outcomes)
    worst = (-shares).argsort(kind="stable")[: (shares > 0).sum()][:most]
    by_line: dict[int, list[float]] = {}
    for line, share in zip(lowered.program.penalty_lines[worst].tolist(), shares[worst].tolist(), strict=True):
        by_line.setdefault(line, []).append(share)
    on_those_lines = (statement for statement in names.module.statements if statement.line in by_line)
    found = []
    for place, group in names.groups(each for each in on_those_lines if each.role in (Role.SOFT, Role.GUARD)):
        if times := [share for statement in group for share in by_line.pop(statement.line, ())]:
            found.append(Offender(place, len(times), operations(group), names.arrays(group), max(times), sum(times)))
    return sorted(found, key=lambda offender: -offender.mean)


def why_no_solution(coordinator: Coordinator) -> str:
    compiled = coordinator.compiled
    names = Names(compiled, is_hurried=True)
    if coordinator.verdict is Verdict.UNSATISFIABLE:
        return f"there is no solution: {names.translated(compiled.module.contradiction or 'the search has shown it')}"
    if coordinator.exhausted:
        return "no solution is within the bounds that fzncc had to assume; declare bounds for every `var int`"
    lines = [
        f"  {each.worst:4.0%} of the time: {counted(each.size, 'constraint')} ({each.kinds})"
        + f" on {each.arrays}" * bool(each.arrays)
        + f", {each.place}" * bool(each.place)
        for each in offenders(coordinator, names, _HURRIED)[:3]
    ]
    ranking = ["; the most violated constraints were:", *lines] if lines else [""]
    return "no solution was found" + "\n".join([*ranking, "  `fzncc explain -t 5000` on the model says more"])
