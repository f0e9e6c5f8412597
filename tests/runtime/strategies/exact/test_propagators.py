"""The costly propagators, on models that need them and whose answers are known by other means."""

import random
from collections import Counter
from itertools import permutations, product

import pytest
from support.exact_search import DRAWS, count, listed, minimum, start, variables

from fzncc.runtime.strategies.exact.building import limits


def rank(rows):
    """Of bit vectors, over the field of two elements."""
    basis = []
    for row in rows:
        for other in basis:
            row = min(row, row ^ other)
        basis += [row] * bool(row)
    return len(basis)


@pytest.mark.parametrize("seed", range(2 * DRAWS))
def test_counts_the_solutions_of_dense_parity_equations(seed):
    """Clause learning alone would need about 2^30 conflicts."""
    draw, size = random.Random(seed), 70
    names, items = variables("b", size, "bool")
    hidden, rows = draw.getrandbits(size), []
    while len(rows) < size - 4:
        if ((row := draw.getrandbits(size)) & hidden).bit_count() % 2:
            rows.append(row)
    items += [f"constraint array_bool_xor({listed(names[i] for i in range(size) if row >> i & 1)})" for row in rows]
    assert count(items) == 2 ** (size - rank(rows))


def test_refutes_a_crowded_interval_of_values():
    """Twenty variables share 19 values, and two others have room to spare."""
    xs, items = variables("x", 20, "1..19")
    ys, more = variables("y", 2, "1..60")
    search = start([*items, *more, f"constraint fzn_all_different_int({listed(xs + ys)})"], iterations=2000)
    assert search.run(lambda: False) and not search.take_solutions()


@pytest.mark.parametrize("seed", range(3 * DRAWS))
def test_counts_distinct_values_from_intervals(seed):
    draw = random.Random(seed)
    spans = [range(max(1, value - draw.randint(0, 3)), min(9, value + draw.randint(1, 3)) + 1) for value in range(1, 9)]
    items = [f"var {span[0]}..{span[-1]}: x{i} :: output_var" for i, span in enumerate(spans)]
    items.append(f"constraint fzn_all_different_int({listed(f'x{i}' for i in range(8))})")
    assert count(items) == sum(len(set(values)) == 8 for values in product(*spans))


@pytest.mark.parametrize("seed", range(3 * DRAWS))
def test_proves_the_best_order_on_one_machine(seed):
    """Each task has a release time, and a tail that must pass after it."""
    draw = random.Random(seed)
    tasks = [(draw.randint(0, 25), draw.randint(2, 9), draw.randint(0, 25)) for _ in range(7)]
    items = [f"var {release}..200: s{i} :: output_var" for i, (release, _, _) in enumerate(tasks)]
    items += [
        "var 0..300: cost",
        f"constraint fzn_disjunctive({listed(f's{i}' for i in range(7))}, {[t[1] for t in tasks]})",
    ]
    items += [
        f"constraint int_lin_le([1, -1], [s{i}, cost], {-length - tail})" for i, (_, length, tail) in enumerate(tasks)
    ]

    def end(order):
        time = last = 0
        for release, length, tail in order:
            time = max(time, release) + length
            last = max(last, time + tail)
        return last

    assert minimum(items, seed) == min(map(end, permutations(tasks)))


@pytest.fixture
def as_graphs(monkeypatch):
    monkeypatch.setattr(limits, "LISTED_STEPS", 0)
    monkeypatch.setattr(limits, "ALWAYS_LISTED_STEPS", 0)


@pytest.mark.parametrize("seed", range(3 * DRAWS))
def test_counts_the_words_that_two_automata_accept(seed, as_graphs):
    draw, length, states = random.Random(seed), 9, 7
    xs, items = variables("x", length, "1..3")
    automata = [[draw.randint(0, states) for _ in range(3 * states)] for _ in range(2)]
    items += [f"constraint fzncc_regular({listed(xs)}, {states}, 3, {table}, 1, 1..2)" for table in automata]
    words = Counter([(1, 1)])
    for _ in range(length):
        before, words = words, Counter()
        for ((a, b), number), symbol in product(before.items(), range(3)):
            words[automata[0][3 * a - 3 + symbol], automata[1][3 * b - 3 + symbol]] += number if a and b else 0
    assert count(items) == sum(words[pair] for pair in product((1, 2), repeat=2))


@pytest.mark.parametrize("seed", range(3 * DRAWS))
def test_counts_the_join_of_tables(seed, as_graphs):
    draw = random.Random(seed)
    xs, items = variables("x", 7, "1..4")
    tables = [(draw.sample(range(7), 4), set(draw.sample(list(product(range(1, 5), repeat=4)), 70))) for _ in range(4)]
    for places, rows in tables:
        cells = [cell for row in sorted(rows) for cell in row]
        items.append(f"constraint fzncc_table_int({listed(xs[place] for place in places)}, {cells})")
    assignments = product(range(1, 5), repeat=7)
    expected = sum(all(tuple(x[place] for place in places) in rows for places, rows in tables) for x in assignments)
    assert count(items) == expected
