"""The base of every neighbourhood."""

from typing import Any

import cython
from cython.cimports.fzncc.runtime.engine.engine import Engine, Move
from cython.cimports.fzncc.runtime.support.native import ANY, Flag, Int

SAMPLED_MOVES = cython.declare(Int, 16)  # for each decision, where a scan of all its moves would take too long


class Neighbourhood:
    """The moves on some decisions, all of which keep one implicit constraint true.

    For example, that of a permutation starts from a shuffle, and proposes to swap two values. The contract of a
    subclass:

    - `__init__` takes the engine and its `Call`, and calls `claim_decisions`. No other neighbourhood changes those.
    - The methods read the values as of the last commit, and add to a move that is empty.
    - A move names a decision at most once, and gives it a value of its domain.
    - State of its own changes in `moved`, since a proposal may never be made.
    - The module lists the class in its `KINDS`, under the name of the operation.
    """

    def __init__(self, engine: Engine, name: str) -> None:
        self.name, self.engine, self.random, self.values = name, engine, engine.random, engine.values
        self.domain_starts = engine.memory.view(engine.program.domain_starts)
        self.domain_ends = engine.memory.view(engine.program.domain_ranges)

    def claim_decisions(self, slots: Any) -> cython.int:
        """Claim the decisions among some slots."""
        decisions = slots[slots < self.engine.program.decision_count]
        self.decisions, self.decision_count = self.engine.memory.view(decisions), len(decisions)
        return 0

    def start(self, move: Move) -> None:
        """Fill the move with random values for all its decisions, on which the constraint holds."""

    def holds(self) -> Flag:
        """Is the constraint true? It may not be after values from elsewhere were loaded."""
        return True

    def propose(self, move: Move, decision: Int, value: Int) -> Flag:
        """A random move that changes the decision, if it can to that value, which may be ANY. False if none came up."""
        return False

    def move_count(self, decision: Int) -> Int:
        """How many numbered moves change a decision. Where they are too many to scan, the size of a sample."""
        return SAMPLED_MOVES

    def numbered_move(self, move: Move, decision: Int, number: Int) -> Flag:
        """The move of that number, or False if it is not possible now."""
        return self.propose(move, decision, ANY)

    def moved(self, decision: Int, old: Int, new: Int) -> None:
        """Called after a commit, for each of its decisions that changed, whoever made the move."""
