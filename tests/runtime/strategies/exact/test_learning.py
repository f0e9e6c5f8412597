"""Models that are too large for brute force, and whose answers are known all the same.

A wrong explanation shows only after many conflicts, as a lost solution.
"""

import random
from itertools import combinations, pairwise, permutations, product

import pytest
from support.exact_search import DRAWS, count, listed, minimum, start, variables

from fzncc.ir.ops.permutations import SUBCIRCUIT


def test_counts_queens():
    qs, items = variables("q", 9, "1..9")
    for (i, a), (j, b) in combinations(enumerate(qs), 2):
        items += [f"constraint int_lin_ne([1, -1], [{a}, {b}], {gap})" for gap in (0, i - j, j - i)]
    assert count(items) == 352


def test_refutes_more_pigeons_than_holes():
    """It takes enough conflicts for clauses to be forgotten."""
    rows = [variables(f"p{pigeon}_", 8, "bool") for pigeon in range(9)]
    items = [item for _, declarations in rows for item in declarations]
    items += [f"constraint bool_clause({listed(names)}, [])" for names, _ in rows]
    for hole in zip(*[names for names, _ in rows], strict=True):
        items += [f"constraint bool_clause([], [{a}, {b}])" for a, b in combinations(hole, 2)]
    assert count(items) == 0


def shortest_schedule(durations, usages, capacity):
    """Some order of the tasks, each started as early as it fits, is optimal."""

    def length(order):
        load, end = [0] * sum(durations), 0
        for task in order:
            duration, usage = durations[task], usages[task]
            begin = next(t for t in range(len(load)) if max(load[t : t + duration]) + usage <= capacity)
            load[begin : begin + duration] = [used + usage for used in load[begin : begin + duration]]
            end = max(end, begin + duration)
        return end

    return min(map(length, permutations(range(len(durations)))))


@pytest.mark.parametrize("seed", range(DRAWS))
def test_proves_the_shortest_schedule(seed):
    draw = random.Random(seed)
    durations, usages = [draw.choice([1, 2, 3, 7, 11]) for _ in range(6)], [draw.randint(1, 4) for _ in range(6)]
    starts, items = variables("s", 6, "0..1000000")
    items += ["var 0..1000000: cost", f"constraint fzn_cumulative({listed(starts)}, {durations}, {usages}, 6)"]
    items += [f"constraint int_lin_le([1, -1], [{s}, cost], {-d})" for s, d in zip(starts, durations, strict=True)]
    assert minimum(items, seed) == shortest_schedule(durations, usages, 6)


def count_schedules(tasks, room):
    """A task is the durations and the usages that it may have; `room` is what is free at each time."""
    if not tasks:
        return 1
    return sum(
        count_schedules(tasks[1:], [free - usage * (begin <= t < begin + duration) for t, free in enumerate(room)])
        for duration, usage in product(*tasks[0])
        for begin in range(len(room) - duration + 1)
        if min(room[begin : begin + duration], default=usage) >= usage
    )


@pytest.mark.parametrize("seed", range(4 * DRAWS))
def test_counts_tight_schedules(seed):
    draw, tasks, horizon = random.Random(seed), [], 8
    while sum(durations[0] * usages[0] for durations, usages in tasks) < 41:
        lows = draw.choice([2, 2, 3, 4, 6]), draw.randint(2, 3)
        tasks.append([range(low, low + draw.choice([1, 1, 2])) for low in lows])
    tasks.sort(key=lambda task: -task[0][0] * task[1][0])
    starts, items = variables("s", len(tasks), f"0..{horizon}")
    for i, (durations, usages) in enumerate(tasks):
        items.insert(0, f"var {durations[0]}..{durations[-1]}: d{i} :: output_var")
        items.insert(0, f"var {usages[0]}..{usages[-1]}: u{i} :: output_var")
        items.append(f"constraint int_lin_le([1, 1], [s{i}, d{i}], {horizon})")
    sizes = [listed(f"{stem}{i}" for i in range(len(tasks))) for stem in "du"]
    items.append(f"constraint fzn_cumulative({listed(starts)}, {', '.join(sizes)}, 6)")
    assert count(items) == count_schedules(tasks, [6] * horizon)


@pytest.mark.parametrize("seed", range(DRAWS))
def test_proves_the_shortest_tour(seed):
    draw, size = random.Random(seed), 8
    distances = [[draw.randint(1, 99) for _ in range(size)] for _ in range(size)]
    (successors, items), (legs, more) = variables("x", size, f"1..{size}"), variables("d", size, "0..99")
    items += [*more, "var 0..9999: cost", f"constraint fzncc_circuit({listed(successors)}, 1)"]
    items += [f"constraint array_int_element({successors[i]}, {distances[i]}, {legs[i]})" for i in range(size)]
    items.append(f"constraint int_lin_eq({[1] * size + [-1]}, {listed([*legs, 'cost'])}, 0)")
    tours = ([0, *order, 0] for order in permutations(range(1, size)))
    assert minimum(items, seed) == min(sum(distances[a][b] for a, b in pairwise(tour)) for tour in tours)


@pytest.mark.parametrize("seed", range(DRAWS))
def test_counts_subcircuits(seed):
    draw, size = random.Random(seed), 7
    allowed = [sorted(draw.sample(range(1, size + 1), 5)) for _ in range(size)]
    items = [f"var {set(values)}: x{i} :: output_var" for i, values in enumerate(allowed)]
    items.append(f"constraint fzncc_subcircuit({listed(f'x{i}' for i in range(size))}, 1)")
    assert count(items) == sum(SUBCIRCUIT.evaluate(successors, 1) for successors in product(*allowed))


@pytest.mark.parametrize("seed", range(DRAWS))
def test_proves_the_best_knapsack(seed):
    """The proof is long enough for the search of fragments to take turns with it."""
    draw, size, room = random.Random(seed), 21, 450
    weights = [draw.randint(20, 70) for _ in range(size)]
    gains = [weight + draw.randint(0, 20) for weight in weights]
    xs, items = variables("x", size, "0..1")
    items += ["var -9999..0: cost", f"constraint int_lin_le({weights}, {listed(xs)}, {room})"]
    items.append(f"constraint int_lin_eq({[*gains, 1]}, {listed([*xs, 'cost'])}, 0)")
    best = [0] * (room + 1)
    for weight, gain in zip(weights, gains, strict=True):
        best = [max(old, best[used - weight] + gain) if used >= weight else old for used, old in enumerate(best)]
    assert minimum(items, seed) == -best[room]


@pytest.mark.parametrize("seed", [*range(5 * DRAWS), 482])  # in that one, learnt bounds would creep too
def test_proves_the_best_choice_of_time_lags(seed):
    """Many choices close a cycle, around which bounds would creep through a billion values."""
    draw, size = random.Random(seed), 5
    choices = [[(*draw.sample(range(size), 2), draw.randint(-4, 6)) for _ in range(2)] for _ in range(8)]
    times, items = variables("t", size, "0..1000000000")
    items += ["var 0..1000000000: cost", *[f"var bool: b{i}_{side}" for i in range(8) for side in range(2)]]
    items += [f"constraint int_le({time}, cost)" for time in times]
    for i, lags in enumerate(choices):
        items.append(f"constraint bool_clause([b{i}_0, b{i}_1], [])")
        for side, (a, b, lag) in enumerate(lags):
            items.append(f"constraint int_lin_le_reif([1, -1], [t{a}, t{b}], {-lag}, b{i}_{side})")
    ends = [earliest_end(lags, size) for lags in product(*choices)]
    assert minimum(items, seed) == min([end for end in ends if end is not None], default=None)


def earliest_end(lags, size):
    times = [0] * size
    for _ in range(size):
        for a, b, lag in lags:
            times[b] = max(times[b], times[a] + lag)
    return max(times) if all(times[a] + lag <= times[b] for a, b, lag in lags) else None


def test_the_walk_verifies_what_is_left_out():
    """A reified `circuit` has no encoding. Of the 27 assignments, two are circuits."""
    xs, items = variables("x", 3, "1..3")
    assert count([*items, f"constraint fzncc_circuit_reif({listed(xs)}, 1, false)"]) == 25


def test_enumerates_where_values_are_too_large_to_propagate():
    xs, items = variables("x", 3, f"{{1, {2**50}, {2**50 + 1}}}")
    assert count([*items, f"constraint int_lin_le([1, 1, 1], {listed(xs)}, {2**51})"]) == 7


def test_proves_nothing_after_cutting_a_domain():
    xs, items = variables("x", 2, f"0..{2**50}")
    items += [
        f"constraint int_times(x0, x1, {2**37})",
        "var bool: b",
        f"constraint int_lin_ne([1, 1], {listed(xs)}, 7)",
    ]
    assert not start(items, iterations=2000).run(lambda: False)
