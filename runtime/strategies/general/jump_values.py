"""Jump values, as in feasibility jump: one sweep over the penalties that read a decision prices all its values.

That is an estimate, which leaves out what reads the decision through definitions; a probe has the last word.
"""

import cython
from cython.cimports.fzncc.runtime.engine.engine import TO_DISEQUALITY, TO_PENALTY, Edge, Engine, shaped
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.support.native import Flag, Int

MOST_VALUES = cython.declare(Int, 1024)  # of one decision; on a wider domain the focus supplies the value
MOST_CELLS_PER_EDGE = cython.declare(Int, 48)  # costs written in a sweep, so that it takes no longer than a few probes
EDGES_PER_INDIRECT = cython.declare(Int, 3)  # if one edge in so many leads to a definition, the estimate misleads


class JumpValues:
    """For decisions that are in no implicit constraint."""

    def __init__(self, walk: Walk) -> None:
        self.engine = walk.engine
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
        present, low = self.engine.values[decision], self.engine.low[decision]
        count = self.engine.high[decision] - low + 1
        costs, penalties = self.costs, self.engine.penalties
        for i in range(count):
            costs[i] = 0
        for i in range(first, end):
            edge = self.engine.edges + i
            if edge.kind == TO_PENALTY:
                self.add_penalty(edge, present, low, count)
                continue
            # A disequality, whose coefficient is 1 or -1, forbids the one value that makes its total zero.
            penalty = penalties + edge.target
            forbidden = present - low - penalty.total * edge.payload
            if 0 <= forbidden < count:
                costs[forbidden] += penalty.base + penalty.slope
        self.engine.work += (end - first + count) // 3
        return True

    def add_penalty(self, edge: cython.pointer[Edge], present: Int, low: Int, count: Int) -> None:
        """Add what one penalty would cost at each value."""
        penalty = self.engine.penalties[edge.target]
        coefficient = edge.payload
        other_terms = penalty.total - coefficient * present
        for i in range(count):
            violation = shaped(penalty.shape, other_terms + coefficient * (low + i))
            if violation:
                self.costs[i] += penalty.base + penalty.slope * violation
        self.engine.work += count // 6


@cython.cfunc
def first_edge_if_worthwhile(engine: Engine, decision: Int) -> Int:
    """The decision's first edge to a penalty, or -1.

    A sweep is worthwhile where penalties are most of the readers, and the values are neither two nor too many.
    """
    low, high = engine.low[decision], engine.high[decision]
    half_span = high // 2 - low // 2  # the whole may not fit 64 bits
    if half_span >= MOST_VALUES // 2 - 1 or high - low < 2:
        return -1
    node = engine.nodes + decision
    indirect_edges: Int = 0
    cells: Int = 0
    for i in range(node.first_edge, node.end_edge):
        if engine.edges[i].kind < TO_PENALTY:
            indirect_edges += 1
        elif engine.edges[i].kind != TO_DISEQUALITY:
            cells += 2 * half_span
    edges: Int = node.end_edge - node.first_edge
    if EDGES_PER_INDIRECT * indirect_edges >= edges or cells > MOST_CELLS_PER_EDGE * edges:
        return -1
    return node.first_edge + indirect_edges
