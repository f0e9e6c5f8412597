"""Small random data for the models in `benchmarks/spellings`."""

from itertools import combinations

from benchmarks.generators import dzn, matrix


def table(random, height, width, low, high):
    return matrix([[random.randint(low, high) for _ in range(width)] for _ in range(height)])


def tour(random):
    cities = random.randint(5, 6)
    return dzn(cities=cities, x=random.sample(range(40), cities), y=random.sample(range(40), cities))


def routes(random):
    def by_place(values):
        return f"array1d(0..5, {values})"

    demand = [0] + [random.randint(2, 6) for _ in range(5)]
    x, y = (by_place(random.sample(range(40), 6)) for _ in range(2))
    return dzn(customers=5, vehicles=2, capacity=sum(demand) // 2 + 4, x=x, y=y, demand=by_place(demand))


def job_shop(random):
    orders = [random.sample([1, 2], 2) for _ in range(4)]
    return dzn(jobs=4, machines=2, machine=matrix(orders), duration=table(random, 4, 2, 2, 5))


def project(random):
    successors = [{later} if later <= 5 else set() for later in (random.randint(task + 1, 12) for task in range(1, 6))]
    duration = [random.randint(2, 3) for _ in range(5)]
    usage = table(random, 5, 2, 1, 3)
    return dzn(tasks=5, resources=2, duration=duration, successors=successors, usage=usage, capacity=[4, 4])


def packing(random):
    return dzn(items=6, capacity=10, size=[2, 7, *[random.randint(2, 7) for _ in range(4)]])


def colouring(random):
    edges = random.sample(list(combinations(range(1, 7), 2)), 8)
    return dzn(vertices=6, neighbours=[{u + v - own for u, v in edges if own in (u, v)} for own in range(1, 7)])


def layout(random):
    return dzn(n=4, flow=table(random, 4, 4, 0, 4), distance=table(random, 4, 4, 1, 9))


def assignment(random):
    return dzn(agents=3, jobs=5, cost=table(random, 3, 5, 10, 40), usage=table(random, 3, 5, 2, 6), capacity=[9, 9, 9])


DATA = {
    each.__name__.replace("_", "-"): each
    for each in (tour, routes, job_shop, project, packing, colouring, layout, assignment)
}
