"""Gives each item a value of its domain, where a value takes only so many items.

The bipartite graph is never built: 10,000 items over as many values would have 10^8 edges.
"""

from collections import deque
from collections.abc import Callable, Iterator, Sequence

from fzncc.ir.domain import Domain

BASE_EFFORT = 1_000_000
EFFORT_PER_ITEM = 50


class Matching:
    def __init__(self, domains: Sequence[Domain]) -> None:
        self.domains = domains
        self.values: dict[int, int] = {}  # of each item that has one
        self.holders: dict[int, list[int]] = {}  # of each value
        self.effort = BASE_EFFORT + EFFORT_PER_ITEM * len(domains)

    @property
    def is_complete(self) -> bool:
        return len(self.values) == len(self.domains)

    def extend(self, capacity: Callable[[int], int], among: Domain | None = None) -> None:
        """Match as many more items as the effort allows, on the values `among`. No value loses holders on balance."""
        self.capacity = capacity
        self.usable = self.domains if among is None else [domain & among for domain in self.domains]
        self.skips: dict[int, int] = {}  # from a full value to a later one, with only full ones between
        waiting = [item for item in range(len(self.domains)) if item not in self.values]
        # Taking the domain that ends first leaves nothing to repair where all are intervals.
        for item in sorted(waiting, key=lambda item: self.usable[item].high):
            value = self.open_value(item)
            if value is not None:
                self.give(item, value)
        dead_ends: set[int] = set()
        for item in waiting:
            if item not in self.values and self.effort > 0:
                self.augment(item, dead_ends)

    def give(self, item: int, value: int) -> None:
        if item in self.values:
            self.holders[self.values[item]].remove(item)
        self.values[item] = value
        self.holders.setdefault(value, []).append(item)

    def open_value(self, item: int) -> int | None:
        for low, high in self.usable[item].ranges:
            value, passed = low, []
            while value <= high and len(self.holders.get(value, ())) >= self.capacity(value):
                passed.append(value)
                value = self.skips.get(value, value + 1)
            self.skips.update(dict.fromkeys(passed, value))
            if value <= high:
                return value
        return None

    def augment(self, root: int, dead_ends: set[int]) -> None:
        """Search breadth first for a chain of items that make room for each other."""
        wanted_by: dict[int, int] = {}
        queue = deque([root])
        while queue and self.effort > 0:
            item = queue.popleft()
            value = self.open_value(item)
            if value is not None:
                while item != root:
                    vacated = self.values[item]
                    self.give(item, value)
                    item, value = wanted_by[vacated], vacated
                self.give(root, value)
                return
            for value in self.charged(self.usable[item]):
                if value not in wanted_by and value not in dead_ends:
                    wanted_by[value] = item
                    queue.extend(self.holders.get(value, ()))
        dead_ends.update(wanted_by)

    def charged(self, domain: Domain) -> Iterator[int]:
        self.effort -= domain.size + 1
        return iter(domain)
