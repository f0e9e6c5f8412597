"""Iterated local search with 3-opt moves, for a tour that has nothing but costs.

The descent makes 2-opt moves (reversing a segment), Or-opt moves (moving one, of any length) and pairs of 2-opt moves.
It tries only new arcs to near neighbours, and only at nodes where something changed: neighbour lists and don't-look
bits. At a local minimum a double bridge kicks the tour, and annealing decides whether the next minimum is kept. With
asymmetric costs no move leaves a segment reversed.

In the docstrings, `a [b … c] d` is a stretch of the tour with the segment from `b` to `c` in it.
"""

import cython
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.strategies.routes.specialist import RouteSpecialist
from cython.cimports.fzncc.runtime.support.native import Flag, IndexSet, Int, Ints, Real, Stack
from cython.cimports.libc.math import log

from fzncc.runtime.neighbourhoods.arcs import nearest
from fzncc.runtime.strategies.routes.problem import RouteProblem

NEAR_COUNT = cython.declare(Int, 10)  # successors tried for a node; good tours hardly ever use a further one
LONGEST_KICKED_SEGMENT = cython.declare(Int, 50)  # nodes; a local kick is mended at a cost that does not grow with n
FIRST_TEMPERATURE = cython.declare(Real, 0.25)  # typical changes; low, since each step is a whole descent
FIRST_CYCLE = cython.declare(Int, 10)  # kicks for each node: short, for a good tour early
CYCLE_GROWTH = cython.declare(Real, 1.5)  # so that the last whole cycle has a fair part of the run, whenever that ends
CHECK_PERIOD = cython.declare(Int, 1024)  # kicks; the engine also sees tours that are not the best, to test the tables


@cython.final
@cython.cclass
class IteratedThreeOpt(RouteSpecialist):
    fallback: RouteSpecialist  # takes the turns while the engine disagrees with the tables
    near: Ints  # a row of `near_count` successors for each node, the cheapest first
    near_count: Int
    is_symmetric: Flag

    order: Ints  # the nodes as the tour visits them
    places: Ints  # of each node in `order`
    direction: Int  # 1 or -1: which way `order` is read
    tour_cost: Int
    unexamined: IndexSet  # the nodes at which an arc changed since the descent last looked
    reversals: Stack  # of `order` since the last kick, to undo them: the first place and then the length of each

    cycle_length: Int  # in kicks
    kicks_left: Int

    def __init__(self, walk: Walk, problem: RouteProblem, fallback: RouteSpecialist) -> None:
        super().__init__(walk, "tour", problem)
        self.fallback, self.is_symmetric = fallback, problem.is_symmetric
        self.near_count = min(NEAR_COUNT, self.size - 1)
        self.near = self.memory.view(nearest(problem.costs.table, self.near_count))
        self.order, self.places = self.memory.zeros(self.size), self.memory.zeros(self.size)
        self.unexamined, self.reversals = IndexSet(self.size), Stack()

    @cython.ccall
    @cython.exceptval(-1, check=False)
    def take_turn(self) -> cython.int:
        self.begin_turn()
        if self.doubt:
            self.fallback.take_turn()
            self.share = self.fallback.share
            self.doubt = self.fallback.doubt or self.doubt - 1  # each turn in which it was trusted counts as one tour
            return 0
        while not self.doubt and self.walk.next_iteration():
            if self.kicks_left:
                self.kick_and_descend()
            else:
                self.begin_cycle()
            if self.would_improve(self.tour_cost):
                self.check()
        return 0

    @cython.cfunc
    def check(self) -> cython.void:
        """Have the engine look at the present tour."""
        for node in range(self.size):
            self.successors[node] = self.next(node)
        self.submit(self.tour_cost < self.forbidden_cost // 2)

    @cython.cfunc
    def begin_cycle(self) -> cython.void:
        """Start from the best solution. Each cycle cools down to nothing, and is longer than the last."""
        if not self.begin_from_best():
            for tail in range(self.size):
                self.successors[tail] = (tail + 1) % self.size
        node: Int = 0
        self.tour_cost, self.direction = 0, 1
        for place in range(self.size):
            self.order[place], self.places[node] = node, place
            self.tour_cost += self.arc_cost(node, self.successors[node])
            self.unexamined.add(node)
            node = self.successors[node]
        self.cycle_length = max(FIRST_CYCLE * self.size, cython.cast(Int, self.cycle_length * CYCLE_GROWTH))
        self.kicks_left = self.cycle_length
        self.descend()

    @cython.cfunc
    def kick_and_descend(self) -> cython.void:
        cost_before, direction_before = self.tour_cost, self.direction
        self.reversals.size = 0
        self.kick()
        if self.kicks_left % CHECK_PERIOD == 1:
            self.check()
        self.descend()
        self.kicks_left -= 1
        temperature = FIRST_TEMPERATURE * self.typical_change * self.kicks_left / self.cycle_length
        if self.tour_cost - cost_before > -temperature * log(1 - self.random.uniform()):
            while self.reversals.size:
                length = self.reversals.pop()
                self.reverse_places(self.reversals.pop(), length)
            self.tour_cost, self.direction = cost_before, direction_before

    @cython.cfunc
    def kick(self) -> cython.void:
        """A double bridge: three segments in a row change their order, but not their direction."""
        longest = max(1, min(LONGEST_KICKED_SEGMENT, (self.size - 2) // 3))
        longest = 1 + self.random.below(longest)
        a = self.random.below(self.size)
        first_end = self.ahead(a, 1 + self.random.below(longest))
        second_end = self.ahead(first_end, 1 + self.random.below(longest))
        third_end = self.ahead(second_end, 1 + self.random.below(longest))
        first, second, third = self.next(a), self.next(first_end), self.next(second_end)
        self.exchange_segments(a, first, first_end, second, third_end, self.next(third_end))
        self.exchange_segments(a, second, second_end, third, third_end, first)

    @cython.cfunc
    def descend(self) -> cython.void:
        """Improve the tour until no move helps. A symmetric tour is read both ways, to try a node's predecessor too."""
        while self.unexamined.size and self.walk.running():
            node = self.unexamined.items[self.unexamined.size - 1]
            self.unexamined.discard(node)
            if not self.improve(node) and self.is_symmetric:
                self.direction = -self.direction
                self.improve(node)

    @cython.cfunc
    def improve(self, a: Int) -> Flag:
        """Make the first improving move that gives `a` a cheaper successor `b`.

        As in Lin and Kernighan's search, `gain` is what the arcs removed so far cost more than those added. A move is
        given up as soon as that is not positive.
        """
        a_next = self.next(a)
        for rank in range(self.near_count):
            b = self.near[a * self.near_count + rank]
            gain = self.arc_cost(a, a_next) - self.arc_cost(a, b)
            self.engine.work += 2
            if gain <= 0:
                break
            if self.is_symmetric and self.try_two_opt(a, a_next, b, gain):
                return True
            if self.try_or_opt(a, a_next, b, gain):
                return True
        return False

    @cython.cfunc
    def try_two_opt(self, a: Int, a_next: Int, b: Int, gain: Int) -> Flag:
        """Reverse the segment in `a [a_next … b] b_next`.

        If that alone does not gain, a second reversal gives `b_next` a near neighbour `c` in place of `a_next`.
        """
        b_next = self.next(b)
        gain += self.arc_cost(b, b_next)
        if b_next == a:
            return False
        if gain > self.arc_cost(a_next, b_next):
            self.reverse_segment(a, a_next, b, b_next)
            return True
        for rank in range(self.near_count):
            c = self.near[b_next * self.near_count + rank]
            self.engine.work += 1
            if gain <= self.arc_cost(b_next, c):
                break
            d = self.next(c) if self.is_between(a_next, c, b) else self.previous(c)
            is_new: Flag = c != b and c != a_next and d != b_next
            if is_new and gain - self.arc_cost(b_next, c) + self.arc_cost(c, d) > self.arc_cost(a_next, d):
                self.reverse_segment(a, a_next, b, b_next)
                self.reverse_segment(a_next, b_next, d, c)
                return True
        return False

    @cython.cfunc
    def try_or_opt(self, a: Int, a_next: Int, b: Int, gain: Int) -> Flag:
        """Move the segment in `a [a_next … last] b` elsewhere, so that `last` is beside a near neighbour `c`."""
        last = self.previous(b)
        gain += self.arc_cost(last, b)
        for rank in range(self.near_count):
            c = self.near[last * self.near_count + rank]
            gain_left = gain - self.arc_cost(last, c)
            self.engine.work += 1
            if gain_left <= 0:
                break
            if not self.is_between(b, c, a):
                continue
            d = self.previous(c)
            if c != b and gain_left + self.arc_cost(d, c) > self.arc_cost(d, a_next):
                self.exchange_segments(a, a_next, last, b, d, c)
                return True
            d = self.next(c)
            if self.is_symmetric and c != a and gain_left + self.arc_cost(c, d) > self.arc_cost(a_next, d):
                self.reverse_segment(a, a_next, c, d)
                self.reverse_segment(a, c, b, last)
                return True
        return False

    @cython.cfunc
    def exchange_segments(
        self, a: Int, first: Int, first_end: Int, second: Int, second_end: Int, z: Int
    ) -> cython.void:
        """Exchange the segments in `a [first … first_end] [second … second_end] z`, by three reversals."""
        removed = self.arc_cost(a, first) + self.arc_cost(first_end, second) + self.arc_cost(second_end, z)
        added = self.arc_cost(a, second) + self.arc_cost(second_end, first) + self.arc_cost(first_end, z)
        new_cost = self.tour_cost - removed + added  # the reversals' own account is right only for symmetric costs
        self.reverse_segment(a, first, second_end, z)
        self.reverse_segment(a, second_end, second, first_end)
        self.reverse_segment(second_end, first_end, first, z)
        self.tour_cost = new_cost

    @cython.cfunc
    def reverse_segment(self, a: Int, start: Int, end: Int, z: Int) -> cython.void:
        """Reverse the segment in `a [start … end] z`."""
        self.tour_cost += self.arc_cost(a, end) + self.arc_cost(start, z)
        self.tour_cost -= self.arc_cost(a, start) + self.arc_cost(end, z)
        self.unexamined.add(a)
        self.unexamined.add(start)
        self.unexamined.add(end)
        self.unexamined.add(z)
        place = self.places[start if self.direction > 0 else end]
        length = self.distance(start, end) + 1
        if 2 * length > self.size:  # it is quicker to reverse all the rest, and to read the tour the other way
            place, length = (place + length) % self.size, self.size - length
            self.direction = -self.direction
        self.reversals.push(place)
        self.reversals.push(length)
        self.reverse_places(place, length)

    @cython.cfunc
    def reverse_places(self, left: Int, length: Int) -> cython.void:
        """Reverse a stretch of `order`, which may wrap round its end."""
        right = (left + length + self.size - 1) % self.size
        self.engine.work += 2 + length // 8
        for _ in range(length // 2):
            self.order[left], self.order[right] = self.order[right], self.order[left]
            self.places[self.order[left]], self.places[self.order[right]] = left, right
            left = left + 1 if left + 1 < self.size else 0
            right = right - 1 if right else self.size - 1

    @cython.cfunc
    @cython.inline
    def arc_cost(self, tail: Int, head: Int) -> Int:
        return self.costs[tail * self.size + head]

    @cython.cfunc
    @cython.inline
    def ahead(self, node: Int, steps: Int) -> Int:
        place = self.places[node] + self.direction * steps
        if place < 0:
            place += self.size
        elif place >= self.size:
            place -= self.size
        return self.order[place]

    @cython.cfunc
    @cython.inline
    def next(self, node: Int) -> Int:
        return self.ahead(node, 1)

    @cython.cfunc
    @cython.inline
    def previous(self, node: Int) -> Int:
        return self.ahead(node, -1)

    @cython.cfunc
    @cython.inline
    def distance(self, start: Int, end: Int) -> Int:
        """How many arcs lead from one node to another."""
        steps = self.direction * (self.places[end] - self.places[start])
        return steps + self.size if steps < 0 else steps

    @cython.cfunc
    @cython.inline
    def is_between(self, start: Int, node: Int, end: Int) -> Flag:
        return self.distance(start, node) <= self.distance(start, end)
