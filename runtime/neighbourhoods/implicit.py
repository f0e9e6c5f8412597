"""The base of the neighbourhoods whose moves give one term a value, and change as few others as that takes.

A subclass implements `reach`. Whatever it keeps in `moved` must be right in any state, also one that breaks it.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.fzncc.runtime.engine.engine import Engine, Move
from cython.cimports.fzncc.runtime.neighbourhoods.neighbourhood import Neighbourhood
from cython.cimports.fzncc.runtime.support.native import ANY, Flag, IndexSet, Int, data_of

from fzncc.runtime.neighbourhoods.reassign import Reassign
from fzncc.runtime.program import Call

SCRAMBLES_PER_DECISION = cython.declare(Int, 6)


class Implicit(Neighbourhood):
    def __init__(self, engine: Engine, call: Call, slots: Any) -> None:
        super().__init__(engine, call.kind)
        count = engine.program.decision_count
        self.claim_decisions(slots)
        self.slots, self.size, self.first_constant = engine.memory.view(slots), len(slots), count
        if "implicit" not in engine.shared:
            engine.shared["implicit"] = np.zeros(count, np.int64), Reassign(engine, slots[:0])
        positions, self.single = engine.shared["implicit"]
        positions[slots[slots < count]] = np.flatnonzero(slots < count)
        self.positions = data_of(positions)
        self.witness = engine.memory.view([call.witness[self.decisions[i]] for i in range(self.decision_count)])
        self.saved, self.touched = engine.memory.zeros(self.decision_count), IndexSet(self.size)

    def start(self, move: Move) -> None:
        """Random moves away from the witness. The engine hears of none of them, and gets its values back."""
        for i in range(self.decision_count):
            self.saved[i] = self.values[self.decisions[i]]
            self.pretend(self.decisions[i], self.witness[i])
        self.scramble(move)
        move.clear()
        for i in range(self.decision_count):
            move.add(self.decisions[i], self.values[self.decisions[i]])
            self.pretend(self.decisions[i], self.saved[i])

    def scramble(self, move: Move) -> None:
        # A random number of them, since all swaps of a fixed number would give permutations of one parity.
        for _ in range(SCRAMBLES_PER_DECISION * self.decision_count + self.random.below(2)):
            move.clear()
            if self.decision_count and Implicit.propose(
                self, move, self.decisions[self.random.below(self.decision_count)], ANY
            ):
                for i in range(move.size):
                    self.pretend(move.decisions[i], move.values[i])

    def pretend(self, decision: Int, value: Int) -> None:
        old = self.values[decision]
        self.engine.work += 2
        if old != value:
            self.values[decision] = value
            self.moved(decision, old, value)

    def choose(self, move: Move, decision: Int, value: Int) -> Int:
        """Another value of the decision's domain, near the wished one. Its own value if it has no other."""
        if not self.single.propose(move, decision, value):
            move.clear()
            return self.values[decision]
        move.clear()
        return move.values[0]

    def propose(self, move: Move, decision: Int, value: Int) -> Flag:
        value = self.choose(move, decision, value)
        return value != self.values[decision] and self.reach(move, self.positions[decision], value)

    def move_count(self, decision: Int) -> Int:
        return self.single.move_count(decision)

    def numbered_move(self, move: Move, decision: Int, number: Int) -> Flag:
        if not self.single.numbered_move(move, decision, number):
            return False
        move.clear()
        return self.reach(move, self.positions[decision], move.values[0])

    def reach(self, move: Move, position: Int, value: Int) -> Flag:
        """A move that gives the decision at a position another value of its domain: this one, if a move can."""
        return False
