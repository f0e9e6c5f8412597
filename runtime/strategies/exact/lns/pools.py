"""A pool is the set of variables that keep their values around a fragment. All others are left to propagation.

Which pool suits a model is not known beforehand, so the search tries several. In a schedule, fixing every start time
leaves no room for any change. Fixing only the choices of machine does, and so does letting each time shift a little.
"""

from typing import Any, NamedTuple

import numpy as np

from fzncc.runtime.program import Ints
from fzncc.runtime.strategies.exact.analysis import distinct, open_comparisons
from fzncc.runtime.strategies.exact.problem import ExactProblem, Order

# The span of a variable is its greatest value less its least.
SPAN_RATIO_OF_KINDS = 3  # a variable whose span is so many times another's is taken for another kind of thing
SPAN_OF_A_CHOICE = 4  # up to here all spans count as alike
LEAST_SHIFTING_SPAN = 16  # a narrower variable is more likely a label, for which a near value is no better than any


class PoolChoice(NamedTuple):
    variables: Ints
    may_shift: bool  # the wide variables stay near their values, and not at them
    keeps_orders: bool = False  # the wide variables are open, but their tasks and boxes stay in their order


def choose_pools(problem: ExactProblem, decision_count: int, has_orders: bool) -> list[PoolChoice]:
    """All decisions; the annotated variables; the narrow or foremost of those; and those with shifts or in order."""
    spans = problem.high - problem.low

    def searchable(variables: Ints) -> Ints:
        return variables[(variables != problem.objective // 2) & (spans[variables] > 0)]

    decisions, annotated = searchable(np.arange(1, decision_count + 1)), searchable(distinct(problem.annotated // 2))
    main = annotated if len(annotated) else decisions
    sizes = np.sort(distinct(spans[main]))  # `np.unique` would import NumPy's masked arrays, which is slow
    jumps = np.flatnonzero(sizes[1:] >= SPAN_RATIO_OF_KINDS * np.maximum(sizes[:-1], SPAN_OF_A_CHOICE))
    narrow = main[spans[main] <= sizes[jumps[0]]] if len(jumps) else main
    stages = problem.branchings[:, 0]
    foremost = searchable(distinct(problem.annotated[stages == stages[:1]] // 2))
    different = {variables.tobytes(): variables for variables in (decisions, main, narrow, foremost)}
    pools = [PoolChoice(variables, may_shift=False) for variables in different.values() if len(variables)]
    if sizes.max(initial=0) >= LEAST_SHIFTING_SPAN:
        pools.append(PoolChoice(main, may_shift=True))
        pools += [PoolChoice(main, may_shift=False, keeps_orders=True)] * has_orders
    return pools


def orders_of(problem: ExactProblem, encoder: Any) -> Ints:
    """Rows like `Order`, over variables: those that the encodings made, and the model's own tests `x + d <= y`."""
    rows, spans = problem.rows, problem.high - problem.low
    tests = open_comparisons(problem)
    firsts, seconds = rows.views[rows.starts[tests]], rows.views[rows.starts[tests] + 1]
    are_times = np.minimum(spans[firsts // 2], spans[seconds // 2]) >= LEAST_SHIFTING_SPAN
    orders = list(encoder.orders)
    for test, x, y in zip(
        *[column[are_times].tolist() for column in (rows.results[tests], firsts, seconds)], strict=True
    ):
        orders.append(Order(encoder.at_least(test, 1), x, x, y, y))
    sources = {view: encoder.resolve(view)[0] // 2 for view in {view for order in orders for view in order[1:]}}
    table = [(order.literal, *[sources[view] for view in order[1:]]) for order in orders]
    return np.array(table, np.int64).reshape(-1, len(Order._fields))
