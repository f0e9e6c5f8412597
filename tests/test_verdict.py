import pytest

from fzncc.ir.module import Goal, Module, Preserves
from fzncc.verdict import Verdict, verdict_of


@pytest.mark.parametrize(
    ("goal", "found", "by_preserves"),
    [
        (Goal.SATISFY, False, [Verdict.UNKNOWN, Verdict.UNSATISFIABLE, Verdict.UNSATISFIABLE]),
        (Goal.SATISFY, True, [Verdict.SATISFIED, Verdict.SATISFIED, Verdict.ALL_SOLUTIONS]),
        (Goal.MINIMIZE, True, [Verdict.SATISFIED, Verdict.OPTIMAL, Verdict.OPTIMAL]),
    ],
)
def test_a_proof_needs_an_exhausted_search_and_what_the_passes_preserved(goal, found, by_preserves):
    def verdicts(exhausted):
        modules = [Module(goal=goal, preserves=preserves) for preserves in Preserves]
        return [verdict_of(module, found=found, exhausted=exhausted, enumerated=True) for module in modules]

    assert verdicts(True) == by_preserves
    assert verdicts(False) == [by_preserves[0]] * 3
