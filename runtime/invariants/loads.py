"""`loads`: the weight in each bin, for bin packing and cardinalities."""

import cython
import numpy as np
from cython.cimports.fzncc.runtime.engine.engine import TO_PENALTY, Engine, shaped
from cython.cimports.fzncc.runtime.invariants.advising import Advising
from cython.cimports.fzncc.runtime.invariants.buckets import Buckets
from cython.cimports.fzncc.runtime.invariants.invariant import Suggestion, suggestion
from cython.cimports.fzncc.runtime.support.native import ANY, Flag, IndexSet, Int, Ints, Real, clamp, first_at_least

from fzncc.runtime.program import Call

CANDIDATES = cython.declare(Int, 8)


@cython.final
@cython.cclass
class Loads(Advising):
    """Bins are numbered as the outputs are. The one after them takes the items whose value names no bin."""

    xs: Ints
    weights: Ints
    names: Ints  # of each bin, the value that selects it
    sorted_names: Ints
    sorted_bins: Ints
    consecutive: Flag
    bin_count: Int
    loads: Ints
    contents: Buckets
    touched: IndexSet

    def __init__(self, engine: Engine, call: Call) -> None:
        super().__init__(engine, call)
        xs, weights, names = call.args.xs, call.args.weights, call.args.bins
        memory = engine.memory
        self.xs, self.weights, self.names = self.watch_all(xs, 0), memory.view(weights), memory.view(names)
        self.sorted_names, self.sorted_bins = memory.view(np.sort(names)), memory.view(np.argsort(names))
        self.bin_count = len(names)
        self.consecutive = np.array_equal(names, names[0] + np.arange(len(names)))
        self.loads, self.touched = memory.zeros(self.bin_count + 1), IndexSet(self.bin_count + 1)
        self.contents = Buckets(engine, len(xs), self.bin_count)
        for item in range(len(xs)):
            self.contents.put(item, self.bin_of(self.values[self.xs[item]]))
            self.loads[self.contents.homes[item]] += self.weights[item]
        for bin in range(self.bin_count):
            engine.assign(self.output + bin, self.loads[bin])

    @cython.cfunc
    def bin_of(self, value: Int) -> Int:
        if self.consecutive:
            return value - self.names[0] if self.names[0] <= value <= self.names[self.bin_count - 1] else self.bin_count
        place = first_at_least(self.sorted_names, self.bin_count, value)
        found: Flag = place < self.bin_count and self.sorted_names[place] == value
        return self.sorted_bins[place] if found else self.bin_count

    @cython.cfunc
    def changed(self, position: Int, old: Int, new: Int) -> cython.void:
        source, target = self.contents.homes[position], self.bin_of(new)
        self.contents.put(position, target)
        self.trail.add(self.loads + source, -self.weights[position])
        self.trail.add(self.loads + target, self.weights[position])
        self.touched.add(source)
        self.touched.add(target)
        self.defer()

    @cython.cfunc
    def settle(self) -> cython.void:
        for i in range(self.touched.size):
            bin = self.touched.items[i]
            if bin < self.bin_count:
                self.engine.assign(self.output + bin, self.loads[bin])
        self.touched.clear()

    @cython.cfunc
    def is_culprit(self, position: Int) -> Flag:
        return self.weights[position] != 0

    @cython.cfunc
    def advise(self, output: Int, wanted: Int) -> Suggestion:
        more: Flag = wanted > self.loads[output] or (wanted == ANY and self.below(2))
        sign: Int = 1 if more else -1
        item = self.contents.draw(output)
        if item >= 0 and sign * self.weights[item] < 0:
            return self.ask(self.xs[item], self.best_bin_for(item))
        item = self.best_item_for(output, sign)
        return self.ask(self.xs[item], self.names[output]) if item >= 0 else suggestion(-1, ANY)

    @cython.cfunc
    def best_bin_for(self, item: Int) -> Int:
        """The name of the bin where the item costs least, among a few random ones."""
        slot, best = self.xs[item], ANY
        least: Real = 0
        for _ in range(CANDIDATES if self.below(4) else 0):
            bin = self.below(self.bin_count)
            if bin != self.contents.homes[item] and self.admits(slot, self.names[bin]):
                price = self.price(bin, self.weights[item])
                if best == ANY or price < least:
                    best, least = self.names[bin], price
                if price < 0:
                    break
        return best

    @cython.cfunc
    def best_item_for(self, bin: Int, sign: Int) -> Int:
        """The item that is cheapest to bring in, among a few random ones whose weight has that sign, or -1."""
        best: Int = -1
        least: Real = 0
        for _ in range(1 + self.below(CANDIDATES)):
            item = self.input_position(self.below(self.input_count))
            weight, home = self.weights[item], self.contents.homes[item]
            if home != bin and sign * weight > 0 and self.admits(self.xs[item], self.names[bin]):
                price = self.price(home, -weight) + self.price(bin, weight)
                if best < 0 or price < least:
                    best, least = item, price
        return best

    @cython.cfunc
    def price(self, bin: Int, change: Int) -> Real:
        """What the penalties that read a load directly, such as its capacity, would charge for a change of it."""
        rise: Real = 0
        if bin == self.bin_count:
            return rise
        slot, old = self.output + bin, self.loads[bin]
        new = clamp(old + change, self.engine.low[slot], self.engine.high[slot])
        for number in range(self.engine.nodes[slot].first_edge, self.engine.nodes[slot].end_edge):
            edge = self.engine.edges + number
            self.engine.work += 1
            if edge.kind >= TO_PENALTY:
                penalty = self.engine.penalties + edge.target
                before = shaped(penalty.shape, penalty.total)
                after = shaped(penalty.shape, penalty.total - edge.payload * old + edge.payload * new)
                rise += penalty.base * ((after > 0) - (before > 0)) + penalty.slope * (after - before)
        return rise


KINDS = {"loads": Loads}
