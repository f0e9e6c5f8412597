"""Iterated 3-opt for a tour that has nothing but costs.

Only arcs to near neighbours are tried, and only where something changed. A kick exchanges short neighbouring
segments. With asymmetric costs no move reverses a segment in the end.
"""

import cython
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.strategies.routes.route_search import RouteSearch
from cython.cimports.fzncc.runtime.support.native import Flag, IndexSet, Int, Ints, Real, Stack
from cython.cimports.libc.math import log

from fzncc.runtime.neighbourhoods.arcs import nearest
from fzncc.runtime.strategies.routes.route_problem import RouteProblem

NEAR = cython.declare(Int, 10)
LONGEST_KICK = cython.declare(Int, 50)
WARMEST = cython.declare(Real, 0.25)  # of a typical change
CHECK_PERIOD = cython.declare(Int, 1024)  # so that the engine also sees tours that are not the best
FIRST_CYCLE = cython.declare(Int, 10)  # kicks for a node


@cython.final
@cython.cclass
class TourSearch(RouteSearch):
    fallback: RouteSearch  # takes the turns once the engine has disagreed
    near: Ints
    near_count: Int
    is_symmetric: Flag
    order: Ints
    places: Ints
    way: Int  # 1 or -1: in which direction `order` is read
    total: Int
    awake: IndexSet
    flips: Stack  # since the last kick: the first place and the length of each
    kicks_left: Int
    cycle_length: Int

    def __init__(self, walk: Walk, problem: RouteProblem, fallback: RouteSearch) -> None:
        super().__init__(walk, "tour", problem)
        self.fallback, self.is_symmetric = fallback, problem.is_symmetric
        self.near_count = min(NEAR, self.size - 1)
        self.near = self.memory.view(nearest(problem.guide, self.near_count))
        self.order, self.places = self.memory.zeros(self.size), self.memory.zeros(self.size)
        self.awake, self.flips = IndexSet(self.size), Stack()

    @cython.ccall
    @cython.exceptval(-1, check=False)
    def take_turn(self) -> cython.int:
        self.begin_turn()
        if self.is_mistaken:
            self.fallback.take_turn()
            self.share = self.fallback.share
            return 0
        while not self.is_mistaken and self.walk.next_iteration():
            if self.kicks_left:
                self.kick_and_descend()
            else:
                self.begin_cycle()
            if self.would_improve(self.total):
                self.check()
        return 0

    @cython.cfunc
    def check(self) -> cython.void:
        for node in range(self.size):
            self.after[node] = self.next(node)
        self.submit(self.total < self.forbidden // 2)

    @cython.cfunc
    def begin_cycle(self) -> cython.void:
        """From the best solution. Each cycle cools down to nothing, and is longer than the last."""
        self.count_cycle()
        self.read_tour(self.walk.best.values if self.walk.best.exists else self.assignment)
        node: Int = 0
        self.total, self.way = 0, 1
        for place in range(self.size):
            self.order[place], self.places[node] = node, place
            self.total += self.cost(node, self.after[node])
            self.awake.add(node)
            node = self.after[node]
        self.cycle_length = max(FIRST_CYCLE * self.size, self.cycle_length * 3 // 2)
        self.kicks_left = self.cycle_length
        self.descend()

    @cython.cfunc
    def kick_and_descend(self) -> cython.void:
        total, way = self.total, self.way
        self.flips.size = 0
        self.kick()
        if self.kicks_left % CHECK_PERIOD == 1:
            self.check()
        self.descend()
        self.kicks_left -= 1
        warmth = WARMEST * self.typical_change * self.kicks_left / self.cycle_length
        if self.total - total > -warmth * log(1 - self.random.uniform()):
            while self.flips.size:
                length = self.flips.pop()
                self.reverse_places(self.flips.pop(), length)
            self.total, self.way = total, way

    @cython.cfunc
    def kick(self) -> cython.void:
        """A double bridge: three segments in a row change their order, but not their direction."""
        longest = max(1, min(LONGEST_KICK, (self.size - 2) // 3))
        longest = 1 + self.random.below(longest)
        a = self.random.below(self.size)
        first_end = self.ahead(a, 1 + self.random.below(longest))
        second_end = self.ahead(first_end, 1 + self.random.below(longest))
        third_end = self.ahead(second_end, 1 + self.random.below(longest))
        first, second, third = self.next(a), self.next(first_end), self.next(second_end)
        self.rotate(a, first, first_end, second, third_end, self.next(third_end))
        self.rotate(a, second, second_end, third, third_end, first)

    @cython.cfunc
    def descend(self) -> cython.void:
        while self.awake.size and self.walk.running():
            node = self.awake.items[self.awake.size - 1]
            self.awake.discard(node)
            if not self.improve(node) and self.is_symmetric:
                self.way = -self.way
                self.improve(node)

    @cython.cfunc
    def improve(self, a: Int) -> Flag:
        """Make the first improving move that gives `a` a nearer successor."""
        a_next = self.next(a)
        for rank in range(self.near_count):
            b = self.near[a * self.near_count + rank]
            gain = self.cost(a, a_next) - self.cost(a, b)
            self.engine.work += 2
            if gain <= 0:
                break
            if (self.is_symmetric and self.try_reversals(a, a_next, b, gain)) or self.try_rotations(a, a_next, b, gain):
                return True
        return False

    @cython.cfunc
    def try_reversals(self, a: Int, a_next: Int, b: Int, gain: Int) -> Flag:
        """Reverse the nodes from `a_next` to `b`, and then perhaps another segment."""
        b_next = self.next(b)
        gain += self.cost(b, b_next)
        if b_next == a:
            return False
        if gain > self.cost(a_next, b_next):
            self.flip(a, a_next, b, b_next)
            return True
        for rank in range(self.near_count):
            c = self.near[b_next * self.near_count + rank]
            self.engine.work += 1
            if gain <= self.cost(b_next, c):
                break
            d = self.next(c) if self.is_between(a_next, c, b) else self.previous(c)
            is_new: Flag = c != b and c != a_next and d != b_next
            if is_new and gain - self.cost(b_next, c) + self.cost(c, d) > self.cost(a_next, d):
                self.flip(a, a_next, b, b_next)
                self.flip(a_next, b_next, d, c)
                return True
        return False

    @cython.cfunc
    def try_rotations(self, a: Int, a_next: Int, b: Int, gain: Int) -> Flag:
        """Move the nodes between `a` and `b` to beside some `c`, as they are or reversed."""
        last = self.previous(b)
        gain += self.cost(last, b)
        for rank in range(self.near_count):
            c = self.near[last * self.near_count + rank]
            left = gain - self.cost(last, c)
            self.engine.work += 1
            if left <= 0:
                break
            if not self.is_between(b, c, a):
                continue
            d = self.previous(c)
            if c != b and left + self.cost(d, c) > self.cost(d, a_next):
                self.rotate(a, a_next, last, b, d, c)
                return True
            d = self.next(c)
            if self.is_symmetric and c != a and left + self.cost(c, d) > self.cost(a_next, d):
                self.flip(a, a_next, c, d)
                self.flip(a, c, b, last)
                return True
        return False

    @cython.cfunc
    def rotate(self, a: Int, first: Int, first_end: Int, second: Int, second_end: Int, z: Int) -> cython.void:
        """Exchange the two segments between `a` and `z`."""
        total = self.total - self.cost(a, first) - self.cost(first_end, second) - self.cost(second_end, z)
        self.flip(a, first, second_end, z)
        self.flip(a, second_end, second, first_end)
        self.flip(second_end, first_end, first, z)
        self.total = total + self.cost(a, second) + self.cost(second_end, first) + self.cost(first_end, z)

    @cython.cfunc
    def flip(self, a: Int, start: Int, end: Int, z: Int) -> cython.void:
        """Reverse the segment between `a` and `z`. Reversing all the rest, and the way, is the same."""
        self.total += self.cost(a, end) + self.cost(start, z) - self.cost(a, start) - self.cost(end, z)
        self.awake.add(a)
        self.awake.add(start)
        self.awake.add(end)
        self.awake.add(z)
        place, length = self.places[start if self.way > 0 else end], self.distance(start, end) + 1
        if 2 * length > self.size:
            place, length, self.way = (place + length) % self.size, self.size - length, -self.way
        self.flips.push(place)
        self.flips.push(length)
        self.reverse_places(place, length)

    @cython.cfunc
    def reverse_places(self, left: Int, length: Int) -> cython.void:
        right = (left + length + self.size - 1) % self.size
        self.engine.work += 2 + length // 8
        for _ in range(length // 2):
            self.order[left], self.order[right] = self.order[right], self.order[left]
            self.places[self.order[left]], self.places[self.order[right]] = left, right
            left, right = left + 1 if left + 1 < self.size else 0, (right if right else self.size) - 1

    @cython.cfunc
    @cython.inline
    def cost(self, tail: Int, head: Int) -> Int:
        return self.guide[tail * self.size + head]

    @cython.cfunc
    @cython.inline
    def ahead(self, node: Int, steps: Int) -> Int:
        place = self.places[node] + self.way * steps
        return self.order[place + self.size if place < 0 else place - self.size if place >= self.size else place]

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
        steps = self.way * (self.places[end] - self.places[start])
        return steps + self.size if steps < 0 else steps

    @cython.cfunc
    @cython.inline
    def is_between(self, start: Int, node: Int, end: Int) -> Flag:
        return self.distance(start, node) <= self.distance(start, end)
