"""Subtour elimination for `circuit` and `subcircuit`: successors that are all different make at most one cycle.

A node that is its own successor stays out of the cycle. Once `1 -> 2 -> 3` is fixed and node 4 cannot stay out, the arc
`3 -> 1` is ruled out.
"""

import cython
from cython.cimports.fzncc.runtime.strategies.exact.lcg.literals import negated, opposite, view_of
from cython.cimports.fzncc.runtime.strategies.exact.lcg.network import Network, Propagator
from cython.cimports.fzncc.runtime.support.native import Flag, Int, Ints


@cython.final
@cython.cclass
class NoSubtours(Propagator):
    size: Int
    arcs: Ints  # literals, row by row
    successors: Ints  # views
    first: Int
    following: Ints  # of each node, the other node that its fixed arc leads to, or -1
    entered: Ints  # whether a fixed arc leads to it
    paths: Ints  # the node that its path of fixed arcs starts at, or -1

    def __init__(self, network: Network, successors: list[int], first: int, arcs: list[list[int]]) -> None:
        super().__init__(network)
        self.size, self.successors, self.first = len(successors), self.keep(successors), first
        self.arcs = self.keep([literal for row in arcs for literal in row])
        self.following, self.entered, self.paths = self.keep(successors), self.keep(successors), self.keep(successors)
        for node in range(self.size):
            self.wake_on(self.successors[node], node)
            self.wake_on(opposite(self.successors[node]), node)
            self.wake_on(view_of(negated(self.arc(node, node))), -1)

    @cython.cfunc
    @cython.inline
    def arc(self, source: Int, target: Int) -> Int:
        return self.arcs[source * self.size + target]

    @cython.cfunc
    def woken(self, tag: Int) -> Flag:
        """The tag is the node whose successor changed, or -1 if some node must be visited."""
        return (tag >= 0 and not self.store.is_fixed(self.successors[tag])) or self.schedule()

    @cython.cfunc
    def propagate(self) -> Flag:
        self.store.work += self.size
        for node in range(self.size):
            self.following[node], self.entered[node], self.paths[node] = -1, False, -1
        for node in range(self.size):
            target = self.store.low[self.successors[node]] - self.first
            if target != node and self.store.holds(self.arc(node, target)) and not self.entered[target]:
                self.following[node], self.entered[target] = target, True
        for closed in range(2):  # first the open paths; the nodes that they leave over are on cycles
            for node in range(self.size):
                starts: Flag = self.following[node] >= 0 and self.paths[node] < 0 and self.entered[node] == closed
                if starts and not self.check_path(node):
                    return False
        return True

    @cython.cfunc
    def check_path(self, start: Int) -> Flag:
        """A path may close only if all other nodes can stay out. If it is closed, they must."""
        end = self.paths[start] = start
        while self.following[end] >= 0 and self.following[end] != start:
            end = self.following[end]
            self.paths[end] = start
        closing = self.arc(end, start)
        if self.store.fails(closing):
            return True
        for node in range(self.size):
            stays_out = self.arc(node, node)
            if self.paths[node] == start or self.store.holds(stays_out):
                continue
            if self.store.fails(stays_out):
                return self.conclude_from_path(start, end, negated(stays_out), negated(closing))
            if self.store.holds(closing):
                self.conclude_from_path(start, end, closing, stays_out)
        self.store.work += self.size // 3
        return True

    @cython.cfunc
    def conclude_from_path(self, node: Int, end: Int, cause: Int, effect: Int) -> Flag:
        """The effect follows from the cause and the arcs from `node` to `end`."""
        while node != end:
            self.store.because(self.arc(node, self.following[node]))
            node = self.following[node]
        self.store.because(cause)
        return self.store.conclude(effect)
