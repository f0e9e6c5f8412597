"""Prices every value of a decision in one sweep over the penalties that read it directly.

That is an estimate, which leaves out what reads the decision through definitions; a probe has the last word.
"""

import cython
from cython.cimports.fzncc.runtime.engine.engine import TO_DISEQUALITY, TO_PENALTY, Edge, Engine, shaped
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.support.native import Flag, Int

MOST_VALUES = cython.declare(Int, 1024)
MOST_WORK_PER_EDGE = cython.declare(Int, 48)


class Jump:
    def __init__(self, walk: Walk) -> None:
        self.walk, self.engine = walk, walk.engine
        self.costs = walk.memory.reals(MOST_VALUES)
        self.first_penalty_edges = walk.memory.filled(walk.decision_count, -1)
        for decision in range(walk.decision_count):
            if walk.owners[decision] == walk.neighbourhood_count - 1:
                self.first_penalty_edges[decision] = first_edge_if_worthwhile(self.engine, decision)

    def estimate(self, decision: Int) -> Flag:
        """Fill `costs`, from the decision's least value up. False where that would not pay."""
        first, end = self.first_penalty_edges[decision], self.engine.nodes[decision].end_edge
        if first < 0:
            return False
        now, low = self.engine.values[decision], self.engine.low[decision]
        count, costs, penalties = self.engine.high[decision] - low + 1, self.costs, self.engine.penalties
        for i in range(count):
            costs[i] = 0
        for i in range(first, end):
            edge = self.engine.edges + i
            if edge.kind == TO_PENALTY:
                self.add_penalty(edge, now, low, count)
                continue
            penalty = penalties + edge.target
            forbidden = now - low - penalty.total * edge.payload
            if 0 <= forbidden < count:
                costs[forbidden] += penalty.base + penalty.slope
        self.engine.work += (end - first + count) // 3
        return True

    def add_penalty(self, edge: cython.pointer[Edge], now: Int, low: Int, count: Int) -> None:
        penalty = self.engine.penalties[edge.target]
        rest, coefficient = penalty.total - edge.payload * now, edge.payload
        for i in range(count):
            violation = shaped(penalty.shape, rest + coefficient * (low + i))
            if violation:
                self.costs[i] += penalty.base + penalty.slope * violation
        self.engine.work += count // 6


@cython.cfunc
def first_edge_if_worthwhile(engine: Engine, decision: Int) -> Int:
    """It is where penalties are most of the readers, and the values are neither two nor too many."""
    node = engine.nodes + decision
    count = engine.high[decision] // 2 - engine.low[decision] // 2
    if count >= MOST_VALUES // 2 - 1 or engine.high[decision] - engine.low[decision] < 2:
        return -1
    indirect: Int = 0
    swept: Int = 0
    for i in range(node.first_edge, node.end_edge):
        if engine.edges[i].kind < TO_PENALTY:
            indirect += 1
        elif engine.edges[i].kind != TO_DISEQUALITY:
            swept += 2 * count
    edges: Int = node.end_edge - node.first_edge
    return node.first_edge + indirect if 3 * indirect < edges and swept <= MOST_WORK_PER_EDGE * edges else -1
