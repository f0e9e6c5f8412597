"""The moves that keep a `circuit` or a `subcircuit`. Each makes a given arc from `a` to `b`.

A move walks at most `REACH` nodes, so its cost does not grow with the tour.
"""

import cython
from cython.cimports.fzncc.runtime.neighbourhoods.cycle import Cycle
from cython.cimports.fzncc.runtime.support.native import Flag, Int

REACH = cython.declare(Int, 48)
LONGEST_DETOUR = cython.declare(Int, 12)


@cython.cclass
class Circuit(Cycle):
    @cython.cfunc
    def edit(self, a: Int, b: Int) -> Flag:
        if a == b:
            return False
        kind = self.random.below(10)
        if kind < 3:
            return self.pull(a, b, self.draw_length())
        if kind < 5:
            return self.push(a, b, self.draw_length())
        if kind < 7:
            return self.reverse(a, b) or self.pull(a, b, 1)
        if kind < 9:
            return self.exchange(a, b, self.draw_length(), self.draw_length())
        return self.exchange(a, b, REACH, REACH)

    @cython.cfunc
    @cython.final
    def draw_length(self) -> Int:
        kind = self.random.below(8)
        return 1 if kind < 4 else 2 + self.random.below(2 if kind < 7 else min(REACH, self.size))

    @cython.cfunc
    @cython.final
    def end_of(self, start: Int, length: Int, stop: Int) -> Int:
        """The last node of a segment that ends before `stop` and before any depot."""
        for _ in range(length - 1):
            if self.after[start] == stop or self.is_depot[self.after[start]]:
                break
            start = self.after[start]
        self.engine.work += length // 8
        return start

    @cython.cfunc
    @cython.final
    def rotate(self, a: Int, b: Int, end: Int) -> Flag:
        """Put the segment from `b` to `end` after `a`, if the domains allow it."""
        if not self.allows(end, self.after[a]) or not self.allows(self.before(b), self.after[end]):
            return False
        self.link(a, b)
        self.link(end, self.after[a])
        self.link(self.before(b), self.after[end])
        return True

    @cython.cfunc
    @cython.final
    def pull(self, a: Int, b: Int, length: Int) -> Flag:
        """Move a segment that starts at `b`. It grows until the domains allow that, as across a fixed arc."""
        end = self.end_of(b, length, a)
        for _ in range(REACH):
            self.engine.work += 1
            if self.rotate(a, b, end):
                return True
            end = self.after[end]
            if end == a:
                break
        return False

    @cython.cfunc
    @cython.final
    def push(self, a: Int, b: Int, length: Int) -> Flag:
        """Move a segment that ends at `a` to before `b`."""
        outside = a
        for walked in range(1, REACH):
            self.engine.work += 1
            outside = self.before(outside)
            if (walked >= length or outside == b or self.is_depot[outside]) and self.rotate(a, b, outside):
                return True
            if outside == b:
                break
        return False

    @cython.cfunc
    @cython.final
    def reverse(self, a: Int, b: Int) -> Flag:
        """Reverse the nodes after `a` up to `b`, or those from `a` up to before `b`."""
        node = a
        for _ in range(REACH):
            node = self.after[node]
            if node == b:
                break
        self.engine.work += REACH // 8
        if node != b:
            return False
        start = self.after[a] if self.random.below(2) else a
        end = self.before(b) if start == a else b
        self.link(self.before(start), end)
        self.link(start, self.after[end])
        while start != end and self.is_legal:
            self.link(self.after[start], start)
            start = self.after[start]
        if not self.is_legal:
            self.begin()
        return start == end and self.edits.size > 0

    @cython.cfunc
    @cython.final
    def exchange(self, a: Int, b: Int, own_length: Int, other_length: Int) -> Flag:
        """Swap the segment after `a` with one from `b` on. Long ones run up to a depot: the tails of two routes."""
        if self.is_depot[self.after[a]]:
            return self.pull(a, b, other_length)
        own_end, other_end = self.end_of(self.after[a], own_length, b), self.end_of(b, other_length, a)
        if self.after[own_end] == b:
            return self.rotate(a, b, other_end)
        self.link(a, b)
        self.link(other_end, self.after[own_end])
        self.link(self.before(b), self.after[a])
        self.link(own_end, self.after[other_end])
        return True

    @cython.cfunc
    def chain_nodes(self) -> cython.void:
        """The nearest where arcs have costs, and else any. `trial` marks the nodes that were passed."""
        for node in range(self.size):
            self.trial[node] = False
        node = self.random.below(self.size)
        for _ in range(self.size):
            self.trial[node] = True
            choice = self.node_ahead(node)
            self.begin()
            if choice != self.after[node] and self.pull(node, choice, 1) and self.is_legal:
                self.adopt_edits()
            node = self.after[node]

    @cython.cfunc
    @cython.final
    def node_ahead(self, node: Int) -> Int:
        for rank in range(self.near_count + 4):
            other = self.near[node * self.near_count + rank] if rank < self.near_count else self.random.below(self.size)
            if not self.trial[other] and self.allows(node, other):
                return other
        return self.after[node]


@cython.final
@cython.cclass
class Subcircuit(Circuit):
    """Nodes also come and go. A node that is not visited is its own successor."""

    @cython.cfunc
    def edit(self, a: Int, b: Int) -> Flag:
        if a == b:
            return self.remove(a)
        if self.after[a] == a:
            return self.insert(a, b)
        if self.after[b] == b or not self.random.below(2 if self.is_sparse else 8):
            return self.detour(a, b)
        return Circuit.edit(self, a, b)

    @cython.cfunc
    def remove(self, node: Int) -> Flag:
        """Close the gap, or fill it with other nodes."""
        last = self.before(node)
        successor = self.after[node]
        if not self.allows(last, successor) or not self.random.below(3):
            successor = self.draw_successor(last)
        return successor != node and self.detour(last, successor) and self.marks[node] == self.stamp

    @cython.cfunc
    def insert(self, a: Int, b: Int) -> Flag:
        """Enter `a` from a visited node. If there is none, `a` starts a tour."""
        last = self.before(b) if self.after[b] != b else self.visited_node(a)
        if last < 0:
            return self.wander(a, a, b) == a
        for _ in range(LONGEST_DETOUR):
            if self.allows(last, a) and self.random.below(4):
                break
            last = self.before(last)
        self.link(last, a)
        return self.drop_between(last, self.wander(last, a, b))

    @cython.cfunc
    def visited_node(self, near: Int) -> Int:
        node = self.draw_successor(near)
        for _ in range(self.size):
            if self.after[node] != node:
                return node
            node = node + 1 if node + 1 < self.size else 0
            self.engine.work += node % 4 == 0
        return -1

    @cython.cfunc
    def detour(self, a: Int, b: Int) -> Flag:
        return self.drop_between(a, self.wander(a, a, b))

    @cython.cfunc
    def wander(self, origin: Int, node: Int, successor: Int) -> Int:
        """Link `node` on, through nodes that are not visited, to one that is or to `origin`. Returns that, or -1."""
        for _ in range(LONGEST_DETOUR):
            self.link(node, successor)
            if successor == origin or self.after[successor] != successor:
                return successor
            if self.marks[successor] == self.stamp:
                break
            node, kind = successor, self.random.below(8)
            successor = self.after[origin] if kind < 5 else self.after[self.after[origin]]
            if kind == 0 or not self.allows(node, successor):
                successor = self.draw_successor(node)
        return -1

    @cython.cfunc
    def drop_between(self, start: Int, end: Int) -> Flag:
        node = self.after[start]
        for _ in range(REACH):
            if end < 0 or node == end or not self.is_legal:
                break
            self.link(node, node)
            node = self.after[node]
        return node == end


KINDS = {"circuit": Circuit, "subcircuit": Subcircuit}
