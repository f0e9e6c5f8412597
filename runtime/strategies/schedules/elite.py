"""A pool of good schedules, kept some distance apart so that they do not all become one."""

import cython
from cython.cimports.fzncc.runtime.engine.engine import Engine
from cython.cimports.fzncc.runtime.strategies.schedules.lists import copy
from cython.cimports.fzncc.runtime.support.native import Int, Ints, magnitude

MOST_NUMBERS = cython.declare(Int, 4_000_000)  # in all rows together, which is 32 MB


class ElitePool:
    def __init__(self, engine: Engine, task_count: Int, width: Int, greatest_capacity: Int) -> None:
        self.engine, self.task_count, self.width = engine, task_count, width
        self.greatest_capacity = max(2, min(greatest_capacity, MOST_NUMBERS // width))
        self.rows = engine.memory.zeros(self.greatest_capacity * width)
        self.costs = engine.memory.zeros(self.greatest_capacity)

    def restart(self, capacity: Int) -> None:
        """Empty the pool."""
        self.size, self.capacity = 0, max(2, min(capacity, self.greatest_capacity))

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
        """By how much the starts of two schedules differ in all."""
        total: Int = 0
        for task in range(self.task_count):
            total += magnitude(row[task] - other[task])
        self.engine.work += self.task_count // 12
        return total

    def mean_distance(self) -> Int:
        """Between members, estimated from those that are neighbours in the pool."""
        total: Int = 0
        for member in range(1, self.size):
            total += self.distance(self.row(member), self.row(member - 1)) // (self.size - 1)
        return total

    def draw(self, other_than: Int) -> Int:
        """A random member but that one, or any for -1."""
        choices = self.size - 1 if other_than >= 0 else self.size
        return (other_than + 1 + self.engine.random.below(choices)) % self.size
