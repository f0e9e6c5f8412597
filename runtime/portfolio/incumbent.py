"""The best solution so far."""

from typing import Any

import cython
from cython.cimports.fzncc.runtime.support.native import INT_MAX, IndexSet, Int, Ints, Memory, to_array


class Incumbent:
    """A strategy that remembers `version` can tell whether there is a new solution since its last turn."""

    def __init__(self, size: int) -> None:
        self.memory, self.size, self.outdated = Memory(), size, IndexSet(size)
        self.values, self.objective = self.memory.zeros(size), INT_MAX
        for decision in range(self.size):
            self.outdated.add(decision)

    def record(self, values: Ints, objective: Int) -> None:
        """Only what changed is copied, since a descent finds a solution at every step."""
        for i in range(self.outdated.size):
            self.values[self.outdated.items[i]] = values[self.outdated.items[i]]
        self.outdated.clear()
        self.exists, self.objective = True, objective
        self.version += 1

    def take_new(self) -> list[Any]:
        """A list with a copy of the solution, or an empty one if this solution was taken before."""
        if self.taken_version == self.version:
            return []
        self.taken_version = self.version
        return [to_array(self.values, self.size)]
