"""Patterns that the passes look for, as MiniZinc writes them, and now and then with a part missing or changed."""

from itertools import combinations, product


def integers(g, count, low, high):
    return [g.decision("int", [v for v in range(low, high + 1) if g.chance(0.95)] or [low]) for _ in range(count)]


def boolean(g):
    return g.decision("bool", [0, 1])


def mostly(g, items):
    return [item for item in items if g.chance(0.97)]


def implies(g, condition, consequence):
    g.post("bool_clause", [consequence], [condition])


def minimise_sum(g, terms):
    weights = [1 if g.chance(0.7) else g.number(-1, 3) for _ in terms]
    g.goal, g.objective = "minimize", terms[0] if weights == [1] else g.linear(weights, terms)


def peak(g):
    """A variable that only wants to be small or large."""
    xs, sign = integers(g, 2, -1, 2), g.random.choice([1, -1])
    z = g.decision("int", [v for v in range(-3, 5) if g.chance(0.8)] or [0])
    for _ in range(g.between(1, 3)):
        bound = [[*g.numbers(2, -1, 2), -sign * g.random.choice([1, 1, 2, 3])], [*xs, z], g.number(-2, 2)]
        if g.chance(0.3):
            implies(g, g.truth("int_le", xs[0], g.between(-1, 1)), g.truth("int_lin_le", *bound))
        else:
            g.post("int_lin_le", *bound)
    g.goal, g.objective = "minimize" if sign > 0 else "maximize", z
    if g.chance(0.4):
        g.objective = g.value(g.random.choice(["int_max", "int_min", "int_plus", "int_times", "int_div"]), z, xs[0])


def used_flags(g):
    xs, used = integers(g, 3, 1, 2 + g.chance(0.3)), [boolean(g), boolean(g)]
    if g.flag():
        for x, (value, flag) in mostly(g, product(xs, enumerate(used, 1))):
            implies(g, g.truth("int_eq", x, value), flag)
    counted = [g.value("bool2int", flag) for flag in used]
    if g.flag():
        loads = g.value("bin_packing_load", xs, g.numbers(3, 0, 3), 1, count=2)
        for load, flag in zip(loads, counted, strict=True):
            g.post("int_lin_le", [1, -g.between(2, 5)], [load, flag], 0)
    minimise_sum(g, counted)


def implicit(g):
    """One or two constraints that moves can keep, on the same variables."""
    count = g.between(3, 4)
    xs = integers(g, count, 1, 3 + (count == 4 and g.flag()))
    for _ in range(g.between(1, 2)):
        some, kind = [x if g.chance(0.93) else g.random.choice([*xs, 1, 2]) for x in xs], g.between(0, 7)
        if kind == 0:
            for pair in mostly(g, combinations(some, 2)):
                g.post("int_ne", *pair)
        elif kind == 1:
            g.post("alldifferent_except", some, g.members() if g.flag() else frozenset())
        elif kind == 2:
            g.post("int_lin_eq", [g.random.choice([1, 1, 1, -1, 2]) for _ in some], some, g.between(2, 8))
        elif kind == 3:
            name = g.random.choice(["global_cardinality_low_up", "global_cardinality_low_up_closed"])
            g.post(name, some, [1, 2, 3], g.numbers(3, 0, 1), g.numbers(3, 1, 2))
        elif kind == 4:
            g.post("table_int", some, g.numbers(count * g.between(2, 9), 1, 3))
        elif kind == 5:
            g.post("regular", some, 2, 3, [g.between(0, 2) for _ in range(6)], 1, frozenset([g.between(1, 2)]))
        else:
            g.post(g.random.choice(["circuit", "subcircuit"]), some, 1)
    if g.flag():
        minimise_sum(g, [g.value("array_int_element", x, g.numbers(4)) for x in xs])


def one_hot(g):
    grid = [[boolean(g) for _ in range(3)] for _ in range(2)]
    numbers = [[g.value("bool2int", cell) for cell in row] for row in grid]
    for row in mostly(g, numbers):
        g.post("int_lin_eq" if g.chance(0.8) else "int_lin_le", [1] * 3, row, 1 + g.chance(0.2))
    for column in zip(*numbers, strict=True) if g.flag() else ():
        g.post("int_lin_le", [1, 1], list(column), 1)
    minimise_sum(g, [cell for row in numbers for cell in row if g.flag()] or numbers[0])


def channel(g):
    xs, style = integers(g, 3, 1, 3), g.between(0, 3)
    g.post("all_different_int", xs)
    ys = integers(g, 3, 1 - (style == 3), 3 - 2 * (style == 3))
    if style == 0:
        g.post("inverse", xs, ys, 1, 1)
    for i in mostly(g, range(3)) if style == 1 else ():
        g.post("array_var_int_element", ys[i], xs, i + 1)
    for i, j in mostly(g, product(range(3), repeat=2)) if style == 2 else ():
        g.post("int_eq", ys[j], i + 1, suffix="_reif", control=g.truth("int_eq", xs[i], j + 1))
    for j in mostly(g, range(3)) if style == 3 else ():
        g.post("int_eq", ys[j], 1, suffix="_reif", control=g.truth("int_eq", xs[0], j + 1))


def cases(g):
    """A variable that equals one thing or another."""
    index, other, x = *integers(g, 2, 0, 2), *integers(g, 1, -1, 3)
    options = [g.truth("int_eq", x, g.random.choice([other, other, index, g.number()])) for _ in range(g.between(1, 3))]
    style, condition = g.between(0, 3), g.truth("int_le", index, g.between(0, 1))
    if style == 0:
        g.post("array_bool_or", options)
    for value, option in enumerate(options) if style == 1 else ():
        implies(g, g.truth("int_eq", index, value), option)
    if style >= 2:
        implies(g, condition, options[0])
    if style == 3:
        g.post("bool_clause", [condition, options[-1]], [])
    if g.flag():
        implies(g, condition if g.chance(0.7) else options[0], g.truth("int_le", x, g.number()))


def matrix_access(g):
    row, column = *integers(g, 1, g.between(0, 1), 2), *integers(g, 1, g.between(0, 1), g.between(3, 4))
    index = g.linear([3, 1], [row, column], g.random.choice([-3, -3, -3, -2]))
    cells = g.numbers(6) if g.flag() else g.terms("int", 6)
    minimise_sum(g, [g.value("array_var_int_element", index, cells)])


def route(g):
    """A tour with arc costs, and a quantity that grows along it from one depot or two."""
    count, first = g.between(3, 4), g.between(0, 1)
    nodes = range(first, first + count)
    links = [g.decision("int", [to for to in nodes if to != node or g.chance(0.2)]) for node in nodes]
    g.post("circuit" if g.chance(0.85) else "subcircuit", links, first)
    costs = [g.value("int_element", link, first, g.numbers(count, g.chance(0.8), 2)) for link in links]
    depots, backward, exact = 1 + (count == 4 and g.chance(0.7)), g.flag(), g.chance(0.4)
    levels = [g.between(0, 1) if g.chance(0.8) else g.decision("int", [0, 1]) for _ in range(depots)]
    levels += [g.decision("int", range(g.between(0, 2), 6)) for _ in range(count - depots)]
    for node in mostly(g, range(depots, count)) if g.chance(0.85) else ():
        neighbour = g.value("int_element", links[node], first, levels)
        terms = [neighbour, levels[node], costs[node] if g.chance(0.7) else g.between(0, 2)]
        g.post("int_lin_eq" if exact else "int_lin_le", [1, -1, 1] if backward else [-1, 1, 1], terms, 0)
    minimise_sum(g, costs if g.flag() else [*costs[:1], *levels[depots:]])


def schedule(g):
    starts = integers(g, 3, 0, g.between(2, 4))
    durations = [g.between(g.chance(0.9), 2) if g.chance(0.9) else g.decision("int", [1, 2]) for _ in starts]

    def precedence(a, b, lag=0):
        if isinstance(durations[a], int):
            return [1, -1], [starts[a], starts[b]], -durations[a] - lag
        return [1, 1, -1], [starts[a], durations[a], starts[b]], -lag

    style = g.between(0, 4)
    if style == 0:
        g.post(g.random.choice(["disjunctive", "disjunctive_strict"]), starts, durations)
    if style == 1:
        g.post("cumulative", starts, durations, g.numbers(3, 0, 2), g.between(2, 3))
    for a, b in mostly(g, combinations(range(3), 2)) if style == 2 else ():
        g.post("array_bool_or", [g.truth("int_lin_le", *precedence(*pair)) for pair in ((a, b), (b, a))])
    for a, b in [(0, 1), (1, 2)] if style == 3 else ():
        order = boolean(g)
        implies(g, order, g.truth("int_lin_le", *precedence(a, b)))
        g.post("bool_clause", [order, g.truth("int_lin_le", *precedence(b, a))], [])
    if style == 4:
        g.post("optional_disjunctive", starts, durations, [True, g.term("bool"), g.term("bool")])
    for _ in range(g.between(0, 2)):
        g.post("int_lin_le", *precedence(*g.random.sample(range(3), 2), g.random.choice([0, 0, 1, -3])))
    ends = [g.value("int_plus", *task) for task in zip(starts, durations, strict=True)]
    if g.chance(0.3):
        minimise_sum(g, ends)
    elif g.flag():
        minimise_sum(g, [g.value("array_int_maximum", ends)])
    else:
        makespan = g.decision("int", range(3, 7))
        for end in mostly(g, ends):
            g.post("int_le", end, makespan)
        minimise_sum(g, [makespan])


SHAPES = [peak, peak, used_flags, implicit, implicit, one_hot, channel, cases, cases, matrix_access, route, schedule]
