"""`circuit` and `subcircuit`, where no neighbourhood keeps them true.

The violation is the number of nodes that nothing points to, plus the number of cycles beyond one. The cycles are
counted only while few nodes are unreached, and in time that grows with what has changed and not with the nodes: see
`Stretches`.
"""

import cython
from cython.cimports.fzncc.runtime.engine.engine import Engine
from cython.cimports.fzncc.runtime.invariants.advising import Graded
from cython.cimports.fzncc.runtime.invariants.invariant import Suggestion
from cython.cimports.fzncc.runtime.support.native import Flag, Int, Ints, Trail, first_at_least

from fzncc.runtime.program import Call

MOST_UNREACHED = cython.declare(Int, 8)  # nodes; with more, the successors are far from any cycle
MOST_STALE_BREAKS = cython.declare(Int, 16)  # that kept moves have added; then the nodes are lined up afresh


@cython.final
@cython.cclass
class Stretches:
    """The nodes stand in a line, in which most are followed by their successor. One that may not be is a *break*.

    From any node the successors lead along the line to the next break. So the breaks suffice to count the cycles.
    A node that is its own successor is left out. Node `count` stands for any value that names no node.
    """

    engine: Engine
    trail: Trail
    count: Int
    successors: Ints
    line: Ints  # the nodes
    places: Ints  # of each node in the line
    is_break: Ints  # of each node
    breaks: Ints  # their places, in the order in which they became breaks
    break_count: Int
    lined_up_count: Int  # of breaks, when the nodes were last lined up
    ascending: Ints  # scratch: the breaks' places
    visits: Ints  # scratch: of each of those, the break at which the walk that reached it began

    def __init__(self, engine: Engine, count: int) -> None:
        memory, self.engine, self.trail, self.count = engine.memory, engine, engine.trail, count
        self.successors, self.places = memory.filled(count + 1, count), memory.zeros(count + 1)
        self.line, self.is_break, self.breaks = memory.zeros(count), memory.zeros(count), memory.zeros(count)
        self.ascending, self.visits = memory.zeros(count), memory.zeros(count)

    @cython.cfunc
    def line_up(self, arrivals: Ints) -> cython.void:
        """First the paths from unreached nodes, and then the cycles. This bypasses the trail."""
        self.engine.work += self.count // 2
        self.break_count = length = cython.cast(Int, 0)
        for node in range(self.count):
            self.places[node], self.is_break[node] = -1, False
        for is_cycle in range(2):
            for head in range(self.count):
                node = head
                while self.places[node] < 0 and (is_cycle or not arrivals[head]):
                    self.places[node], self.line[length] = length, node
                    length += 1
                    node = self.successors[node]
        for place in range(self.count):
            node = self.line[place]
            is_followed: Flag = place + 1 < self.count and self.line[place + 1] == self.successors[node]
            is_left_out: Flag = self.successors[node] == node and arrivals[node] == 1
            if not is_followed and not is_left_out:
                self.is_break[node], self.breaks[self.break_count] = True, place
                self.break_count += 1
        self.lined_up_count = self.break_count

    @cython.cfunc
    def note_break(self, node: Int) -> cython.void:
        if node < self.count and not self.is_break[node]:
            self.trail.write(self.is_break + node, True)
            self.breaks[self.break_count] = self.places[node]
            self.trail.add(cython.address(self.break_count), 1)

    @cython.cfunc
    def count_cycles(self) -> Int:
        ascending = self.ascending
        cycles: Int = 0
        for i in range(self.break_count):
            place = i
            while place and ascending[place - 1] > self.breaks[i]:
                ascending[place] = ascending[place - 1]
                place -= 1
            ascending[place], self.visits[i] = self.breaks[i], -1
        for first in range(self.break_count):
            present = first
            while present >= 0 and self.visits[present] < 0:
                self.visits[present], node = first, self.line[ascending[present]]
                ends: Flag = self.successors[node] in (node, self.count)
                place = self.places[self.successors[node]]
                present = -1 if ends else first_at_least(ascending, self.break_count, place)
            cycles += present >= 0 and self.visits[present] == first
        self.engine.work += 2 * self.break_count
        return cycles

    @cython.cfunc
    def node_on_another_cycle(self, node: Int) -> Int:
        """A random one. The successors are a permutation, so each walk of `count_cycles` goes round one cycle."""
        self.count_cycles()
        own = self.visits[first_at_least(self.ascending, self.break_count, self.places[node])]
        start = self.engine.random.below(self.break_count)
        for step in range(self.break_count):
            other = (start + step) % self.break_count
            last = self.ascending[other]
            if self.visits[other] != own and self.successors[self.line[last]] != self.line[last]:
                first: Int = self.ascending[other - 1] + 1 if other else 0
                drawn = self.line[first + self.engine.random.below(last - first + 1)]
                return self.line[last] if self.successors[drawn] == drawn else drawn
        return node


@cython.final
@cython.cclass
class Circuit(Graded):
    xs: Ints
    count: Int
    first: Int
    allows_loops: Flag
    stretches: Stretches
    successors: Ints  # of each node; `count` for a value that names no node
    arrivals: Ints  # of each node, and of `count`
    unreached: Int  # how many nodes nothing points to
    changes: Int  # counts them, so that the trail shows whether any is still to be kept or undone
    change_mark: Int  # where the first of those stands on the trail

    def __init__(self, engine: Engine, call: Call) -> None:
        super().__init__(engine, call)
        xs, self.first = call.args.successors, call.args.first
        self.xs, self.count, self.allows_loops = self.watch_all(xs, 0), len(xs), call.kind == "subcircuit"
        self.stretches, self.arrivals = Stretches(engine, len(xs)), engine.memory.zeros(self.count + 1)
        self.successors = self.stretches.successors
        for node in range(self.count):
            self.successors[node] = self.node_named(self.values[self.xs[node]], node)
            self.arrivals[self.successors[node]] += 1
        for node in range(self.count):
            self.unreached += not self.arrivals[node]
        self.stretches.line_up(self.arrivals)
        self.settle()

    @cython.cfunc
    def node_named(self, value: Int, origin: Int) -> Int:
        if not self.first <= value <= self.first + (self.count - 1):
            return self.count
        return value - self.first if self.allows_loops or value - self.first != origin else self.count

    @cython.cfunc
    def changed(self, position: Int, old: Int, new: Int) -> cython.void:
        self.line_up_if_due()
        before, after = self.successors[position], self.node_named(new, position)
        self.trail.add(self.arrivals + before, -1)
        change: Int = before < self.count and not self.arrivals[before]
        change -= after < self.count and not self.arrivals[after]
        self.trail.add(self.arrivals + after, 1)
        self.trail.write(self.successors + position, after)
        self.trail.add(cython.address(self.unreached), change)
        self.stretches.note_break(position)
        if after < self.count and self.successors[after] == after:  # it may have been left out
            self.stretches.note_break(after)
        self.defer()

    @cython.cfunc
    def line_up_if_due(self) -> cython.void:
        """That cannot be undone, so it happens only before the first change of a move."""
        own = cython.address(self.changes)
        if self.change_mark < self.trail.size() and self.trail.bottom[self.change_mark].place == own:
            return
        stale = self.stretches.break_count - self.stretches.lined_up_count
        if stale > MOST_STALE_BREAKS and self.unreached <= 2 * MOST_UNREACHED:
            self.stretches.line_up(self.arrivals)
        self.change_mark = self.trail.size()
        self.trail.add(own, 1)

    @cython.cfunc
    def settle(self) -> cython.void:
        cycles = self.stretches.count_cycles() if self.unreached <= MOST_UNREACHED else 0
        self.engine.assign(self.output, self.unreached + max(0, cycles - 1))

    @cython.cfunc
    def is_culprit(self, position: Int) -> Flag:
        """Its successor is no node, or another's too. Where that is so for none, any node of a cycle can open it."""
        successor = self.successors[position]
        if self.unreached:
            return successor == self.count or self.arrivals[successor] > 1
        return self.values[self.output] > 0 and successor != position

    @cython.cfunc
    def repair(self) -> Suggestion:
        """A culprit points to an unreached node. With none, it leaves its cycle for another."""
        node, target = self.draw_culprit(), self.below(self.count)
        if node < 0:
            return self.any_input()
        if not self.unreached and self.allows_loops and self.below(2):
            return self.ask(self.xs[node], self.first + node)
        if not self.unreached:
            return self.ask(self.xs[node], self.first + self.stretches.node_on_another_cycle(node))
        while self.arrivals[target]:
            target = target + 1 if target + 1 < self.count else 0
        self.engine.work += self.count // (16 * self.unreached)
        return self.ask(self.xs[node], self.first + target)


KINDS = {"circuit": Circuit, "subcircuit": Circuit}
