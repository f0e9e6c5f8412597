"""Patterns that the passes look for, as MiniZinc writes them, and now and then with a part missing or changed."""

from itertools import combinations, product

from differential.idioms import ROOMY, boolean, implies, integers, minimise_sum, mostly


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
        some, kind = [x if g.chance(0.93) else g.random.choice([*xs, 1, 2]) for x in xs], g.between(0, 8)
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
        elif kind == 6:
            g.post("inverse", some, some, 1, 1)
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
    if g.flag():
        g.post("all_different_int", xs)
    g.most_rows = ROOMY
    ys = integers(g, 3, 1 - (style == 3), 3 - 2 * (style == 3))
    if style == 0:
        g.post("inverse", xs, ys, 1, 1)
    for i in mostly(g, range(3)) if style == 1 else ():
        g.post("array_var_int_element", ys[i], xs, i + 1)
    for i, j in mostly(g, product(range(3), repeat=2)) if style == 2 else ():
        g.post("int_eq", ys[j], i + 1, suffix="_reif", control=g.truth("int_eq", xs[i], j + 1))
    for j in mostly(g, range(3)) if style == 3 else ():
        g.post("int_eq", ys[j], 1, suffix="_reif", control=g.truth("int_eq", xs[0], j + 1))
    g.post("int_ne", g.random.choice(xs + ys), g.between(1, 3))


def matrix_access(g):
    row, column = *integers(g, 1, g.between(0, 1), 2), *integers(g, 1, g.between(0, 1), g.between(3, 4))
    index = g.linear([3, 1], [row, column], g.random.choice([-3, -3, -3, -2]))
    cells = g.numbers(6) if g.flag() else g.terms("int", 6)
    minimise_sum(g, [g.value("array_var_int_element", index, cells)])


def coordinates(g):
    """Cells of a grid that differ, and a total that only a division gives."""
    rows, columns = integers(g, 2, 0, 1), integers(g, 2, g.between(-1, 0), g.between(1, 2))
    width = g.between(2, 4)
    cells = [g.linear([width, 1], place, 1) for place in zip(rows, columns, strict=True)]
    g.post("all_different_int", cells)
    share = g.decision("int", range(-2, 4))
    g.post("int_lin_eq", [1, g.number(), g.random.choice([-2, 2, 3])], [cells[0], columns[1], share], g.number())
    minimise_sum(g, [share])


def equations_under_clauses(g):
    """Cases, choices and conditional values: Boolean structure over equations that share a variable."""
    index, other = integers(g, 2, 0, g.between(1, 2))
    xs = integers(g, g.between(1, 2), g.between(-1, 0), 3)

    def equation(x):
        if g.chance(0.7):
            return g.truth("int_eq", x, g.random.choice([other, other, index, g.number(0, 3), xs[0]]))
        return g.truth("int_lin_eq", [1, g.random.choice([-1, -1, 1, 2])], [x, other], g.number(-1, 1))

    def condition():
        relation = g.random.choice(["int_le", "int_eq", "int_ne", "int_lt"])
        return g.truth(relation, index, g.random.choice([0, 1, 1, other]))

    def case(extra):
        parts = [equation(x) for x in (xs if g.chance(0.6) else xs[:1])] + extra
        return parts[0] if len(parts) == 1 else g.truth("array_bool_and", parts)

    style, first, second = g.between(0, 4), condition(), condition() if g.chance(0.8) else boolean(g)
    if style == 0:
        g.post("array_bool_or", [case([condition()] if g.flag() else []) for _ in range(g.between(2, 3))])
    for value in mostly(g, range(3)) if style == 1 else ():
        implies(g, g.truth("int_eq", index, value), case([]))
    if style >= 2:
        implies(g, first, case([]))
    if style == 3:
        g.post("bool_clause", [first, case([])], [])
    if style == 4:
        g.post("bool_clause", [first, case([])], [second])
        g.post("bool_clause", [first, second, case([])], [])
    if g.flag():
        implies(g, first if g.chance(0.7) else second, g.truth("int_le", xs[0], g.number()))
    if g.chance(0.3):
        minimise_sum(g, [g.value("int_times", xs[0], g.value("bool2int", first)), other])


def flags(g):
    """An integer and the Booleans for its values."""
    x, y = integers(g, 2, 1, 3)
    if g.flag():
        for value in mostly(g, range(1, 4)):
            g.post(
                "int_eq",
                x,
                value,
                suffix="_reif",
                control=g.truth(g.random.choice(["int_eq", "int_le"]), y, g.number(1, 3)),
            )
    else:
        row = integers(g, 3, 0, 1)
        g.post("int_lin_eq", [1, 1, 1], row, 1)
        g.post("array_var_int_element", x, row, 1)


def functional_table(g):
    xs = integers(g, 3, 0, 2)
    keys = mostly(g, product(range(3), repeat=g.between(1, 2)))
    g.post("table_int", xs, [cell for key in keys for cell in [*key, *g.numbers(3 - len(key), 0, 2)]])


def modes(g):
    """Booleans of which one is true, and each of which sets a difference."""
    switches = [boolean(g) for _ in range(g.between(2, 3))]
    g.post("bool_lin_eq" if g.chance(0.6) else "bool_lin_le", [1] * len(switches), switches, 1)
    if g.flag():
        g.post("array_bool_or", switches)
    start, end = *integers(g, 1, 0, 2), *integers(g, 1, 0, 4)
    for switch in mostly(g, switches):
        implies(g, switch, g.truth("int_lin_eq", [1, -1], [end, start], g.number(0, 2)))


def counts(g):
    xs = integers(g, 3, 1, 3)
    for value in g.numbers(g.between(2, 3), 1, 3):
        if g.flag():
            g.post(g.random.choice(["int_le", "int_eq", "int_ge"]), g.value("count", xs, value), g.between(0, 2))
        else:
            g.post("bool_lin_eq", [1] * 3, [g.truth("int_eq", x, value) for x in xs], g.between(0, 2))


def differences(g):
    """As in a Golomb ruler."""
    marks = integers(g, 3, 0, 4)
    gaps = [g.linear([g.random.choice([1, 1, 2]), -1], pair, g.number(0, 1)) for pair in combinations(marks, 2)]
    g.post("all_different_int", gaps + g.terms("int", g.between(0, 1)))
    if g.flag():
        g.post("all_different_int", [*marks[:2], g.linear([1, 1], marks[1:])])


SHAPES = [
    peak,
    peak,
    used_flags,
    implicit,
    implicit,
    implicit,
    one_hot,
    channel,
    channel,
    matrix_access,
    coordinates,
    flags,
]
SHAPES += [functional_table, modes, counts, differences, *[equations_under_clauses] * 4]
