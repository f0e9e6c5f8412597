"""HEAD, Moalic and Gondran's hybrid evolutionary algorithm in duet, for one colour fewer than the best solution has.

The population is two colourings. In each generation they have two children by greedy partition crossover, which
TabuCol improves and which replace them. The best colouring of an earlier cycle of generations comes back, so that the
two do not grow alike too soon.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.strategies.colouring.tabucol import TabuCol
from cython.cimports.fzncc.runtime.strategies.specialist import Specialist
from cython.cimports.fzncc.runtime.support.native import INT_MAX, Flag, Int, Ints
from cython.cimports.libc.string import memcpy

from fzncc.runtime.program import Call, Program
from fzncc.runtime.strategies.conflict_graph import ConflictGraph, conflict_graph
from fzncc.runtime.strategies.specialist import are_distinct_decisions, are_small

FIRST_ITERATIONS_PER_VERTEX = 10  # of TabuCol for a child; they double whenever the parents have grown alike
STALLED_GROWTH = cython.declare(cython.double, 1.5)  # of those, after a cycle with no record: crossover is not helping
GENERATIONS_IN_A_CYCLE = cython.declare(Int, 10)
ALIKE = cython.declare(Int, 100)  # parents are, if their crossover leaves out no more than one vertex in so many
MOST_CELLS = 10_000_000  # vertices times colours; TabuCol's tables take 20 bytes for each
SHARE_WITHOUT_OBJECTIVE = 2  # such a problem may well be a puzzle, which deduction suits better


@cython.final
@cython.cclass
class Head(Specialist):
    tabu: TabuCol
    count: Int
    slots: Ints
    first: Int  # the value of colour 0
    counts_colours: Flag
    colour_count: Int  # that it aims for

    parents: Ints[2]
    first_child: Ints  # while the second is being improved
    elites: Ints[2]  # the best of this cycle, and of the one before
    elite_conflicts: Int
    record: Int  # the fewest conflicts of the earlier cycles
    children: Int  # since the number of colours last fell
    child_length: Int  # in iterations
    child_end: Int

    # For the crossover.
    offspring: Ints
    class_sizes: Ints[2]  # of each parent's colours, among the vertices that the child still lacks
    is_taken: Ints  # of each colour of the child

    def __init__(self, walk: Walk, args: Any, graph: ConflictGraph, allowed: Any, first: int) -> None:
        super().__init__(walk, "colouring", args.items)
        memory, self.tabu, self.count = self.memory, TabuCol(walk.engine, graph, allowed), len(args.items)
        self.slots, self.first, self.counts_colours = memory.view(args.items), first, args.counts_colours
        for side in range(2):
            self.parents[side], self.elites[side] = memory.filled(self.count, -1), memory.filled(self.count, -1)
            self.class_sizes[side] = memory.zeros(self.tabu.palette)
        self.first_child, self.offspring = memory.zeros(self.count), memory.zeros(self.count)
        self.is_taken, self.colour_count = memory.zeros(self.tabu.palette), self.tabu.palette
        self.child_length = FIRST_ITERATIONS_PER_VERTEX * self.count
        if walk.objective_slot < 0:
            self.share = self.full_share = SHARE_WITHOUT_OBJECTIVE

    @cython.cfunc
    def adopt(self, decisions: Ints) -> cython.void:
        for vertex in range(self.count):
            self.offspring[vertex] = decisions[self.slots[vertex]] - self.first
        if self.walk.objective_slot >= 0 and self.colours_of(self.offspring) <= self.colour_count:
            self.aim_below(self.offspring)

    @cython.cfunc
    def search(self) -> cython.void:
        while not self.retired and not self.was_disappointed and self.walk.next_iteration():
            if not self.child_end:
                self.begin_child()
            elif not self.tabu.conflicts:
                self.propose_colouring()
            elif self.tabu.iteration >= self.child_end:
                self.end_child()
            else:
                self.tabu.step()
                self.walk.probes += 1
        self.engine.work = max(self.engine.work, self.walk.turn_end if self.was_disappointed else 0)

    @cython.cfunc
    def colours_of(self, colours: Ints) -> Int:
        """How many it needs, as the objective sees it."""
        highest, used = cython.cast(Int, 0), cython.cast(Int, 0)
        for colour in range(self.tabu.palette):
            self.is_taken[colour] = False
        for vertex in range(self.count):
            colour = min(colours[vertex], self.tabu.palette - 1)
            highest, used = max(highest, colours[vertex]), used + (not self.is_taken[colour])
            self.is_taken[colour] = True
        return used if self.counts_colours else highest + 1

    @cython.cfunc
    def aim_below(self, colours: Ints) -> cython.void:
        """The colouring becomes a parent. The first two children are the parents, with their highest colours gone."""
        self.colour_count = self.colours_of(colours) - 1
        self.retired = self.colour_count < 1
        self.copy(self.parents[0], colours)
        self.children = self.child_end = 0

    @cython.cfunc
    def propose_colouring(self) -> cython.void:
        self.begin_proposal()
        for vertex in range(self.count):
            self.propose(self.slots[vertex], self.first + self.tabu.colours[vertex])
        if self.submit() and self.walk.objective_slot >= 0:
            self.aim_below(self.tabu.colours)
        else:
            self.start_afresh()

    @cython.cfunc
    def start_afresh(self) -> cython.void:
        for vertex in range(self.count):
            for side in range(2):
                self.parents[side][vertex] = self.random.below(self.colour_count)
        self.children = self.child_end = 0

    @cython.cfunc
    def begin_child(self) -> cython.void:
        side = self.children % 2
        if self.children < 2:
            self.copy(self.offspring, self.parents[side])
            self.elite_conflicts = self.record = INT_MAX
        elif self.cross(side) * ALIKE <= self.count:
            self.child_length *= 2
            self.start_afresh()
            return
        self.tabu.start(self.offspring, self.colour_count)
        self.child_end = self.tabu.iteration + self.child_length

    @cython.cfunc
    def end_child(self) -> cython.void:
        self.children, self.child_end = self.children + 1, 0
        if self.children == 1:
            self.copy(self.elites[1], self.tabu.best)
        if self.tabu.fewest < self.elite_conflicts:
            self.elite_conflicts = self.tabu.fewest
            self.copy(self.elites[0], self.tabu.best)
        if self.children % 2:
            self.copy(self.first_child, self.tabu.best)
            return
        self.copy(self.parents[0], self.first_child)
        self.copy(self.parents[1], self.tabu.best)
        if self.children % (2 * GENERATIONS_IN_A_CYCLE) == 0:
            self.copy(self.parents[0], self.elites[1])
            self.copy(self.elites[1], self.elites[0])
            if self.elite_conflicts >= self.record:
                self.child_length = cython.cast(Int, STALLED_GROWTH * self.child_length)
            self.record = min(self.record, self.elite_conflicts)
            self.elite_conflicts = INT_MAX

    @cython.cfunc
    def cross(self, side: Int) -> Int:
        """The parents take turns to hand down their largest class. Returns how many vertices are left over."""
        left_over = self.count
        for colour in range(self.colour_count):
            self.is_taken[colour] = self.class_sizes[0][colour] = self.class_sizes[1][colour] = 0
        for vertex in range(self.count):
            self.offspring[vertex] = -1
            self.count_in_classes(vertex, 1)
        for turn in range(self.colour_count):
            giver = (side + turn) % 2
            largest = colour = self.largest_class(giver)
            while self.is_taken[colour]:  # a class keeps its colour if it can, since a domain may lack another
                colour = (colour + 1) % self.colour_count
            self.is_taken[colour] = True
            for vertex in range(self.count):
                if self.offspring[vertex] < 0 and self.parents[giver][vertex] == largest:
                    self.offspring[vertex] = colour
                    self.count_in_classes(vertex, -1)
                    left_over -= 1
        self.engine.work += self.colour_count * self.count // 8
        return left_over

    @cython.cfunc
    def count_in_classes(self, vertex: Int, change: Int) -> cython.void:
        for side in range(2):
            self.class_sizes[side][self.parents[side][vertex]] += change

    @cython.cfunc
    def largest_class(self, side: Int) -> Int:
        """Of equals, a random one."""
        largest = start = self.random.below(self.colour_count)
        for step in range(self.colour_count):
            colour = (start + step) % self.colour_count
            if self.class_sizes[side][colour] > self.class_sizes[side][largest]:
                largest = colour
        return largest

    @cython.cfunc
    def copy(self, target: Ints, source: Ints) -> cython.void:
        memcpy(target, source, self.count * cython.sizeof(Int))


def allowed_colours(program: Program, slots: Any, first: int, palette: int) -> Any:
    allowed = np.zeros((len(slots), palette), bool)
    ranges = (program.domain_ranges.reshape(-1, 2) - first).tolist()
    for row, slot in zip(allowed, slots.tolist(), strict=True):
        for low, high in ranges[program.domain_starts[slot] : program.domain_starts[slot + 1]]:
            row[low : high + 1] = True
    return allowed


def specialists(walk: Any, call: Call) -> list[Any]:
    program, args, slots = walk.program, call.args, call.args.items
    if not len(slots) or not are_distinct_decisions(program, slots) or (slots >= program.decision_count).any():
        return []
    graph, low, high = conflict_graph(args), program.low[slots], program.high[slots]
    first = int(low.min())
    # A vertex needs no more colours than its lowest and one for each neighbour, unless its domain has holes.
    palette = min(int(high.max()), int(low.max()) + 2 * int(np.diff(graph.starts).max())) - first + 1
    if not are_small(low) or len(slots) * palette > MOST_CELLS:
        return []
    return [Head(walk, args, graph, allowed_colours(program, slots, first, palette), first)]
