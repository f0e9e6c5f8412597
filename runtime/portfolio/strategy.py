"""The base of every search strategy.

Strategies take turns on one walk. Between its turns the others change the assignment, the target, the penalties'
prices and the best solution, so a strategy keeps its own copy of what it needs, and looks at `walk.best` afresh.
"""

import cython


class Strategy:
    def __init__(self, walk: Walk, name: str) -> None:
        self.name, self.walk, self.engine = name, walk, walk.engine
        self.memory, self.random, self.values = walk.memory, walk.random, walk.values

    def take_turn(self) -> cython.int:
        """Search while `walk.next_iteration()` allows, and return 0. Only the setting up of a turn may use Python."""
        raise NotImplementedError
