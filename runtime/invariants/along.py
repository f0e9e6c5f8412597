"""`along`: a quantity, such as a load or a time, that is carried from node to node of a tour.

On the tour 1 → 2 → 3 → 1 with the root 1, its base 0 and the steps 5, 4 and 2, the nodes 2, 3 and 1 get 5, 9 and 11.
`ir/ops/routes.py` has the exact meaning. After a move the tour is walked forward from each change, until a node's value
stays as it was.

The *owner* of an arc is the node whose link makes it: its tail, or its head if the links point `backward`. The arc's
step, lift and whether it carries are listed under its owner.
"""

import cython
import numpy as np
from cython.cimports.fzncc.runtime.engine.engine import Engine
from cython.cimports.fzncc.runtime.invariants.invariant import Invariant, Suggestion, suggestion
from cython.cimports.fzncc.runtime.support.native import ANY, Flag, IndexSet, Int, Ints, clamp

from fzncc.runtime.program import Call

FARTHEST_WISH = cython.declare(Int, 2**60)  # so that its distance from a value fits 64 bits
MOST_BLAMED_ARCS = cython.declare(Int, 32)  # how far back along the route a cause is looked for, to bound the work
MEAN_BLAMED_ARCS = cython.declare(Int, 8)  # it mostly stops sooner, since a near arc changes fewer other nodes


@cython.final
@cython.cclass
class Along(Invariant):
    # The operands. Those that are arrays of terms hold a slot for each node.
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
    period_count: Int  # delays for each arc
    delays: Ints

    # The inverse of the links. Within a move they need not be a permutation, so a node may be named by several.
    naming_counts: Ints  # of each node: how many links name it
    naming_sums: Ints  # and the sum of those links' own nodes, which in a permutation is the one that names it
    stray_links: Int  # that name no node, or one that another link names too

    reached: Ints  # each node's value, before it is clamped to the bounds of its output
    must_recompute_all: Int  # since the links were no tour when they were last settled; an Int, to go on the trail
    outdated: IndexSet  # the nodes whose value must be recomputed
    updated: IndexSet  # those whose output must be set

    def __init__(self, engine: Engine, call: Call) -> None:
        super().__init__(engine, call)
        args, memory = call.args, engine.memory
        size = self.size = len(args.links)
        self.first, self.backward, self.waits = args.first, args.backward, args.waits
        self.no_lift, self.period = args.no_lift, args.period
        self.delays, self.period_count = memory.view(args.delays), len(args.delays) // (size * size)
        # `changed` is told a position: the node, plus a multiple of `size` that is 0 for a link.
        self.links = self.watch_all(args.links, 0)
        self.bases = self.watch_all(args.bases, size)
        self.carries = self.watch_all(args.carries, 2 * size)
        self.steps = self.watch_all(args.steps, 3 * size)
        self.lifts = self.watch_all(args.lifts, 4 * size)

        numbers = np.arange(size) + self.first
        ranges_begun = np.searchsorted(args.roots[::2], numbers, "right")
        ranges_ended = np.searchsorted(args.roots[1::2], numbers)
        self.is_root = memory.view(ranges_begun > ranges_ended)

        self.naming_counts, self.naming_sums = memory.zeros(size), memory.zeros(size)
        self.reached, self.outdated, self.updated = memory.zeros(size), IndexSet(size), IndexSet(size)
        for node in range(self.size):
            self.count_link(node, self.values[self.links[node]], 1)
        self.must_recompute_all = True
        self.settle()

    @cython.cfunc
    @cython.inline
    def count_link(self, node: Int, link: Int, change: Int) -> cython.void:
        """Add a node's link to the inverse if `change` is 1, or take it out if that is -1."""
        if self.first <= link < self.first + self.size:
            named = link - self.first
            self.trail.add(self.naming_counts + named, change)
            self.trail.add(self.naming_sums + named, change * node)
            other_links: Int = self.naming_counts[named] - (change > 0)
            if not other_links:
                return
        self.trail.add(cython.address(self.stray_links), change)

    @cython.cfunc
    def changed(self, position: Int, old: Int, new: Int) -> cython.void:
        node = position % self.size
        if position < self.size:
            self.count_link(node, old, -1)
            self.count_link(node, new, 1)
        self.outdated.add(node)
        self.defer()

    @cython.cfunc
    @cython.inline
    def predecessor(self, node: Int) -> Int:
        return self.values[self.links[node]] - self.first if self.backward else self.naming_sums[node]

    @cython.cfunc
    @cython.inline
    def successor(self, node: Int) -> Int:
        return self.naming_sums[node] if self.backward else self.values[self.links[node]] - self.first

    @cython.cfunc
    @cython.inline
    def value_at(self, node: Int) -> Int:
        """A node's value, given that of its predecessor."""
        values, tail = self.values, self.predecessor(node)
        base = values[self.bases[node]]
        if tail == node:
            return base
        owner = node if self.backward else tail
        lift = values[self.lifts[owner]]
        value = lift if lift > self.no_lift else ANY  # which is less than any number
        if values[self.carries[owner]]:
            departure = values[self.bases[tail]] if self.is_root[tail] else self.reached[tail]
            value = max(value, departure + values[self.steps[owner]] + self.delay(owner, departure))
        return max(value, base) if self.waits or value == ANY else value

    @cython.cfunc
    @cython.inline
    def delay(self, owner: Int, departure: Int) -> Int:
        """The part of an arc's step that depends on when it is taken."""
        if not self.period_count:
            return 0
        arc = owner * self.size + self.values[self.links[owner]] - self.first
        return self.delays[arc * self.period_count + clamp(departure // self.period, 0, self.period_count - 1)]

    @cython.cfunc
    def settle(self) -> cython.void:
        if self.stray_links:  # the operation is undefined, and the outputs stay as they are
            self.outdated.clear()
            self.trail.write(cython.address(self.must_recompute_all), True)
            return
        self.add_dependants()
        while self.outdated.size:
            self.walk_from(self.first_outdated_before(self.outdated.items[self.outdated.size - 1]))
        for i in range(self.updated.size):
            node = self.updated.items[i]
            slot = self.output + node
            self.engine.assign(slot, clamp(self.reached[node], self.engine.low[slot], self.engine.high[slot]))
        self.updated.clear()

    @cython.cfunc
    def add_dependants(self) -> cython.void:
        """The operands listed under a node bear on its successor if it owns the arc between them, or is a root."""
        for i in range(self.outdated.size):
            node = self.outdated.items[i]
            if not self.backward or self.is_root[node]:
                self.outdated.add(self.successor(node))
        if self.must_recompute_all:
            self.trail.write(cython.address(self.must_recompute_all), False)
            for node in range(self.size):
                self.outdated.add(node)
                self.updated.add(node)

    @cython.cfunc
    def first_outdated_before(self, node: Int) -> Int:
        """Go back over outdated nodes, so that a reversed segment is walked once and not once for each of its nodes."""
        for _ in range(self.outdated.size):
            if not self.outdated.has(self.predecessor(node)):
                break
            node = self.predecessor(node)
        return node

    @cython.cfunc
    def walk_from(self, node: Int) -> cython.void:
        """Recompute values along the tour. Twice round is enough, unless the cycle has no node to start from."""
        for _ in range(2 * self.size + 1):
            value = self.value_at(node)
            self.engine.work += 2
            if value != self.reached[node]:
                self.trail.write(self.reached + node, value)
                self.updated.add(node)
            elif not self.outdated.has(node):
                return
            self.outdated.discard(node)
            node = self.successor(node)
        self.trail.write(cython.address(self.must_recompute_all), True)

    @cython.cfunc
    def suggest(self, output: Int, wanted: Int) -> Suggestion:
        """Walk back from the node. Blame the base that its value comes from, or one of the arcs on the way."""
        if self.stray_links:
            return Invariant.suggest(self, output, wanted)
        random, node = self.engine.random, output
        change = 0 if wanted == ANY else clamp(wanted, -FARTHEST_WISH, FARTHEST_WISH) - self.reached[node]
        chosen = suggestion(-1, ANY)
        arcs_seen: Int = 0
        for _ in range(MOST_BLAMED_ARCS):
            base, tail = self.bases[node], self.predecessor(node)
            owner = node if self.backward else tail
            starts_here: Flag = tail == node or not self.values[self.carries[owner]]
            is_waiting: Flag = self.waits and (self.reached[node] == self.values[base] or change > 0)
            if (starts_here or is_waiting) and self.can_change(base, change) and random.below(2):
                return suggestion(base, self.reached[node] + change if change else ANY)
            if self.can_change(self.links[owner], 0):
                arcs_seen += 1
                if not random.below(arcs_seen):  # each arc is equally likely in the end
                    chosen = self.blame_arc(owner, change)
            if starts_here or self.is_root[tail] or not random.below(MEAN_BLAMED_ARCS):
                break
            node = tail
        self.engine.work += arcs_seen
        return chosen if arcs_seen else Invariant.suggest(self, output, wanted)

    @cython.cfunc
    def blame_arc(self, owner: Int, change: Int) -> Suggestion:
        """Ask for another step or lift, or else for another link."""
        slot = self.steps[owner] if self.engine.random.below(2) else self.lifts[owner]
        if self.can_change(slot, change) and self.engine.random.below(2):
            return suggestion(slot, self.values[slot] + change if change else ANY)
        return suggestion(self.links[owner], ANY)

    @cython.cfunc
    @cython.inline
    def can_change(self, slot: Int, change: Int) -> Flag:
        """Do its bounds let a slot move in the direction of `change`, or in either direction if that is 0?"""
        can_fall: Flag = change <= 0 and self.values[slot] > self.engine.low[slot]
        return can_fall or (change >= 0 and self.values[slot] < self.engine.high[slot])


KINDS = {"along": Along}
