"""TabuCol, by Hertz and de Werra: with a fixed number of colours, recolour one vertex that is in conflict at a time."""

from typing import Any

import cython
from cython.cimports.fzncc.runtime.engine.engine import Engine
from cython.cimports.fzncc.runtime.support.native import IndexSet, Int, Ints, Real
from cython.cimports.fzncc.runtime.support.sampling import one_in, sampled_member
from cython.cimports.libc.stdint import int32_t
from cython.cimports.libc.string import memcpy

from fzncc.runtime.strategies.conflict_graph import ConflictGraph

BARRED = cython.declare(Int, 1 << 28)  # clashes, for a colour that a vertex's domain lacks: more than any degree
MOST_COMPARED = cython.declare(Int, 200)  # vertices in an iteration, so that its cost does not grow with the graph
# The tenure, in iterations, as Galinier and Hao set it.
TENURE_SPREAD = cython.declare(Int, 10)  # a random part below this
TENURE_PER_VERTEX = cython.declare(Real, 0.6)  # in conflict
FLAT_MOVES_PER_TENURE = cython.declare(Int, 2)  # in a row; on a wide plateau a short tenure never forces a way up


class TabuCol:
    """Colours count from 0."""

    def __init__(self, engine: Engine, graph: ConflictGraph, allowed: Any) -> None:
        """`allowed` has a row for each vertex, and a column for each colour."""
        memory, self.engine, self.random = engine.memory, engine, engine.random
        self.count, self.palette = allowed.shape
        self.starts, self.neighbours = memory.view(graph.starts), memory.view(graph.neighbours)
        self.allowed, self.free_at = memory.view(allowed.ravel()), memory.zeros(allowed.size)
        self.clashes = cython.cast(cython.pointer[int32_t], memory.allocate(allowed.size, cython.sizeof(int32_t)))
        self.colours, self.best = memory.zeros(self.count), memory.zeros(self.count)
        self.conflicted = IndexSet(self.count)

    def start(self, colours: Ints, colour_count: Int) -> None:
        """A vertex whose colour is not among the first so many gets the one with the fewest clashes."""
        self.colour_count, self.conflicts = colour_count, 0
        self.conflicted.clear()
        self.tenure_spread = TENURE_SPREAD
        for vertex in range(self.count):
            self.colours[vertex] = -1
            for colour in range(colour_count):
                self.clashes[vertex * colour_count + colour] = 0 if self.allows(vertex, colour) else BARRED
                self.free_at[vertex * colour_count + colour] = 0
        self.engine.work += self.count * colour_count // 4
        for vertex in range(self.count):
            if 0 <= colours[vertex] < colour_count and self.allows(vertex, colours[vertex]):
                paint(self, vertex, colours[vertex])
        for vertex in range(self.count):
            if self.colours[vertex] < 0:
                paint(self, vertex, least_clashing(self, vertex))
        note_best(self)

    def step(self) -> None:
        """Make the best move that is not tabu, or that gives the fewest conflicts so far."""
        chosen = cython.declare(Int, -1)  # a vertex's row, plus a colour
        least, ties, width = BARRED // 2, cython.cast(Int, 0), self.colour_count
        self.iteration += 1
        for i in range(min(self.conflicted.size, MOST_COMPARED)):
            vertex = sampled_member(self.random, self.conflicted, i, MOST_COMPARED)
            row, own = self.clashes + vertex * width, self.colours[vertex]
            for colour in range(width):
                rise: Int = row[colour] - row[own]
                if rise > least or colour == own:
                    continue
                if self.free_at[vertex * width + colour] <= self.iteration or self.conflicts + rise < self.fewest:
                    ties = ties + 1 if rise == least else 1
                    least = rise
                    if ties == 1 or one_in(self.random, ties):
                        chosen = vertex * width + colour
        self.engine.work += 2 + min(self.conflicted.size, MOST_COMPARED) * (width + 8) // 10
        self.flat_moves = self.flat_moves + 1 if least == 0 else 0
        self.tenure_spread = TENURE_SPREAD + self.flat_moves // FLAT_MOVES_PER_TENURE
        if chosen >= 0:
            recolour(self, chosen // width, chosen % width)


@cython.cfunc
def recolour(search: TabuCol, vertex: Int, colour: Int) -> cython.void:
    width, old, colours = search.colour_count, search.colours[vertex], search.colours
    tenure = search.random.below(search.tenure_spread) + cython.cast(Int, TENURE_PER_VERTEX * search.conflicted.size)
    search.free_at[vertex * width + old] = search.iteration + 1 + tenure
    search.conflicts += search.clashes[vertex * width + colour] - search.clashes[vertex * width + old]
    colours[vertex] = colour
    for arc in range(search.starts[vertex], search.starts[vertex + 1]):
        other = search.neighbours[arc]
        row = search.clashes + other * width
        row[old] -= 1
        row[colour] += 1
        if colours[other] == colour:
            search.conflicted.add(other)
        elif colours[other] == old and not row[old]:
            search.conflicted.discard(other)
    if not search.clashes[vertex * width + colour]:
        search.conflicted.discard(vertex)
    search.engine.work += (search.starts[vertex + 1] - search.starts[vertex]) // 5
    if search.conflicts <= search.fewest:
        note_best(search)


@cython.cfunc
def paint(search: TabuCol, vertex: Int, colour: Int) -> cython.void:
    """Give a vertex its first colour."""
    search.colours[vertex] = colour
    search.conflicts += search.clashes[vertex * search.colour_count + colour]
    for arc in range(search.starts[vertex], search.starts[vertex + 1]):
        other = search.neighbours[arc]
        search.clashes[other * search.colour_count + colour] += 1
        if search.colours[other] == colour:
            search.conflicted.add(other)
            search.conflicted.add(vertex)
    search.engine.work += 1 + (search.starts[vertex + 1] - search.starts[vertex]) // 5


@cython.cfunc
def least_clashing(search: TabuCol, vertex: Int) -> Int:
    """Of equals the lowest, so that a first colouring uses few."""
    row, chosen = search.clashes + vertex * search.colour_count, cython.cast(Int, 0)
    for colour in range(search.colour_count):
        if row[colour] < row[chosen]:
            chosen = colour
    return chosen


@cython.cfunc
def note_best(search: TabuCol) -> cython.void:
    search.fewest = search.conflicts
    memcpy(search.best, search.colours, search.count * cython.sizeof(Int))
    search.engine.work += search.count // 64
