"""A pool is the set of variables that keep their values around a fragment. All others are left to propagation.

Which pool suits a model is not known beforehand, so the search tries several. In a schedule, fixing every start time
leaves no room for any change. Fixing only the choices of machine does, and so does letting each time shift a little.
"""

from typing import NamedTuple

import numpy as np

from fzncc.runtime.program import Ints
from fzncc.runtime.strategies.exact.analysis import distinct
from fzncc.runtime.strategies.exact.problem import ExactProblem

# The span of a variable is its greatest value less its least.
SPAN_RATIO_OF_KINDS = 3  # a variable whose span is so many times another's is taken for another kind of thing
SPAN_OF_A_CHOICE = 4  # up to here all spans count as alike
LEAST_SHIFTING_SPAN = 16  # a narrower variable is more likely a label, for which a near value is no better than any


class PoolChoice(NamedTuple):
    variables: Ints
    may_shift: bool  # the wide variables stay near their values, and not at them


def choose_pools(problem: ExactProblem, decision_count: int) -> list[PoolChoice]:
    """All decisions; the annotated variables; the narrow ones among those; and the annotated ones that may shift."""
    spans = problem.high - problem.low

    def searchable(variables: Ints) -> Ints:
        return variables[(variables != problem.objective // 2) & (spans[variables] > 0)]

    decisions, annotated = searchable(np.arange(1, decision_count + 1)), searchable(distinct(problem.annotated // 2))
    main = annotated if len(annotated) else decisions
    sizes = np.sort(distinct(spans[main]))  # `np.unique` would import NumPy's masked arrays, which is slow
    jumps = np.flatnonzero(sizes[1:] >= SPAN_RATIO_OF_KINDS * np.maximum(sizes[:-1], SPAN_OF_A_CHOICE))
    narrow = main[spans[main] <= sizes[jumps[0]]] if len(jumps) else main
    different = {variables.tobytes(): variables for variables in (decisions, main, narrow)}
    pools = [PoolChoice(variables, may_shift=False) for variables in different.values() if len(variables)]
    if sizes.max(initial=0) >= LEAST_SHIFTING_SPAN:
        pools.append(PoolChoice(main, may_shift=True))
    return pools
