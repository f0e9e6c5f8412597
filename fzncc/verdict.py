"""What a run has shown."""

from enum import Enum

from fzncc.ir.module import Goal, Module, Preserves


class Verdict(Enum):
    UNKNOWN = "unknown"  # no solution, and no proof that there is none
    SATISFIED = "satisfied"  # a solution; there may be more, or better ones
    OPTIMAL = "optimal"
    ALL_SOLUTIONS = "all solutions"
    UNSATISFIABLE = "unsatisfiable"
    UNBOUNDED = "unbounded"  # there are solutions, and for each a better one


def verdict_of(module: Module, *, found: bool, exhausted: bool, enumerated: bool) -> Verdict:
    """An exhausted search proves only as much about the input as the passes preserved of it."""
    proven = module.preserves if exhausted else Preserves.NOTHING
    if not found:
        return Verdict.UNSATISFIABLE if proven >= Preserves.OPTIMUM else Verdict.UNKNOWN
    if module.goal is not Goal.SATISFY:
        return Verdict.OPTIMAL if proven >= Preserves.OPTIMUM else Verdict.SATISFIED
    return Verdict.ALL_SOLUTIONS if enumerated and proven is Preserves.SOLUTIONS else Verdict.SATISFIED
