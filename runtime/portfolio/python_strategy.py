"""The base of a strategy that is plain Python, such as one that calls another solver."""

from typing import Any

import cython
import numpy as np
from cython.cimports.fzncc.runtime.neighbourhoods.neighbourhood import Neighbourhood
from cython.cimports.fzncc.runtime.portfolio.strategy import Strategy
from cython.cimports.fzncc.runtime.support.native import INT_MAX, Int, Memory, to_array
from cython.cimports.fzncc.runtime.support.ranges import contains


@cython.cclass
class PythonStrategy(Strategy):
    """Gives Python what compiled strategies take from the walk directly. The contract is that of `Strategy`.

    Objectives are those of `walk.program`, which always minimises. For example:

        class LowerTheFirst(PythonStrategy):
            def take_turn(self) -> int:
                while self.next_iteration():
                    decisions = self.present_decisions()
                    decisions[0] -= 1
                    self.charge(1000)
                    self.submit(decisions)
                return 0

        strategy = LowerTheFirst(walk, "lower the first")
    """

    def next_iteration(self) -> bool:
        """Count one iteration. False if the turn or the search is over."""
        return self.walk.next_iteration()

    def work_left(self) -> int:
        """Until the turn is over, in units of about 10 ns."""
        return max(0, self.walk.turn_end - self.engine.work)

    def work_so_far(self) -> int:
        """Of all strategies together."""
        return self.engine.work

    def charge(self, work: Int) -> None:
        """Count work done outside the engine. Derive it from steps and not from a clock, so that runs repeat."""
        if work < 0:
            raise ValueError(f"{self.name} charged negative work: {work}")
        self.engine.work += work

    def should_stop(self) -> bool:
        """Ask the caller now whether the search is over. A long solve does this every few milliseconds."""
        if not self.walk.stopped:
            self.walk.poll()
        return self.walk.stopped

    def present_decisions(self) -> Any:
        """A copy of the walk's assignment, which need not be a solution."""
        return to_array(self.values, self.walk.decision_count)

    def present_values(self) -> Any:
        """A copy of all slots: the decisions, and then what is computed from them."""
        return to_array(self.values, len(self.walk.program.low))

    def violated_constraints(self) -> Any:
        """Their numbers among the penalties, in the walk's assignment."""
        return to_array(self.engine.violated.items, self.engine.violated.size)

    def present_objective(self) -> int | None:
        """None on a satisfaction problem."""
        return self.walk.objective() if self.walk.objective_slot >= 0 else None

    def best_decisions(self) -> Any:
        """A copy of the best solution, or None while there is none."""
        return to_array(self.walk.best.values, self.walk.decision_count) if self.walk.best.exists else None

    def best_objective(self) -> int | None:
        """None while there is no solution, and on a satisfaction problem."""
        return self.walk.best.objective if self.walk.best.exists and self.walk.objective_slot >= 0 else None

    def submit(self, decisions: Any) -> bool:
        """Move the walk to an integer for each decision, and say whether that is a solution. A better one is recorded.

        If a value is outside its domain, the walk stays where it is.
        """
        array = np.asarray(decisions)
        if array.shape != (self.walk.decision_count,) or not np.can_cast(array.dtype, np.int64):
            wanted, given = self.walk.decision_count, f"{array.dtype} of shape {array.shape}"
            raise ValueError(f"{self.name} must submit {wanted} integers, not {given}")
        scratch: Memory = Memory()
        values = scratch.view(array)
        for decision in range(self.walk.decision_count):
            if not contains(cython.cast(Neighbourhood, self.walk.owner(decision)).domain(decision), values[decision]):
                return False
        self.walk.probes += 1
        return self.walk.load(values) and self.engine.violated.size == 0

    def prove_bound(self, bound: object) -> None:
        """No solution has an objective below this integer. The search ends when its best solution meets the bound."""
        if self.walk.objective_slot < 0:
            raise ValueError(f"{self.name} gave a bound, but there is no objective")
        if not isinstance(bound, (int, np.integer)):
            raise TypeError(f"{self.name} must round its bound to an integer: {bound}")
        self.walk.prove_bound(max(-INT_MAX, min(int(bound), INT_MAX)))

    def prove_exhausted(self) -> None:
        """There is no solution, no better one or no other one, whichever is being looked for. The search ends."""
        self.walk.prove_exhausted()
