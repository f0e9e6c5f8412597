"""The best solution so far."""

from typing import Any

import cython
from cython.cimports.fzncc.runtime.support.native import INT_MAX, to_array


class Incumbent:
    def __init__(self, size: int) -> None:
        self.memory, self.size, self.stale = Memory(), size, IndexSet(size)
        self.values, self.objective = self.memory.zeros(size), INT_MAX
        for decision in range(self.size):
            self.stale.add(decision)

    def record(self, values: Ints, objective: Int) -> None:
        """Only what changed is copied, since a descent finds a solution at every step."""
        for i in range(self.stale.size):
            self.values[self.stale.items[i]] = values[self.stale.items[i]]
        self.stale.clear()
        self.exists, self.objective = True, objective
        self.version += 1

    def take(self) -> list[Any]:
        """The solution, unless it was taken before."""
        if self.taken_version == self.version:
            return []
        self.taken_version = self.version
        return [to_array(self.values, self.size)]
