"""`regular`. The violation is the least number of positions to change for the word to be accepted."""

import cython
from cython.cimports.fzncc.runtime.engine.engine import Engine
from cython.cimports.fzncc.runtime.invariants.advising import Graded
from cython.cimports.fzncc.runtime.invariants.invariant import Suggestion, suggestion
from cython.cimports.fzncc.runtime.support.native import ANY, Flag, Int, Ints
from cython.cimports.fzncc.runtime.support.ranges import contains, ranges_of

from fzncc.runtime.program import Call


@cython.final
@cython.cclass
class Regular(Graded):
    """A layer holds a cost for each state between two positions: to get there, or to go on to acceptance.

    A probe crosses only the positions from its first change to its last, and joins the layers on both sides. These
    are a cache that must outlive an undo, so they are not on the trail: each remembers the symbol it was made from.
    """

    xs: Ints
    length: Int
    width: Int  # of a layer, with the rejecting state 0
    symbols: Int
    transitions: Ints
    start: Int
    never: Int  # a cost above any real one
    forward: Ints
    backward: Ints
    forward_symbols: Ints
    backward_symbols: Ints
    forward_end: Int  # the last forward layer that was computed
    backward_end: Int
    crossing: Ints  # two layers to work in
    first_changed: Int
    last_changed: Int

    def __init__(self, engine: Engine, call: Call) -> None:
        super().__init__(engine, call)
        xs, states, self.symbols = call.args.xs, call.args.states, call.args.symbols
        transitions, self.start, accepting = call.args.transitions, call.args.start, call.args.accepting
        memory = engine.memory
        self.xs, self.transitions = self.watch_all(xs, 0), memory.view(transitions)
        self.length, self.width, self.never = len(xs), states + 1, len(xs) + 1
        self.forward = memory.filled((self.length + 1) * self.width, self.never)
        self.backward = memory.filled((self.length + 1) * self.width, self.never)
        self.forward_symbols, self.backward_symbols = memory.zeros(self.length), memory.zeros(self.length)
        self.crossing, self.backward_end = memory.zeros(2 * self.width), self.length
        self.forward[self.start] = 0
        accepted = ranges_of(accepting, memory)
        for state in range(1, self.width):
            if contains(accepted, state):
                self.backward[self.length * self.width + state] = 0
        self.last_changed = -1
        self.settle()

    @cython.cfunc
    @cython.inline
    def least_symbol(self, position: Int) -> Int:
        return max(1, self.engine.low[self.xs[position]])

    @cython.cfunc
    @cython.inline
    def greatest_symbol(self, position: Int) -> Int:
        return min(self.symbols, self.engine.high[self.xs[position]])

    @cython.cfunc
    @cython.inline
    def successor(self, state: Int, symbol: Int) -> Int:
        return self.transitions[(state - 1) * self.symbols + symbol - 1]

    @cython.cfunc
    def step_forward(self, position: Int, before: Ints, after: Ints) -> cython.void:
        present, low, high = self.values[self.xs[position]], self.least_symbol(position), self.greatest_symbol(position)
        width, never = self.width, self.never
        for state in range(width):
            after[state] = never
        for state in range(1, width):
            cost = before[state]
            if cost < never:
                for symbol in range(low, high + 1):
                    target = self.successor(state, symbol)
                    after[target] = min(after[target], cost + (symbol != present))
        self.engine.work += 1 + width * self.symbols // 10

    @cython.cfunc
    def step_backward(self, position: Int, before: Ints, after: Ints) -> cython.void:
        present, low, high = self.values[self.xs[position]], self.least_symbol(position), self.greatest_symbol(position)
        for state in range(1, self.width):
            cost: Int = self.never
            for symbol in range(low, high + 1):
                cost = min(cost, after[self.successor(state, symbol)] + (symbol != present))
            before[state] = cost
        self.engine.work += 1 + self.width * self.symbols // 10

    @cython.cfunc
    def costs_to(self, layer: Int) -> Ints:
        position: Int = 0
        while (
            position < min(layer, self.forward_end) and self.forward_symbols[position] == self.values[self.xs[position]]
        ):
            position += 1
        self.engine.work += position // 10
        while position < layer:
            self.step_forward(
                position, self.forward + position * self.width, self.forward + (position + 1) * self.width
            )
            self.forward_symbols[position] = self.values[self.xs[position]]
            position += 1
            self.forward_end = position
        return self.forward + layer * self.width

    @cython.cfunc
    def costs_from(self, layer: Int) -> Ints:
        position = self.length - 1
        while (
            position >= max(layer, self.backward_end)
            and self.backward_symbols[position] == self.values[self.xs[position]]
        ):
            position -= 1
        self.engine.work += (self.length - position) // 10
        while position >= layer:
            self.step_backward(
                position, self.backward + position * self.width, self.backward + (position + 1) * self.width
            )
            self.backward_symbols[position] = self.values[self.xs[position]]
            self.backward_end = position
            position -= 1
        return self.backward + layer * self.width

    @cython.cfunc
    def changed(self, position: Int, old: Int, new: Int) -> cython.void:
        self.first_changed, self.last_changed = min(self.first_changed, position), max(self.last_changed, position)
        self.defer()

    @cython.cfunc
    def settle(self) -> cython.void:
        reached, remaining = self.costs_to(self.first_changed), self.costs_from(self.last_changed + 1)
        for position in range(self.first_changed, self.last_changed + 1):
            after = self.crossing + (position & 1) * self.width
            self.step_forward(position, reached, after)
            reached = after
        least = self.never
        for state in range(1, self.width):
            least = min(least, reached[state] + remaining[state])
        self.first_changed, self.last_changed = self.length, -1
        self.engine.assign(self.output, least)

    @cython.cfunc
    def is_culprit(self, position: Int) -> Flag:
        """Does one of the nearest accepted words differ here?"""
        reached, remaining = self.costs_to(position), self.costs_from(position + 1)
        self.engine.work += self.width * self.symbols // 10
        for state in range(1, self.width):
            for symbol in range(self.least_symbol(position), self.greatest_symbol(position) + 1):
                cost = reached[state] + 1 + remaining[self.successor(state, symbol)]
                if cost == self.values[self.output] and symbol != self.values[self.xs[position]]:
                    return True
        return False

    @cython.cfunc
    def repair(self) -> Suggestion:
        """Follow a random one of the nearest accepted words, and suggestion for one of its differences."""
        state = self.start
        if self.costs_from(0)[state] == self.never:
            return suggestion(-1, ANY)
        skipped: Int = self.below(self.values[self.output])
        position: Int = 0
        while True:
            symbol = self.draw_best_symbol(position, state)
            skipped -= symbol != self.values[self.xs[position]]
            if skipped < 0:
                return suggestion(self.xs[position], symbol)
            state, position = self.successor(state, symbol), position + 1

    @cython.cfunc
    def draw_best_symbol(self, position: Int, state: Int) -> Int:
        present, layer = self.values[self.xs[position]], self.backward + position * self.width
        chosen: Int = 0
        found: Int = 0
        self.engine.work += 1 + self.symbols // 8
        for symbol in range(self.least_symbol(position), self.greatest_symbol(position) + 1):
            if layer[self.width + self.successor(state, symbol)] + (symbol != present) == layer[state]:
                found += 1
                chosen = symbol if found == 1 or self.below(found) == 0 else chosen
        return chosen


KINDS = {"regular": Regular}
