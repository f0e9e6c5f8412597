"""`regular`. The violation is the least number of positions to change for the word to be accepted.

That costs a probe the size of the automaton. So a large one only follows the word: see `FollowedRegular`.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.fzncc.runtime.engine.engine import Engine
from cython.cimports.fzncc.runtime.invariants.advising import Graded
from cython.cimports.fzncc.runtime.invariants.invariant import Suggestion, suggestion
from cython.cimports.fzncc.runtime.support.native import ANY, Flag, Int, Ints
from cython.cimports.fzncc.runtime.support.ranges import contains, ranges_of
from cython.cimports.fzncc.runtime.support.sampling import log_uniform

from fzncc.runtime.program import Call

LARGEST_MEASURED = 20_000  # positions times states times symbols, which a kept move may have to go through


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
        """Follow a random one of the nearest accepted words, and ask for one of its differences."""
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


@cython.final
@cython.cclass
class FollowedRegular(Graded):
    """The violation counts the corrections of one run: a symbol that rules out acceptance is read as another.

    A change is followed only until the run is back in the state that it had before.
    """

    xs: Ints
    length: Int
    width: Int  # the states, with the rejecting state 0
    symbols: Int
    transitions: Ints
    corrections: Ints  # for each position and state, a symbol that can lead to acceptance
    is_alive: Ints  # for each place between positions and each state, whether acceptance can be reached from there
    states: Ints  # before each position
    is_corrected: Ints

    def __init__(self, engine: Engine, call: Call) -> None:
        super().__init__(engine, call)
        args, memory = call.args, engine.memory
        self.xs, self.transitions = self.watch_all(args.xs, 0), memory.view(args.transitions)
        self.length, self.width, self.symbols = len(args.xs), args.states + 1, args.symbols
        is_alive, corrections = ways_to_acceptance(engine.program, args)
        self.is_alive, self.corrections = memory.view(is_alive.ravel()), memory.view(corrections.ravel())
        self.states = memory.zeros(self.length + 1)
        self.is_corrected = memory.zeros(self.length)
        if is_alive[0, args.start]:
            self.states[0] = args.start
            self.follow(0)
        else:
            self.total = self.length + 1
        self.settle()

    @cython.cfunc
    def changed(self, position: Int, old: Int, new: Int) -> cython.void:
        if self.states[0]:
            self.follow(position)
            self.defer()

    @cython.cfunc
    def follow(self, position: Int) -> cython.void:
        has_diverged: Flag = True
        while has_diverged and position < self.length:
            state, symbol = self.states[position], self.values[self.xs[position]]
            row = self.transitions + (state - 1) * self.symbols
            is_wrong: Int = not (
                1 <= symbol <= self.symbols and self.is_alive[(position + 1) * self.width + row[symbol - 1]]
            )
            if is_wrong:
                symbol = self.corrections[position * self.width + state]
            if is_wrong != self.is_corrected[position]:
                self.trail.add(cython.address(self.total), is_wrong - self.is_corrected[position])
                self.trail.write(self.is_corrected + position, is_wrong)
            position += 1
            has_diverged = self.states[position] != row[symbol - 1]
            self.trail.write(self.states + position, row[symbol - 1])
            self.engine.work += 1

    @cython.cfunc
    def is_culprit(self, position: Int) -> Flag:
        return self.is_corrected[position]

    @cython.cfunc
    def repair(self) -> Suggestion:
        """Take the correction, or change what led to it."""
        position = self.draw_culprit()
        if position < 0:
            return self.any_input()
        if position and self.below(2):
            return self.ask(self.xs[position - log_uniform(self.engine.random, position)], ANY)
        return self.ask(self.xs[position], self.corrections[position * self.width + self.states[position]])


def ways_to_acceptance(program: Any, args: Any) -> tuple[Any, Any]:
    """The tables `is_alive` and `corrections`."""
    transitions, symbols = args.transitions.reshape(args.states, args.symbols), np.arange(1, args.symbols + 1)
    is_alive, corrections = (np.zeros((len(args.xs) + 1, args.states + 1), np.int64) for _ in range(2))
    for low, high in args.accepting.reshape(-1, 2).tolist():
        is_alive[len(args.xs), max(low, 1) : max(high + 1, 0)] = True
    for position in reversed(range(len(args.xs))):
        slot = args.xs[position]
        leads_on = (
            is_alive[position + 1][transitions] * (program.low[slot] <= symbols) * (symbols <= program.high[slot])
        )
        is_alive[position, 1:], corrections[position, 1:] = leads_on.max(axis=1), 1 + leads_on.argmax(axis=1)
    return is_alive, corrections


def regular(engine: Engine, call: Call) -> Any:
    is_small = len(call.args.xs) * call.args.states * call.args.symbols <= LARGEST_MEASURED
    return (Regular if is_small else FollowedRegular)(engine, call)


KINDS = {"regular": regular}
