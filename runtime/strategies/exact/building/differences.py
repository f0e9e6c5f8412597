"""Links the tests on one difference, such as `x < y` and `y < x`. Bounds alone would show a clash only much later."""

from itertools import pairwise

import numpy as np

from fzncc.runtime.strategies.exact.analysis import open_comparisons
from fzncc.runtime.strategies.exact.building.builder import negate
from fzncc.runtime.strategies.exact.building.encoder import Encoder
from fzncc.runtime.strategies.exact.problem import ExactProblem


def link_differences(problem: ExactProblem, encoder: Encoder) -> None:
    """`x - y <= 2` implies `x - y <= 5`. If `x` and `y` must differ, `x - y <= 0` also implies `x - y <= -1`."""
    rows, tests = problem.rows, open_comparisons(problem)
    firsts, weights = rows.starts[tests], rows.coefficients
    tests = tests[(np.abs(weights[firsts]) == 1) & (weights[firsts] == -weights[firsts + 1])]
    firsts = rows.starts[tests]
    columns = rows.views[firsts], rows.views[firsts + 1], weights[firsts], rows.constants[tests], rows.results[tests]
    by_pair: dict[tuple[int, int], list[tuple[int, int]]] = {}  # for `x - y`, each limit and its literal
    for x, y, sign, constant, result in zip(*[column.tolist() for column in columns], strict=True):
        if x > y:
            x, y, sign = y, x, -sign
        truth = encoder.at_least(result, 1)
        by_pair.setdefault((x, y), []).append((-constant, truth) if sign > 0 else (constant - 1, negate(truth)))
    groups = distinct_groups(problem, encoder) if by_pair else {}
    for (x, y), limits in by_pair.items():
        for (low, stricter), (high, looser) in pairwise(sorted(limits)):
            encoder.clause([negate(stricter), looser])
            if low == high or ((low, high) == (-1, 0) and not groups.get(x, set()).isdisjoint(groups.get(y, ()))):
                encoder.clause([negate(looser), stricter])


def distinct_groups(problem: ExactProblem, encoder: Encoder) -> dict[int, set[int]]:
    """For each view, the numbers of the `all_different` that it is in."""
    groups: dict[int, set[int]] = {}
    for number, call in enumerate(problem.calls):
        if call.kind == "all_different" and not call.args.exempt and encoder.low(call.outputs[0]) == 1:
            for x in call.args.xs:
                groups.setdefault(x, set()).add(number)
    return groups
