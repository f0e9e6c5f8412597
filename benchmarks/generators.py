"""Random data for the models, in which a move touches as much at any size."""

from random import Random


def dzn(**parameters: object) -> str:
    """Python prints integers, lists and sets that are not empty as MiniZinc reads them."""
    return "".join(f"{name} = {value};\n" for name, value in parameters.items()).replace("set()", "{}")


def matrix(rows: list[list[int]]) -> str:
    return "[| " + " | ".join(", ".join(map(str, row)) for row in rows) + " |]"


def order(size: int) -> str:
    return dzn(n=size)


def graph(size: int, degree: int = 20) -> str:
    random = Random(size)
    neighbours: list[set[int]] = [set() for _ in range(size)]
    for _ in range(size * degree // 2):
        one, other = random.sample(range(size), 2)
        neighbours[one].add(other + 1)
        neighbours[other].add(one + 1)
    return dzn(vertices=size, neighbours=neighbours)


def cover(size: int, columns_in_row: int = 10) -> str:
    random = Random(size)
    rows = [set(random.sample(range(1, size + 1), columns_in_row)) for _ in range(size)]
    return dzn(rows=size, columns=size, cost=[random.randint(1, 20) for _ in range(size)], covered_by=rows)


def cities(size: int) -> str:
    random = Random(size)
    return dzn(cities=size, **{axis: [random.randrange(10_000) for _ in range(size)] for axis in "xy"})


def tasks(size: int) -> str:
    """They fill about two thirds of the resource."""
    random, horizon = Random(size), 5 * size
    return dzn(
        horizon=horizon,
        capacity=5,
        duration=[random.randint(1, 10) for _ in range(size)],
        usage=[random.randint(1, 5) for _ in range(size)],
        due=[random.randrange(horizon) for _ in range(size)],
    )
