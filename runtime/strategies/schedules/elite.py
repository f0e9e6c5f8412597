"""A pool of good schedules, kept apart so that they do not all become one."""

import cython
from cython.cimports.fzncc.runtime.engine.engine import Engine
from cython.cimports.fzncc.runtime.strategies.schedules.lists import copy
from cython.cimports.fzncc.runtime.support.native import Int, Ints, magnitude

ROOM = cython.declare(Int, 4_000_000)  # numbers in all rows


class Elite:
    def __init__(self, engine: Engine, task_count: Int, width: Int, limit: Int) -> None:
        self.engine, self.task_count, self.width = engine, task_count, width
        self.limit = max(2, min(limit, ROOM // width))
        self.rows, self.costs = engine.memory.zeros(self.limit * width), engine.memory.zeros(self.limit)

    def restart(self, capacity: Int) -> None:
        self.size, self.capacity = 0, max(2, min(capacity, self.limit))

    def offer(self, row: Ints, cost: Int, spacing: Int) -> None:
        """A schedule competes with the members within `spacing` of it, or with the worst one if there are none."""
        place = self.size
        if self.is_full():
            place = 0
            for member in range(self.size):
                place = member if self.costs[member] > self.costs[place] else place
            if cost > self.costs[place]:
                return
            for member in range(self.size):
                if self.distance(row, self.row(member)) <= spacing:
                    if cost > self.costs[member]:
                        return
                    place = member
        else:
            self.size += 1
        copy(self.row(place), row, self.width)
        self.costs[place] = cost

    def distance(self, row: Ints, other: Ints) -> Int:
        total: Int = 0
        for task in range(self.task_count):
            total += magnitude(row[task] - other[task])
        self.engine.work += self.task_count // 12
        return total

    def spread(self) -> Int:
        """The mean distance between members, from a sample."""
        total: Int = 0
        for member in range(1, self.size):
            total += self.distance(self.row(member), self.row(member - 1)) // (self.size - 1)
        return total

    def draw(self, other_than: Int) -> Int:
        return (other_than + 1 + self.engine.random.below(self.size - (other_than >= 0))) % self.size
