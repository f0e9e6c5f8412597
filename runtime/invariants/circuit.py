"""`circuit` and `subcircuit`, where no neighbourhood keeps them true.

The successors make a graph of paths, each from a node that nothing points to, and of cycles that no path runs into.
Each path needs one change, and so does each cycle but one. Whether a change closes a cycle shows only by walking it,
so a probe takes time in proportion to the nodes.
"""

import cython
from cython.cimports.fzncc.runtime.engine.engine import Engine
from cython.cimports.fzncc.runtime.invariants.advising import Graded
from cython.cimports.fzncc.runtime.invariants.invariant import Suggestion
from cython.cimports.fzncc.runtime.support.native import Flag, Int, Ints

from fzncc.runtime.program import Call


@cython.final
@cython.cclass
class Circuit(Graded):
    xs: Ints
    count: Int
    first: Int
    allows_loops: Flag
    successors: Ints  # of each node; `count` for a value that names no node
    arrivals: Ints  # of each node, and of `count`
    unreached: Int  # how many nodes nothing points to
    pieces: Ints  # of each node, the first of its path or cycle, as `trace` last found it
    heads: Ints  # those first nodes, the paths' before the cycles'
    path_count: Int
    piece_count: Int

    def __init__(self, engine: Engine, call: Call) -> None:
        super().__init__(engine, call)
        xs, self.first = call.args.successors, call.args.first
        self.xs, self.count, self.allows_loops = self.watch_all(xs, 0), len(xs), call.kind == "subcircuit"
        self.successors, self.arrivals = engine.memory.zeros(self.count), engine.memory.zeros(self.count + 1)
        self.pieces, self.heads = engine.memory.zeros(self.count + 1), engine.memory.zeros(self.count)
        for node in range(self.count):
            self.successors[node] = self.node_named(self.values[self.xs[node]], node)
            self.arrivals[self.successors[node]] += 1
        self.settle()

    @cython.cfunc
    def node_named(self, value: Int, origin: Int) -> Int:
        if not self.first <= value <= self.first + (self.count - 1):
            return self.count
        return value - self.first if self.allows_loops or value - self.first != origin else self.count

    @cython.cfunc
    def changed(self, position: Int, old: Int, new: Int) -> cython.void:
        self.trail.add(self.arrivals + self.successors[position], -1)
        self.trail.write(self.successors + position, self.node_named(new, position))
        self.trail.add(self.arrivals + self.successors[position], 1)
        self.defer()

    @cython.cfunc
    def trace(self) -> cython.void:
        self.engine.work += self.count // 2
        self.piece_count = 0
        for node in range(self.count):
            self.pieces[node] = -1
        for node in range(self.count):
            if not self.arrivals[node]:
                self.follow(node)
        self.path_count = self.piece_count
        for node in range(self.count):
            if self.pieces[node] < 0 and self.successors[node] != node:
                self.follow(node)

    @cython.cfunc
    def follow(self, head: Int) -> cython.void:
        self.heads[self.piece_count] = node = head
        self.piece_count += 1
        while self.pieces[node] < 0:
            self.pieces[node] = head
            node = self.successors[node]

    @cython.cfunc
    def settle(self) -> cython.void:
        self.trace()
        self.trail.write(cython.address(self.unreached), self.path_count)
        self.engine.assign(self.output, max(self.path_count, self.piece_count - 1))

    @cython.cfunc
    def is_culprit(self, position: Int) -> Flag:
        """Its successor is no node, or another's too. Where that is so for none, any node of a cycle can open it."""
        successor = self.successors[position]
        if self.unreached:
            return successor == self.count or self.arrivals[successor] > 1
        return self.values[self.output] > 0 and successor != position

    @cython.cfunc
    def repair(self) -> Suggestion:
        self.trace()
        node = self.draw_culprit() if self.path_count else -1
        if node >= 0:
            place = self.below(self.path_count)
            if self.heads[place] == self.pieces[node]:  # that would close a short cycle, unless no other path is left
                place = (place + 1) % self.path_count
            return self.ask(self.xs[node], self.first + self.heads[place])
        node = self.heads[self.below(self.piece_count)]
        for _ in range(self.below(self.count)):
            node = self.successors[node] if self.successors[node] < self.count else node
        target = self.below(self.count)
        for _ in range(self.count):
            if self.pieces[target] >= 0 and self.pieces[target] != self.pieces[node]:
                break
            target = target + 1 if target + 1 < self.count else 0
        return self.ask(self.xs[node], self.first + (node if self.allows_loops and self.below(2) else target))


KINDS = {"circuit": Circuit, "subcircuit": Circuit}
