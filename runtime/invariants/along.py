"""`along`: a value carried from node to node. A change is walked forward until a node's value stays as it was."""

import cython
import numpy as np
from cython.cimports.fzncc.runtime.engine.engine import Engine
from cython.cimports.fzncc.runtime.invariants.invariant import Invariant, Suggestion, suggestion
from cython.cimports.fzncc.runtime.support.native import ANY, Flag, IndexSet, Int, Ints, clamp

from fzncc.runtime.program import Call

FAR = cython.declare(Int, 2**60)
BLAMED_NODES = cython.declare(Int, 32)  # how far back along the route a cause is looked for


@cython.final
@cython.cclass
class Along(Invariant):
    size: Int
    first: Int
    backward: Flag
    waits: Flag
    is_root: Ints
    links: Ints
    bases: Ints
    carries: Ints
    steps: Ints
    lifts: Ints
    no_lift: Int
    period: Int
    width: Int
    delays: Ints

    pointers: Ints  # for each node, how many links name it
    pointer_sums: Ints  # and the sum of their own nodes: the one that names it, in a permutation
    surplus: Int  # links that name no node, or one that another names too
    is_stale: Int  # the links were no route when last settled
    reached: Ints
    dirty: IndexSet  # nodes whose own arc or base changed
    touched: IndexSet

    def __init__(self, engine: Engine, call: Call) -> None:
        super().__init__(engine, call)
        links, self.first, self.backward, self.waits, roots, bases, carries, steps, lifts = call.args[:9]
        self.no_lift, self.period, delays = call.args[9:]
        memory, self.size = engine.memory, len(links)
        self.links, self.bases = self.watch_all(links, 0), self.watch_all(bases, self.size)
        self.carries, self.steps = self.watch_all(carries, 2 * self.size), self.watch_all(steps, 3 * self.size)
        self.lifts = self.watch_all(lifts, 4 * self.size)
        nodes = np.arange(self.size) + self.first
        self.is_root = memory.view(np.searchsorted(roots[::2], nodes, "right") > np.searchsorted(roots[1::2], nodes))
        self.delays, self.width = memory.view(delays), len(delays) // (self.size * self.size)
        self.pointers, self.pointer_sums = memory.zeros(self.size), memory.zeros(self.size)
        self.reached, self.dirty, self.touched = memory.zeros(self.size), IndexSet(self.size), IndexSet(self.size)
        for node in range(self.size):
            self.count(node, self.values[self.links[node]], 1)
        self.is_stale = True
        self.settle()

    @cython.cfunc
    @cython.inline
    def count(self, node: Int, link: Int, change: Int) -> cython.void:
        if self.first <= link < self.first + self.size:
            named = link - self.first
            self.trail.add(self.pointers + named, change)
            self.trail.add(self.pointer_sums + named, change * node)
            if self.pointers[named] - (change > 0) == 0:
                return
        self.trail.add(cython.address(self.surplus), change)

    @cython.cfunc
    def changed(self, position: Int, old: Int, new: Int) -> cython.void:
        node = position % self.size
        if position < self.size:
            self.count(node, old, -1)
            self.count(node, new, 1)
        self.dirty.add(node)
        self.defer()

    @cython.cfunc
    @cython.inline
    def tail(self, node: Int) -> Int:
        return self.values[self.links[node]] - self.first if self.backward else self.pointer_sums[node]

    @cython.cfunc
    @cython.inline
    def head(self, node: Int) -> Int:
        return self.pointer_sums[node] if self.backward else self.values[self.links[node]] - self.first

    @cython.cfunc
    @cython.inline
    def value_at(self, node: Int) -> Int:
        values, tail = self.values, self.tail(node)
        owner, base = node if self.backward else tail, values[self.bases[node]]
        if tail == node:
            return base
        value = values[self.lifts[owner]] if values[self.lifts[owner]] > self.no_lift else ANY
        if values[self.carries[owner]]:
            left = values[self.bases[tail]] if self.is_root[tail] else self.reached[tail]
            step = values[self.steps[owner]]
            if self.width:
                arc = owner * self.size + values[self.links[owner]] - self.first
                step += self.delays[arc * self.width + clamp(left // self.period, 0, self.width - 1)]
            value = max(value, left + step)
        return max(value, base) if self.waits or value == ANY else value

    @cython.cfunc
    def settle(self) -> cython.void:
        if self.surplus:  # the operation is undefined, and the outputs stay as they are
            self.dirty.clear()
            self.trail.write(cython.address(self.is_stale), True)
            return
        self.mark_dependants()
        while self.dirty.size:
            self.walk_from(self.run_start(self.dirty.items[self.dirty.size - 1]))
        for i in range(self.touched.size):
            slot = self.output + self.touched.items[i]
            value = self.reached[self.touched.items[i]]
            self.engine.assign(slot, clamp(value, self.engine.low[slot], self.engine.high[slot]))
        self.touched.clear()

    @cython.cfunc
    def mark_dependants(self) -> cython.void:
        """A node's link, step and lift bear on its head, and so does the base of a root."""
        for i in range(self.dirty.size):
            node = self.dirty.items[i]
            if not self.backward or self.is_root[node]:
                self.dirty.add(self.head(node))
        if self.is_stale:
            self.trail.write(cython.address(self.is_stale), False)
            for node in range(self.size):
                self.dirty.add(node)
                self.touched.add(node)

    @cython.cfunc
    def run_start(self, node: Int) -> Int:
        """The first of a run of dirty nodes, so that a reversed segment is walked once."""
        for _ in range(self.dirty.size):
            if not self.dirty.has(self.tail(node)):
                break
            node = self.tail(node)
        return node

    @cython.cfunc
    def walk_from(self, node: Int) -> cython.void:
        """Twice round is enough for any cycle that has a place to start from."""
        for _ in range(2 * self.size + 1):
            value = self.value_at(node)
            self.engine.work += 2
            if value != self.reached[node]:
                self.trail.write(self.reached + node, value)
                self.touched.add(node)
            elif not self.dirty.has(node):
                return
            self.dirty.discard(node)
            node = self.head(node)
        self.trail.write(cython.address(self.is_stale), True)

    @cython.cfunc
    def suggest(self, output: Int, wanted: Int) -> Suggestion:
        """Another arc or step on the way to the node, or the base that its value started from."""
        if self.surplus:
            return Invariant.suggest(self, output, wanted)
        node, change = output, 0 if wanted == ANY else clamp(wanted, -FAR, FAR) - self.reached[output]
        chosen = suggestion(-1, ANY)
        candidates: Int = 0
        for _ in range(BLAMED_NODES):
            base, tail = self.bases[node], self.tail(node)
            owner = node if self.backward else tail
            starts_here: Flag = tail == node or not self.values[self.carries[owner]]
            is_waiting: Flag = self.waits and (self.reached[node] == self.values[base] or change > 0)
            if (starts_here or is_waiting) and self.can_change(base, change) and self.engine.random.below(2):
                return suggestion(base, self.reached[node] + change if change else ANY)
            if self.can_change(self.links[owner], 0):
                candidates += 1
                if not self.engine.random.below(candidates):
                    chosen = self.blame_arc(owner, change)
            if starts_here or self.is_root[tail] or not self.engine.random.below(BLAMED_NODES // 4):
                break
            node = tail
        self.engine.work += candidates
        return chosen if candidates else Invariant.suggest(self, output, wanted)

    @cython.cfunc
    def blame_arc(self, owner: Int, change: Int) -> Suggestion:
        slot = self.steps[owner] if self.engine.random.below(2) else self.lifts[owner]
        if self.can_change(slot, change) and self.engine.random.below(2):
            return suggestion(slot, self.values[slot] + change if change else ANY)
        return suggestion(self.links[owner], ANY)

    @cython.cfunc
    @cython.inline
    def can_change(self, slot: Int, change: Int) -> Flag:
        can_fall: Flag = change <= 0 and self.values[slot] > self.engine.low[slot]
        return can_fall or (change >= 0 and self.values[slot] < self.engine.high[slot])


KINDS = {"along": Along}
