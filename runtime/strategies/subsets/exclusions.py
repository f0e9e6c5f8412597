"""Tabu search for the heaviest independent set. The set never has a conflict.

The one move is a *push*: an item enters, and its neighbours leave. With no neighbour in the set that adds an item, and
with one it is a swap. Each item's gain, its weight less that of its neighbours in the set, is kept up to date.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.strategies.specialist import Specialist
from cython.cimports.fzncc.runtime.support.native import INT_MAX, IndexSet, Int, Ints
from cython.cimports.fzncc.runtime.support.sampling import one_in, sampled_member

from fzncc.runtime.program import Call
from fzncc.runtime.strategies.conflict_graph import conflict_graph
from fzncc.runtime.strategies.specialist import are_distinct_decisions, are_small

MOST_COMPARED = cython.declare(Int, 50)  # candidates in an iteration, so that its cost does not grow with the graph
LEAST_TENURE = cython.declare(Int, 3)  # iterations for which an item that left stays out
TENURE_SPREAD = cython.declare(Int, 10)  # a random part below this, against cycles
ITERATIONS_PER_KICK = cython.declare(Int, 200)  # on average; a kick pushes a random item, to leave a plateau
KICK_SAMPLE = cython.declare(Int, 8)  # items, of which a kick takes the one that loses least
MOST_DRIFT = cython.declare(Int, 8)  # in mean weights below the best; further down there are no kicks


@cython.final
@cython.cclass
class IndependentSetTabu(Specialist):
    count: Int
    slots: Ints
    chosen_values: Ints
    weights: Ints
    mean_weight: Int
    starts: Ints  # this and the next are the `ConflictGraph`
    neighbours: Ints

    members: IndexSet
    weight: Int  # of the members
    gains: Ints
    conflicts: Ints  # of each item, how many of its neighbours are members
    gaining: IndexSet  # the items outside whose push would gain
    swappable: IndexSet  # the other items outside that have one conflict, or would lose nothing
    free_at: Ints  # of each item, the iteration at which its tabu ends
    iteration: Int

    to_beat: Int  # the weight of the best solution, or of `best` if that is higher
    best: Ints  # the members of a set that is yet to be proposed
    best_size: Int  # or 0

    def __init__(self, walk: Walk, args: Any) -> None:
        super().__init__(walk, "independent set", args.items)
        memory, graph, self.count = self.memory, conflict_graph(args), len(args.items)
        self.slots, self.chosen_values = memory.view(args.items), memory.view(args.chosen_values)
        self.weights, self.mean_weight = memory.view(args.weights), int(np.ceil(args.weights.mean()))
        self.starts, self.neighbours = memory.view(graph.starts), memory.view(graph.neighbours)
        self.members, self.gaining, self.swappable = IndexSet(self.count), IndexSet(self.count), IndexSet(self.count)
        self.gains, self.conflicts = memory.copy(args.weights), memory.zeros(self.count)
        self.free_at, self.best = memory.zeros(self.count), memory.zeros(self.count)
        for item in range(self.count):
            self.classify(item)

    @cython.cfunc
    def adopt(self, decisions: Ints) -> cython.void:
        while self.members.size:
            self.remove(self.members.items[0])
        for item in range(self.count):
            if decisions[self.slots[item]] == self.chosen_values[item]:
                self.push(item)
        self.to_beat, self.best_size = self.weight, 0

    @cython.cfunc
    def search(self) -> cython.void:
        while self.walk.next_iteration():
            self.iteration += 1
            item = self.choose()
            if self.weight > self.to_beat and (item < 0 or self.gains[item] <= 0):
                self.note_best()
            if item >= 0:
                self.push(item)
            if self.is_last_iteration():
                break
        if self.weight > self.to_beat:
            self.note_best()
        if self.best_size:
            self.propose_best()

    @cython.cfunc
    def choose(self) -> Int:
        item = self.best_of(self.gaining)
        may_kick: cython.bint = self.weight >= self.to_beat - MOST_DRIFT * self.mean_weight
        if item < 0 and not (may_kick and one_in(self.random, ITERATIONS_PER_KICK)):
            item = self.best_of(self.swappable)
        return item if item >= 0 else self.least_harmful()

    @cython.cfunc
    def best_of(self, candidates: IndexSet) -> Int:
        """Of equal gains, that of the item that has been out the longest. A tabu item must give a new best set."""
        chosen: Int = -1
        for i in range(min(candidates.size, MOST_COMPARED)):
            item = sampled_member(self.random, candidates, i, MOST_COMPARED)
            if self.free_at[item] > self.iteration and self.weight + self.gains[item] <= self.to_beat:
                continue
            lead = self.gains[item] - self.gains[chosen] if chosen >= 0 else INT_MAX
            if lead > 0 or (lead == 0 and self.free_at[item] < self.free_at[chosen]):
                chosen = item
        self.engine.work += 1 + min(candidates.size, MOST_COMPARED) // 3
        return chosen

    @cython.cfunc
    def least_harmful(self) -> Int:
        chosen: Int = -1
        for _ in range(KICK_SAMPLE):
            item = self.random.below(self.count)
            if not self.members.has(item) and (chosen < 0 or self.gains[item] > self.gains[chosen]):
                chosen = item
        return chosen

    @cython.cfunc
    def push(self, item: Int) -> cython.void:
        arc = self.starts[item]
        while self.conflicts[item]:
            if self.members.has(self.neighbours[arc]):
                self.remove(self.neighbours[arc])
            arc += 1
        self.members.add(item)
        self.spread(item, 1)
        self.walk.probes += 1

    @cython.cfunc
    def remove(self, item: Int) -> cython.void:
        self.members.discard(item)
        self.free_at[item] = self.iteration + LEAST_TENURE + self.random.below(TENURE_SPREAD)
        self.spread(item, -1)

    @cython.cfunc
    def spread(self, item: Int, sign: Int) -> cython.void:
        """Tell the neighbours that the item has entered, or with the sign -1, that it has left."""
        change, gains, conflicts = sign * self.weights[item], self.gains, self.conflicts
        self.weight += change
        for arc in range(self.starts[item], self.starts[item + 1]):
            other = self.neighbours[arc]
            gain, count = gains[other] - change, conflicts[other] + sign
            gains[other], conflicts[other] = gain, count
            if min(count, count - sign) <= 1 or max(gain, gain + change) >= 0:
                self.classify(other)
        self.classify(item)
        self.engine.work += 2 + (self.starts[item + 1] - self.starts[item]) // 3

    @cython.cfunc
    @cython.inline
    def classify(self, item: Int) -> cython.void:
        self.gaining.discard(item)
        self.swappable.discard(item)
        if self.members.has(item):
            return
        if self.gains[item] > 0:
            self.gaining.add(item)
        elif self.gains[item] == 0 or self.conflicts[item] == 1:
            self.swappable.add(item)

    @cython.cfunc
    def note_best(self) -> cython.void:
        self.to_beat, self.best_size = self.weight, self.members.size
        for i in range(self.members.size):
            self.best[i] = self.members.items[i]
        self.engine.work += self.members.size // 16

    @cython.cfunc
    def propose_best(self) -> cython.void:
        self.begin_proposal()
        for item in range(self.count):
            self.propose(self.slots[item], 1 - self.chosen_values[item])
        for i in range(self.best_size):
            self.propose(self.slots[self.best[i]], self.chosen_values[self.best[i]])
        self.best_size = 0
        if self.submit():
            return
        if self.walk.best.exists:
            self.adopt(self.walk.best.values)
        else:
            self.to_beat = 0


def specialists(walk: Any, call: Call) -> list[Any]:
    args = call.args
    are_decisions = (
        are_distinct_decisions(walk.program, args.items) and (args.items < walk.program.decision_count).all()
    )
    return [IndependentSetTabu(walk, args)] if len(args.items) and are_decisions and are_small(args.weights) else []
