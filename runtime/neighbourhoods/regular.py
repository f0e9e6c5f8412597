"""`regular`: give one position a symbol, and change as few others as the automaton needs to accept again.

For each node of the unrolled automaton, the fewest changes on a path from the start and on one to acceptance are
worked out once after a commit. A proposal then only follows those paths until they rejoin the present word.
"""

import cython
from cython.cimports.fzncc.runtime.engine.engine import Engine, Move
from cython.cimports.fzncc.runtime.neighbourhoods.implicit import Implicit
from cython.cimports.fzncc.runtime.support.native import Flag, Int, Ints
from cython.cimports.fzncc.runtime.support.ranges import Ranges, contains, ranges_of

from fzncc.runtime.program import Call

NO_PATH = cython.declare(Int, 2**40)
KEEP_PREFIX = cython.declare(Int, 8)  # one move in so many repairs only to the right, which can reach every word


@cython.final
@cython.cclass
class Regular(Implicit):
    """Nodes are numbered `position * states + state`. State 0 rejects."""

    states: Int
    symbols: Int
    transitions: Ints
    first_state: Int
    accepting: Ranges
    allowed: Ints  # for each position and symbol
    before: Ints  # for each node, the fewest changes on the way from the start
    arrivals: Ints  # and the last transition of that way
    after: Ints  # the fewest changes on the way to acceptance
    stale: Flag

    def __init__(self, engine: Engine, call: Call) -> None:
        xs, states, self.symbols = call.args.xs, call.args.states, call.args.symbols
        transitions, self.first_state, accepting = call.args.transitions, call.args.start, call.args.accepting
        super().__init__(engine, call, xs)
        self.states, self.transitions = states + 1, engine.memory.view(transitions)
        self.accepting, self.stale = ranges_of(accepting, engine.memory), True
        nodes = (self.size + 1) * self.states
        self.before, self.arrivals = engine.memory.zeros(nodes), engine.memory.zeros(nodes)
        self.after, self.allowed = engine.memory.zeros(nodes), engine.memory.zeros(self.size * self.symbols)
        for i in range(self.size * self.symbols):
            self.allowed[i] = self.can_take(i // self.symbols, i % self.symbols + 1)

    @cython.cfunc
    @cython.inline
    def target(self, position: Int, state: Int, symbol: Int) -> Int:
        if not self.allowed[position * self.symbols + symbol - 1]:
            return 0
        return self.transitions[(state - 1) * self.symbols + symbol - 1]

    @cython.cfunc
    def moved(self, decision: Int, old: Int, new: Int) -> cython.void:
        self.stale = True

    @cython.cfunc
    def holds(self) -> Flag:
        self.refresh()
        return self.after[self.first_state] == 0

    @cython.cfunc
    def refresh(self) -> cython.void:
        if self.stale:
            self.stale = False
            self.engine.work += self.size * self.states * self.symbols // 4
            self.measure_after()
            self.measure_before()

    @cython.cfunc
    def measure_after(self) -> cython.void:
        for state in range(self.states):
            self.after[self.size * self.states + state] = 0 if state and contains(self.accepting, state) else NO_PATH
        for position in range(self.size - 1, -1, -1):
            here, present = self.after + position * self.states, self.value_at(position)
            here[0] = NO_PATH
            for state in range(1, self.states):
                least: Int = NO_PATH
                for symbol in range(1, self.symbols + 1):
                    least = min(least, here[self.states + self.target(position, state, symbol)] + (symbol != present))
                here[state] = least

    @cython.cfunc
    def measure_before(self) -> cython.void:
        for node in range((self.size + 1) * self.states):
            self.before[node] = NO_PATH
        self.before[self.first_state] = 0
        for position in range(self.size):
            here, present = position * self.states, self.value_at(position)
            for state in range(1, self.states):
                if self.before[here + state] < NO_PATH and self.after[here + state] < NO_PATH:
                    for symbol in range(1, self.symbols + 1):
                        node = here + self.states + self.target(position, state, symbol)
                        changes: Int = self.before[here + state] + (symbol != present)
                        if changes < self.before[node] + self.random.below(2):
                            self.before[node], self.arrivals[node] = changes, state * self.symbols + symbol - 1

    @cython.cfunc
    def scramble(self, move: Move) -> cython.void:
        """A random accepted word at once, since each move would cost a refresh."""
        self.refresh()
        state = self.first_state
        for position in range(self.size):
            symbol = self.onward(position, state, True)
            state = self.target(position, state, symbol)
            if self.is_free(position):
                self.pretend(self.slots[position], symbol)

    @cython.cfunc
    def onward(self, position: Int, state: Int, any_path: Flag) -> Int:
        """A random symbol that begins a way to acceptance with the fewest changes, or any such way."""
        here = self.after + position * self.states
        chosen = found = 0
        for symbol in range(1, self.symbols + 1):
            changes: Int = here[self.states + self.target(position, state, symbol)] + (
                symbol != self.value_at(position)
            )
            if changes == here[state] or (any_path and changes < NO_PATH):
                found += 1
                if self.random.below(found) == 0:
                    chosen = symbol
        return chosen

    @cython.cfunc
    def best_state(self, position: Int, symbol: Int) -> Int:
        """The state from which the symbol at this position needs the fewest other changes, or 0."""
        here, weight = position * self.states, 1 if self.random.below(KEEP_PREFIX) else self.size
        chosen = found = 0
        least = NO_PATH - 1
        self.engine.work += self.states // 4
        for state in range(1, self.states):
            if self.before[here + state] < NO_PATH:
                changes = weight * self.before[here + state]
                changes += self.after[here + self.states + self.target(position, state, symbol)]
                if changes <= least:
                    found, least = found + 1 if changes == least else 1, changes
                    if self.random.below(found) == 0:
                        chosen = state
        return chosen

    @cython.cfunc
    def reach(self, move: Move, position: Int, value: Int) -> Flag:
        self.refresh()
        entered = self.best_state(position, value) if 1 <= value <= self.symbols else 0
        if not entered:
            return False
        move.add(self.slots[position], value)
        place, state = position, entered
        while self.before[place * self.states + state]:
            arrival = self.arrivals[place * self.states + state]
            place, state = place - 1, arrival // self.symbols
            self.spell(move, place, arrival % self.symbols + 1)
        place, state = position + 1, self.target(position, entered, value)
        while self.after[place * self.states + state]:
            symbol = self.onward(place, state, False)
            self.spell(move, place, symbol)
            place, state = place + 1, self.target(place, state, symbol)
        return True

    @cython.cfunc
    def spell(self, move: Move, position: Int, symbol: Int) -> cython.void:
        self.engine.work += 1
        if symbol != self.value_at(position):
            move.add(self.slots[position], symbol)


KINDS = {"regular": Regular}
