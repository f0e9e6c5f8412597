"""The bases of the global constraints' invariants, which tell the search what to change and to which value."""

import cython
from cython.cimports.fzncc.runtime.invariants.advising import MOST_VIOLATION
from cython.cimports.fzncc.runtime.invariants.invariant import Invariant, Suggestion, suggestion
from cython.cimports.fzncc.runtime.support.native import ANY, INT_MAX, Int, clamp

ATTEMPTS = cython.declare(Int, 4)


class Advising(Invariant):
    def suggest(self, output: Int, wanted: Int) -> Suggestion:
        for _ in range(ATTEMPTS if self.input_count else 0):
            self.engine.work += 2
            advice = self.advise(output, wanted)
            if advice.slot >= 0:
                return advice
        return self.any_input()

    def advise(self, output: Int, wanted: Int) -> Suggestion:
        """As `suggest`, but it may come up with nothing, and is then asked again."""
        return self.any_input()

    def ask(self, slot: Int, value: Int) -> Suggestion:
        """A suggestion for the value that is nearest within the slot's bounds. None, if that would change nothing."""
        if value != ANY:
            value = clamp(value, self.engine.low[slot], self.engine.high[slot])
        return suggestion(slot if self.is_variable(slot) and value != self.values[slot] else -1, value)

    def ask_beyond(self, slot: Int, value: Int, step: Int) -> Suggestion:
        """Ask for `value + step`, where the step is -1, 0 or 1."""
        return self.ask(slot, value if value == step * INT_MAX else value + step)

    def any_input(self) -> Suggestion:
        return suggestion(self.input_slot(self.below(self.input_count)) if self.input_count else -1, ANY)


class Graded(Advising):
    """A predicate. Its violation is `total`, a sum of saturated parts, saturated once more."""

    def settle(self) -> None:
        self.engine.assign(self.output, min(self.total, MOST_VIOLATION))

    def advise(self, output: Int, wanted: Int) -> Suggestion:
        return self.repair() if self.values[self.output] else self.any_input()

    def repair(self) -> Suggestion:
        """A change that may lower the violation, which is not zero."""
        return self.any_input()
