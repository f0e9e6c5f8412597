"""The interface of a search strategy."""

from typing import Any

import cython
from cython.cimports.fzncc.runtime.portfolio.walk import Walk


class Strategy:
    """One search algorithm of the portfolio. The strategies of a worker take turns on one `Walk`.

    A subclass implements `take_turn`, and is listed in `fzncc.runtime.strategies`. One that is not compiled derives
    from `PythonStrategy`. The contract:

    - `__init__` leaves the walk as it is. A general strategy is made just before its first turn. A specialist is made
      when the search starts, so its costly setting up waits for its first turn, which may not come.
    - A turn ends soon after `walk.next_iteration()` says no. A loop that may take over a millisecond asks
      `walk.running()`. Work that the engine cannot see is added to `engine.work`.
    - Between two turns the others change the assignment, the target, the penalties' prices and the best solution.
      So a strategy keeps its own copy of what it needs, and reads `walk.best` afresh.
    - A turn leaves no move applied that it has not committed, and leaves the penalties' prices as it found them.
    - A solution counts once the walk holds it: the engine verifies it, and the walk records it if it is better.
      Once the search has been told to stop, nothing more is recorded.
    - Proofs are not verified. `walk.prove_bound` and `walk.prove_exhausted` must be right about the whole program.
    - `share` is positive, and says how much work the strategy expects to deserve; an ordinary one has 1. The
      scheduler reads it after each of the strategy's turns, and adds to it for what the turns gained.
    - A strategy that has nothing more to give sets `retired`, and gets no more turns.
    """

    def __init__(self, walk: Walk, name: str) -> None:
        self.name, self.walk, self.engine = name, walk, walk.engine
        self.memory, self.random, self.values = walk.memory, walk.random, walk.values
        self.share = 1

    def set_start(self, decisions: Any) -> None:
        """Called before the first turn with the assignment that the search began with. The walk may have left it."""

    def take_turn(self) -> cython.int:
        """Search while `walk.next_iteration()` allows, and return 0. An exception ends the whole search."""
        raise NotImplementedError
