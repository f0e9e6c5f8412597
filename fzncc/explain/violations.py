"""Ranks the model's constraints by how long they stayed violated."""

from typing import NamedTuple

from fzncc.explain.names import Names, counted, operations
from fzncc.ir.statement import Role
from fzncc.solving.coordinator import Coordinator
from fzncc.verdict import Verdict

_MOST_IN_A_HURRY = 300  # constraints that are looked at when a time limit has just passed
_MOST_NAMED = 3  # groups in the message of a run that found nothing


class ViolatedGroup(NamedTuple):
    """The constraints from one place in the model that the search violated."""

    place: str
    line: int  # of the first of them in the FlatZinc
    size: int  # of constraints that were ever violated
    kinds: str
    arrays: str
    worst: float  # the share of the time for which the worst one was violated
    mean: float  # how many of them were violated at a time


def most_violated(coordinator: Coordinator, names: Names, most: int | None = None) -> list[ViolatedGroup]:
    """The worst first. With `most`, only so many of the most violated constraints count."""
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
            kinds, arrays = operations(group), names.arrays(group)
            found.append(ViolatedGroup(place, group[0].line, len(times), kinds, arrays, max(times), sum(times)))
    return sorted(found, key=lambda group: -group.mean)


def why_no_solution(coordinator: Coordinator) -> str:
    compiled = coordinator.compiled
    names = Names(compiled, is_hurried=True)
    if coordinator.verdict is Verdict.UNSATISFIABLE:
        cause = (not compiled.module.has_free_floats and compiled.module.contradiction) or "the search has shown it"
        return f"there is no solution: {names.translated(cause)}"
    if coordinator.verdict is Verdict.UNBOUNDED:
        return "the objective is unbounded: for each solution there is a better one; a constraint may be missing"
    if coordinator.exhausted and any(statement.op.on_floats for statement in compiled.original.statements):
        return "no solution was found, but floats had to be rounded, so there may be one"
    if coordinator.exhausted:
        return "no solution is within the bounds that fzncc had to assume; declare bounds for every `var int`"
    groups = most_violated(coordinator, names, _MOST_IN_A_HURRY)[:_MOST_NAMED]
    heading = "no solution was found; the most violated constraints were:" if groups else "no solution was found"
    return "\n".join([heading, *map(_described, groups), "  `fzncc explain -t 5000` on the model says more"])


def _described(group: ViolatedGroup) -> str:
    text = f"  {group.worst:4.0%} of the time: {counted(group.size, 'constraint')} ({group.kinds})"
    if group.arrays:
        text += f" on {group.arrays}"
    return f"{text}, {group.place}" if group.place else text
