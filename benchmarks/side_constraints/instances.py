"""Random data for the models of this folder."""

from math import dist
from random import Random
from typing import NamedTuple

from benchmarks.generators import dzn, matrix


class Fleet(NamedTuple):
    places: list[tuple[int, int]]  # the depot first
    demand: list[int]
    capacity: list[int]
    fixed_cost: list[int]
    kind: list[int]
    prize: list[int]
    longest_route: int

    def distance(self, one: int, other: int) -> int:
        return int(dist(self.places[one], self.places[other]) + 0.5)

    def text(self) -> str:
        x, y = (f"array1d(0..{len(self.demand)}, {list(axis)})" for axis in zip(*self.places, strict=True))
        named = {name: value for name, value in self._asdict().items() if name != "places"}
        return dzn(customers=len(self.demand), vehicles=len(self.capacity), x=x, y=y, **named)


def fleet(seed: int, is_mixed: bool, customers: int = 100, vehicles: int = 12) -> Fleet:
    random = Random(seed)
    places = [(500, 500)] + [(random.randrange(1000), random.randrange(1000)) for _ in range(customers)]
    demand = [random.randint(1, 20) for _ in range(customers)]
    usual = sum(demand) // (vehicles - 3)
    sizes = [(3, 4, 6)[vehicle % 3] if is_mixed else 4 for vehicle in range(vehicles)]
    kind = random.choices([1, 2, 3], [1, 1, 3], k=customers)
    prize = [random.randint(20, 250) for _ in range(customers)]
    return Fleet(
        places, demand, [usual * size // 4 for size in sizes], [60 * size for size in sizes], kind, prize, 1500
    )


class Shop(NamedTuple):
    machine: list[list[int]]
    duration: list[list[int]]
    due: list[int]
    weight: list[int]
    workers: int

    def text(self) -> str:
        sizes = dzn(jobs=len(self.machine), machines=len(self.machine[0]), workers=self.workers)
        return sizes + dzn(
            machine=matrix(self.machine), duration=matrix(self.duration), due=self.due, weight=self.weight
        )


def shop(seed: int, jobs: int = 15, machines: int = 10) -> Shop:
    random = Random(seed)
    duration = [[random.randint(4, 60) for _ in range(machines)] for _ in range(jobs)]
    orders = [random.sample(range(1, machines + 1), machines) for _ in range(jobs)]
    due = [sum(row) * random.randint(11, 15) // 10 for row in duration]
    return Shop(orders, duration, due, [random.randint(1, 4) for _ in range(jobs)], machines - 2)
