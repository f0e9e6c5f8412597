"""The base of every invariant that is not a sum or a literal."""

from typing import Any

import cython
from cython.cimports.fzncc.runtime.engine.engine import Engine, Reader
from cython.cimports.fzncc.runtime.invariants.invariant import Suggestion, suggestion
from cython.cimports.fzncc.runtime.support.native import ANY, Flag, Int, Ints

from fzncc.runtime.program import Call

DRAWS_BEFORE_SCAN = cython.declare(Int, 8)  # random inputs to try: enough where culprits are common
SCAN_IS_CHEAP = cython.declare(Int, 64)  # inputs; with no more, a stack of suspects costs more than it saves


class Invariant(Reader):
    """Keeps its output slots equal to a function of its input slots. A constraint's one output is its violation.

    The contract of a subclass:

    - `__init__` takes the engine and its `Call`, watches the inputs, and sets the state and the outputs from the
      inputs' present values.
    - After that the state changes only in `changed` or `settle`, and only through the trail, so that it is undone.
    - Each output stays within its slot's bounds in every state.
    - The module lists the class in its `KINDS`, under the name of the operation.

    For example, to count the inputs that are positive:

        def changed(self, position: Int, old: Int, new: Int) -> None:
            self.trail.add(cython.address(self.count), (new > 0) - (old > 0))
            self.publish(self.count)

    `is_culprit` and `suggest` only guide the search to the inputs that are worth changing, and are optional.
    """

    def __init__(self, engine: Engine, call: Call) -> None:
        self.engine, self.trail, self.values = engine, engine.trail, engine.values
        self.number = len(engine.reader_objects)
        engine.reader_objects.append(self)
        engine.readers[self.number] = cython.cast(cython.p_void, self)
        self.first_watch = engine.watches.size
        self.output = call.outputs[0] if call.outputs else -1
        for slot in call.outputs:
            engine.nodes[cython.cast(Int, slot)].reader = self.number

    def watch(self, slot: Int, position: Int) -> cython.int:
        """Have `changed` called with this position when the slot changes. Positions ascend."""
        if self.engine.low[slot] < self.engine.high[slot]:
            self.engine.watches.push(slot)
            self.engine.watches.push(self.number)
            self.engine.watches.push(position)
            self.input_count += 1
        return 0

    def watch_all(self, slots: Any, first_position: Int) -> Ints:
        """Watch an array of slots under consecutive positions, and return it."""
        array = self.engine.memory.view(slots)
        for i in range(len(slots)):
            self.watch(array[i], first_position + i)
        return array

    def keep_suspects(self) -> cython.int:
        """Keep a stack of likely culprits. Call this after watching, if `changed` calls `suspect`."""
        if self.input_count > SCAN_IS_CHEAP:
            self.suspect_limit = self.input_count
            self.suspects = self.engine.memory.zeros(self.suspect_limit + 1)
        return 0

    def settle(self) -> None:
        """Set the output to the value that `publish` left pending."""
        self.engine.assign(self.output, self.pending)

    def is_culprit(self, position: Int) -> Flag:
        """Is this input to blame for the violation, or, for a function, does it bear on the value?"""
        return True

    def draw_culprit(self) -> Int:
        """The position of a random culprit, or -1. Only for use between moves."""
        if not self.input_count:
            return -1
        for _ in range(DRAWS_BEFORE_SCAN):
            position = self.input_position(self.engine.random.below(self.input_count))
            if self.is_culprit(position):
                return position
        while self.suspects != cython.NULL and self.suspects[0]:
            place = 1 + self.engine.random.below(self.suspects[0])
            if self.is_culprit(self.suspects[place]):
                return self.suspects[place]
            self.suspects[place] = self.suspects[self.suspects[0]]
            self.suspects[0] -= 1
        return scan_for_culprit(self)

    def suggest(self, output: Int, wanted: Int) -> Suggestion:
        """A random change of one input that may bring the output of that number nearer to `wanted`, which may be ANY.

        Override this to name a value too.
        """
        position = self.draw_culprit()
        return suggestion(slot_at(self, position) if position >= 0 else -1, ANY)


@cython.cfunc
def scan_for_culprit(invariant: Invariant) -> Int:
    """Look at every input, return a random culprit or -1, and refill the suspects on the way."""
    chosen: Int = -1
    found: Int = 0
    invariant.engine.work += invariant.input_count // 2
    for nth in range(invariant.input_count):
        position = invariant.input_position(nth)
        if invariant.is_culprit(position):
            found += 1
            if invariant.engine.random.below(found) == 0:
                chosen = position
            if invariant.suspects != cython.NULL:
                invariant.suspects[0] = found
                invariant.suspects[found] = position
    return chosen


@cython.cfunc
def slot_at(invariant: Invariant, position: Int) -> Int:
    """The slot watched under a position. Positions ascend."""
    low: Int = 0
    high: Int = invariant.input_count - 1
    while low < high:
        middle = (low + high) // 2
        if invariant.input_position(middle) < position:
            low = middle + 1
        else:
            high = middle
    return invariant.input_slot(low)
