"""The same problems for PyVRP and PyJobShop, where they can express them. Each gives its objective, or None."""

from collections import Counter
from itertools import pairwise, product
from typing import Any

from benchmarks.side_constraints.instances import Fleet, Shop

BARRED = 10**7  # a distance that keeps a vehicle from a customer
PAIRED = 10  # as in the models
ROUTES = ("skills", "drivers", "goods", "goods-in-pairs", "shifts", "prizes")


def pyvrp(name: str, data: Fleet, seconds: float, seed: int) -> float | None:
    from pyvrp import Model
    from pyvrp.stop import MaxRuntime

    model = Model()
    locations = [model.add_location(*place) for place in data.places]
    model.add_depot(locations[0])
    groups = [model.add_client_group() for _ in range(PAIRED * (name == "prizes"))]
    for number, demand in enumerate(data.demand):
        group = groups[number % PAIRED] if groups and number < 2 * PAIRED else None
        prize = data.prize[number] if groups and not group else 0
        model.add_client(locations[number + 1], delivery=demand, prize=prize, required=not groups, group=group)
    vehicles = len(data.capacity)
    # A profile for each kind of goods that some vehicles cannot carry, and 0 for those that can carry all.
    if name.startswith("goods"):
        fleet = [(barred, vehicles, data.capacity[0], 0) for barred in (1, 2)]  # the fleet's size does not bind
    else:
        is_barred = [name in ("skills", "drivers") and 2 * (vehicle + 1) > vehicles for vehicle in range(vehicles)]
        costs = [cost * (name == "skills") for cost in data.fixed_cost]
        alike = Counter(zip(map(int, is_barred), data.capacity, costs, strict=True))
        fleet = [(barred, count, capacity, cost) for (barred, capacity, cost), count in alike.items()]
    profiles = {barred: model.add_profile() for barred in {each[0] for each in fleet}}
    for (barred, profile), one, other in product(profiles.items(), *[range(len(locations))] * 2):
        is_forbidden = other not in (0, one) and data.kind[other - 1] == barred
        model.add_edge(
            locations[one], locations[other], BARRED if is_forbidden else data.distance(one, other), 0, profile
        )
    limit = {"max_distance": data.longest_route} if name == "shifts" else {}
    for barred, count, capacity, cost in fleet:
        model.add_vehicle_type(count, capacity, fixed_cost=cost, profile=profiles[barred], **limit)
    result = model.solve(MaxRuntime(seconds), seed, collect_stats=False, display=False)
    return result.cost() if result.is_feasible() and result.cost() < BARRED else None


def pyjobshop(name: str, data: Shop, seconds: float, seed: int) -> float | None:
    from pyjobshop import Model

    model, horizon = Model(), sum(map(sum, data.duration))

    def rests(machine: int) -> list[tuple[int, int]]:
        return [(time, time + 20) for time in range(180 - 10 * machine, horizon, 200)] * (name == "calendars")

    machines = {number: model.add_machine(rests(number)) for number in sorted(data.machine[0])}
    workers = [model.add_machine() for _ in range(data.workers * (name == "workers"))]
    budget: Any = model.add_consumable(horizon // 5) if name == "costs" else None
    for number, (order, durations) in enumerate(zip(data.machine, data.duration, strict=True)):
        job = model.add_job(data.weight[number], due_date=data.due[number])
        tasks = [model.add_task(job) for _ in order]
        for task, machine, duration in zip(tasks, order, durations, strict=True):
            if workers:
                for expert in (0, 1):
                    worker = workers[(number + 1 + machine + expert) % len(workers)]
                    model.add_mode(task, [machines[machine], worker], duration - duration // 4 * expert)
                continue
            model.add_mode(task, machines[machine], duration)
            if budget:
                model.add_mode(task, [machines[machine], budget], duration - duration // 2, [0, duration])
        for earlier, later in pairwise(tasks):
            model.add_end_before_start(earlier, later)
    model.set_objective(**{"weight_total_tardiness" if name == "costs" else "weight_makespan": 1})
    result = model.solve(time_limit=seconds, display=False, num_workers=1, random_seed=seed)
    return result.objective if result.objective < float("inf") else None
