"""What the moves on a `circuit` and a `subcircuit` share: the links both ways, the arcs allowed, and the start.

Nodes count from 0 here. A subclass's `edit` works a move out as edits, which `propose` turns into values.
"""

import cython
import numpy as np
from cython.cimports.fzncc.runtime.engine.engine import Engine, Move
from cython.cimports.fzncc.runtime.neighbourhoods.neighbourhood import Neighbourhood
from cython.cimports.fzncc.runtime.support.native import ANY, Flag, Int, Ints, clamp
from cython.cimports.fzncc.runtime.support.ranges import contains, draw_from, size_of

from fzncc.runtime.neighbourhoods.arcs import allowed_arcs, nearest, priced, structure_over
from fzncc.runtime.program import Call

NEAR = cython.declare(Int, 10)
ATTEMPTS = cython.declare(Int, 6)
FEW_NODES = cython.declare(Int, 16)
FEW_CHOICES = cython.declare(Int, 12)  # with fewer successors on average, the plain moves seldom fit the domains
LONGEST_EJECTION = cython.declare(Int, 24)


class Cycle(Neighbourhood):
    def __init__(self, engine: Engine, call: Call) -> None:
        super().__init__(engine, call.kind)
        slots, self.first = call.args.successors, call.args.first
        memory, program, self.size = engine.memory, engine.program, len(slots)
        self.claim_decisions(slots)
        self.slots, self.nodes = memory.view(slots), memory.zeros(program.decision_count)
        self.after, self.before_hints = memory.zeros(self.size), memory.zeros(self.size)
        self.marks, self.trial, self.edits = memory.zeros(self.size), memory.zeros(self.size), Move(self.size)
        self.witness = memory.view([call.witness.get(slot, program.low[slot]) - self.first for slot in slots.tolist()])
        self.is_depot = memory.copy(program.low[slots] == program.high[slots])
        self.may_skip = call.kind == "subcircuit"
        choices: Int = 0
        for node in range(self.size):
            self.after[node] = clamp(self.values[self.slots[node]] - self.first, 0, self.size - 1)
            if self.slots[node] < program.decision_count:
                self.nodes[self.slots[node]] = node
                choices += min(size_of(self.domain(self.slots[node])), self.size)
        self.is_sparse = self.size <= FEW_NODES or choices < FEW_CHOICES * self.size
        if structure := structure_over(program, slots):
            self.learn_arcs(structure)

    def learn_arcs(self, structure: Call) -> None:
        slots, first, costs = structure.args.successors, structure.args.first, structure.args.costs
        self.near_count = min(NEAR, self.size - 1)
        costs, _ = priced(costs, allowed_arcs(self.engine.program, slots, first))
        self.near = self.engine.memory.view(nearest(costs, self.near_count))
        if structure.kind == "routes":
            self.is_depot = self.engine.memory.view(np.isin(np.arange(self.size) + first, structure.args.depots))

    def moved(self, decision: Int, old: Int, new: Int) -> None:
        node, successor = self.nodes[decision], clamp(new - self.first, 0, self.size - 1)
        self.after[node], self.before_hints[successor] = successor, node

    def before(self, node: Int) -> Int:
        """A state that was no permutation leaves wrong hints behind, so they are checked."""
        if self.after[self.before_hints[node]] != node:
            for other in range(self.size):
                self.before_hints[self.after[other]] = other
        return self.before_hints[node]

    def allows(self, node: Int, successor: Int) -> Flag:
        slot, value = self.slots[node], self.first + successor
        low, high = self.engine.low[slot], self.engine.high[slot]
        return low <= value <= high and (low == high or contains(self.domain(slot), value))

    def draw_successor(self, node: Int) -> Int:
        """Mostly a near one, where arcs have costs. It may not be allowed."""
        slot = self.slots[node]
        if self.engine.low[slot] == self.engine.high[slot]:
            return self.after[node]
        if self.near_count and self.random.below(8):
            rank = min(self.random.below(self.near_count), self.random.below(self.near_count))
            if self.allows(node, self.near[node * self.near_count + rank]):
                return self.near[node * self.near_count + rank]
        if self.is_sparse:
            return clamp(draw_from(self.domain(slot), self.random) - self.first, 0, self.size - 1)
        return self.random.below(self.size)

    def begin(self) -> None:
        self.edits.clear()
        self.is_legal = True
        self.stamp += 1

    def link(self, node: Int, successor: Int) -> None:
        self.marks[node] = self.stamp
        self.engine.work += 1
        if successor != self.after[node]:
            self.is_legal = self.is_legal and self.allows(node, successor)
            self.edits.add(node, successor)

    def edit(self, node: Int, successor: Int) -> Flag:
        """Try for edits that make this new arc, which is allowed, and keep the constraint."""
        return False

    def propose(self, move: Move, decision: Int, value: Int) -> Flag:
        node = self.nodes[decision]
        is_wished: Flag = value != ANY and self.first <= value < self.first + self.size
        is_wished = is_wished and value != self.values[decision] and self.allows(node, value - self.first)
        for _ in range(ATTEMPTS):
            successor = value - self.first if is_wished else self.draw_successor(node)
            if not is_wished and self.may_skip and not self.random.below(4):
                successor = node
            if try_arc(self, node, successor):
                for i in range(self.edits.size):
                    move.add(self.slots[self.edits.decisions[i]], self.first + self.edits.values[i])
                return True
        return False

    def eject(self, node: Int, successor: Int) -> Flag:
        """Whoever loses its successor takes another, until one takes the successor that `node` left."""
        left = self.after[node]
        for _ in range(LONGEST_EJECTION):
            self.link(node, successor)
            if successor == left or not self.is_legal:
                break
            node = self.before(successor)
            if self.marks[node] == self.stamp:
                return False
            successor = left if self.allows(node, left) and self.random.below(3) else self.draw_successor(node)
        if successor != left or not self.is_legal:
            return False
        for other in range(self.size):
            self.trial[other] = self.after[other]
        for i in range(self.edits.size):
            self.trial[self.edits.decisions[i]] = self.edits.values[i]
        return self.is_one_cycle(self.trial)

    def is_one_cycle(self, after: Ints) -> Flag:
        """Of a permutation."""
        self.engine.work += self.size // 2
        visited: Int = 0
        start: Int = 0
        for node in range(self.size):
            if after[node] != node:
                visited, start = visited + 1, node
        if not visited or (visited < self.size and not self.may_skip):
            return self.may_skip or not self.size
        node = after[start]
        while node != start:
            node, visited = after[node], visited - 1
        return visited == 1

    def holds(self) -> Flag:
        self.begin()
        for node in range(self.size):
            if self.values[self.slots[node]] != self.first + self.after[node]:
                return False
            if self.marks[self.after[node]] == self.stamp:
                return False
            self.marks[self.after[node]] = self.stamp
        return self.is_one_cycle(self.after)

    def start(self, move: Move) -> None:
        """Moves on the witness, made in `after` alone, so that every step stays within the domains."""
        for node in range(self.size):
            self.after[node] = self.witness[node]
        if self.is_sparse or self.may_skip:
            for _ in range(2 * self.size):
                node = self.random.below(self.size)
                if try_arc(self, node, self.draw_successor(node)):
                    self.adopt_edits()
        else:
            self.chain_nodes()
        for node in range(self.size):
            slot = self.slots[node]
            if self.engine.low[slot] < self.engine.high[slot]:
                move.add(slot, self.first + self.after[node])
            self.after[node] = clamp(self.values[slot] - self.first, 0, self.size - 1)

    def chain_nodes(self) -> None:
        """Go round the cycle, and give each node a successor among those still ahead."""

    def adopt_edits(self) -> None:
        for i in range(self.edits.size):
            self.after[self.edits.decisions[i]] = self.edits.values[i]
            self.before_hints[self.edits.values[i]] = self.edits.decisions[i]


@cython.cfunc
def try_arc(cycle: Cycle, node: Int, successor: Int) -> Flag:
    if successor == cycle.after[node] or not cycle.allows(node, successor):
        return False
    cycle.begin()
    if cycle.is_sparse and not cycle.random.below(4):
        return cycle.eject(node, successor)
    return cycle.edit(node, successor) and cycle.is_legal
