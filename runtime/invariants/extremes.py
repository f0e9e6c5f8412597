"""`max` and `min`. A minimum is the greatest of the negated values."""

import cython
from cython.cimports.fzncc.runtime.engine.engine import Engine
from cython.cimports.fzncc.runtime.invariants.invariant import Invariant, Suggestion, suggestion
from cython.cimports.fzncc.runtime.support.native import ANY, Int, Ints

from fzncc.runtime.program import Call

FEW = 6  # up to so many values, a scan beats a tree


@cython.cclass
class Extreme(Invariant):
    xs: Ints
    count: Int
    sign: Int

    def __init__(self, engine: Engine, call: Call) -> None:
        super().__init__(engine, call)
        self.xs, self.count = self.watch_all(call.args.xs, 0), len(call.args.xs)
        self.sign = 1 if call.kind == "max" else -1
        self.publish(self.scan())

    @cython.cfunc
    @cython.final
    def scan(self) -> Int:
        greatest = self.sign * self.values[self.xs[0]]
        for i in range(1, self.count):
            greatest = max(greatest, self.sign * self.values[self.xs[i]])
        return self.sign * greatest

    @cython.cfunc
    def changed(self, position: Int, old: Int, new: Int) -> cython.void:
        self.publish(self.scan())

    @cython.cfunc
    def draw_above(self, limit: Int) -> Int:
        """The position of a signed value that is at least the limit. There is one."""
        position = self.engine.random.below(self.count)
        while self.sign * self.values[self.xs[position]] < limit:
            position = (position + 1) % self.count
        return position

    @cython.cfunc
    def suggest(self, output: Int, wanted: Int) -> Suggestion:
        """To draw back, all beyond the wanted value must move. To reach out, any may; the nearest is likelier."""
        now = self.sign * self.values[self.output]
        if wanted != ANY and self.sign * wanted < now:
            limit = now if self.engine.random.below(2) else self.sign * wanted + 1
            return suggestion(self.xs[self.draw_above(limit)], wanted)
        if self.engine.random.below(3) == 0:
            return suggestion(self.xs[self.draw_above(now)], wanted)
        return suggestion(self.xs[self.engine.random.below(self.count)], wanted)


@cython.final
@cython.cclass
class Tournament(Extreme):
    tree: Ints  # node `i` holds the greater of `2 * i` and `2 * i + 1`; the leaves start at `count`

    def __init__(self, engine: Engine, call: Call) -> None:
        super().__init__(engine, call)
        self.tree = engine.memory.zeros(2 * self.count)
        for i in range(self.count):
            self.tree[self.count + i] = self.sign * self.values[self.xs[i]]
        for i in range(self.count - 1, 0, -1):
            self.tree[i] = max(self.tree[2 * i], self.tree[2 * i + 1])

    @cython.cfunc
    def changed(self, position: Int, old: Int, new: Int) -> cython.void:
        node, greatest = self.count + position, self.sign * new
        while self.tree[node] != greatest:
            self.trail.write(self.tree + node, greatest)
            if node == 1:
                self.defer()
                return
            greatest = max(greatest, self.tree[node ^ 1])
            node >>= 1

    @cython.cfunc
    def settle(self) -> cython.void:
        self.engine.assign(self.output, self.sign * self.tree[1])

    @cython.cfunc
    def draw_above(self, limit: Int) -> Int:
        node: Int = 1
        while node < self.count:
            node = 2 * node + self.engine.random.below(2)
            if self.tree[node] < limit:
                node ^= 1
        return node - self.count


def extreme(engine: Engine, call: Call) -> Extreme:
    return Extreme(engine, call) if len(call.args.xs) <= FEW else Tournament(engine, call)


KINDS = {"max": extreme, "min": extreme}
