"""Routes and schedules, in the ways that users write them, and now and then with a part missing or changed."""

from itertools import combinations, pairwise, permutations

from differential.idioms import ROOMY, boolean, implies, integers, minimise_sum, mostly


def follow(g, style, head, tail, step, unless=None):
    """`head` is `tail + step`, is at least that, or is that after a wait."""
    if style == "wait":
        name, args = "int_eq", [head, g.value("int_max", g.linear([1, 1], [tail, step]), g.between(0, 2))]
    else:
        name, args = f"int_lin_{style}", [[-1, 1, 1], [head, tail, step], 0]
    if unless is None:
        g.post(name, *args)
    elif style == "eq" and g.flag():
        options = [g.between(0, 1), g.linear([1, 1], [tail, step])]
        g.post("if_then_else_var_int", [unless, True], options, head)
    else:
        g.post("bool_clause", [unless, g.truth(name, *args)], [])


def levels_for(g, count, depots):
    origin = g.origin()
    fixed = [
        origin + g.between(0, 1) if g.chance(0.85) else g.decision("int", [origin, origin + 1]) for _ in range(depots)
    ]
    spans = [range(origin + g.between(0, 1), origin + g.between(4, 5)) for _ in range(count - depots)]
    return fixed + [g.decision("int", span) for span in spans]


def route(g):
    """A tour with arc costs, and a quantity that grows along it from one depot or two."""
    g.most_rows, count, first = ROOMY, g.random.choice([3, 3, 4]), g.between(0, 1)
    nodes, style = range(first, first + count), g.random.choice(["eq", "le", "le", "wait"])
    tour = g.random.choice(["circuit"] * 4 + ["subcircuit", "all_different_int"])
    links = [
        g.decision("int", [to for to in nodes if to != node or tour == "subcircuit" or g.chance(0.2)]) for node in nodes
    ]
    g.post(tour, links, *[first] * ("circuit" in tour))
    ways = [g.numbers(count, g.chance(0.8), g.between(1, 2)) for _ in nodes]
    costs = [g.value("int_element", link, first, way) for link, way in zip(links, ways, strict=True)]
    depots = 1 + (count == 4 and g.chance(0.8))
    levels, form, backward = levels_for(g, count, depots), g.between(0, 3), g.flag()
    for node in mostly(g, range(count)):
        link, step = links[node], costs[node] if form else ways[node][0]
        if form == 3:
            for to in [to for to in range(depots, count) if to != node]:
                follow(g, style, levels[to], levels[node], ways[node][to], g.truth("int_ne", link, first + to))
        elif not backward:
            home = g.truth("int_lt", link, first + depots)
            follow(g, style, g.value("int_element", link, first, levels), levels[node], step, home)
        elif node >= depots:
            idle = g.truth("int_eq", link, first + node) if tour == "subcircuit" and g.flag() else None
            follow(g, style, levels[node], g.value("int_element", link, first, levels), step, idle)
    minimise_sum(g, costs if g.flag() else [*costs[:1], *levels[depots:]])


def arc_matrix(g):
    """Routes as a mixed-integer model has them, through three customers and the depot 0."""
    g.most_rows, arcs = ROOMY, {}
    for tail in (1, 2, 3, 0):
        arcs |= {(tail, head): g.decision("int", [0, 1]) for head in mostly(g, range(4)) if head != tail}
        leaving = [flag for ends, flag in arcs.items() if ends[0] == tail]
        relation, routes = ("eq", 1) if tail else (g.random.choice(["eq", "le", "ge"]), g.between(1, 2))
        g.post(f"int_lin_{relation}", [1] * len(leaving), leaving, routes)
    for head in mostly(g, (1, 2, 3)):
        entering = [flag for ends, flag in arcs.items() if ends[1] == head]
        g.post("int_lin_eq", [1] * len(entering), entering, 1)
    loads, big = [None, *integers(g, 3, 1, 3)], g.between(2, 4)
    for (tail, head), flag in mostly(g, [arc for arc in arcs.items() if all(arc[0])]):
        g.post("int_lin_le", [1, -1, big], [loads[tail], loads[head], flag], big - g.random.choice([1] * 12 + [0, 2]))
    minimise_sum(g, [flag for flag in [*arcs.values(), *loads[1:]] if g.flag()] or loads[1:])


def sequence(g):
    """A permutation that pays between neighbours, and may have times by node."""
    g.most_rows, count = ROOMY, g.random.choice([3, 3, 4])
    visits, way = integers(g, count, 1, count), g.numbers(count * count, g.chance(0.8), 2)
    g.post("all_different_int", visits)
    stops = [*visits, visits[0]] if g.flag() else visits
    costs = [g.value("int_element2d", a, b, 1, 1, count, way) for a, b in pairwise(stops)]
    if count == 3 and g.chance(0.8):
        times, style = levels_for(g, count, 0), g.random.choice(["eq", "le", "le", "wait"])
        arrivals = [g.value("array_var_int_element", visit, times) for visit in visits]
        for (tail, head), cost in mostly(g, zip(pairwise(arrivals), costs, strict=False)):
            follow(g, style, head, tail, cost)
        costs = costs if g.flag() else [*times[:2], arrivals[-1]]
    minimise_sum(g, costs)


def schedule(g):
    origin = g.origin()
    starts = integers(g, 3, origin, origin + g.between(2, 4))
    durations = [
        g.number(g.chance(0.9), 2) if g.chance(0.9) else g.decision("int", [int(g.chance(0.8)), 2]) for _ in starts
    ]
    setup = g.chance(0.2)

    def precedence(a, b, lag=0):
        if isinstance(durations[a], int):
            return [1, -1], [starts[a], starts[b]], -durations[a] - lag
        return [1, 1, -1], [starts[a], durations[a], starts[b]], -lag

    def before(a, b):
        return g.truth("int_lin_le", *precedence(a, b, setup * g.between(0, 1)))

    style = g.between(0, 6)
    if style == 0:
        g.post(g.random.choice(["disjunctive", "disjunctive_strict"]), starts, durations)
    if style == 1:
        g.post("cumulative", starts, durations, g.numbers(3, 0, 2), g.between(2, 3) if g.chance(0.8) else g.term("int"))
    if style == 2:
        g.post("optional_disjunctive", starts, durations, [True, g.term("bool"), presence(g, starts[2])])
    excuses = [boolean(g)] * g.chance(0.2)
    for a, b in mostly(g, combinations(range(3), 2)) if style in (3, 4) else ():
        g.post("array_bool_or", [before(a, b), before(b, a), *excuses * (a == 0)])
    for a, b in [(0, 1), (1, 2)] if style == 5 else ():
        order = boolean(g)
        implies(g, order, before(a, b))
        g.post("bool_clause", [order, before(b, a)], [])
    for number, pair in enumerate(permutations(range(2))) if style == 6 else ():
        order, big = order if number else g.decision("int", [0, 1]), g.between(4, 7)
        coefficients, terms, most = precedence(*pair)
        g.post("int_lin_le", [*coefficients, -big if number else big], [*terms, order], most + big * (1 - number))
    for _ in range(g.between(0, 2)):
        relation = "int_lin_le" if g.chance(0.85) else "int_lin_eq"
        g.post(relation, *precedence(*g.random.sample(range(3), 2), g.random.choice([0, 0, 1, -3])))
    finish(g, origin, [g.value("int_plus", *task) for task in zip(starts, durations, strict=True)])


def presence(g, start):
    return g.truth("int_ne", start, 0) if g.flag() else g.term("bool")


def finish(g, origin, ends):
    style = g.between(0, 3)
    if style == 0:
        minimise_sum(g, ends)
    elif style == 1:
        minimise_sum(g, [g.value("int_abs", g.linear([1], [end], -origin - g.between(1, 4))) for end in ends])
    elif style == 2:
        minimise_sum(g, [g.value("array_int_maximum", ends)])
    else:
        makespan = g.decision("int", range(origin + 3, origin + 7))
        for end in mostly(g, ends):
            g.post("int_le", end, makespan)
        minimise_sum(g, [makespan])


TOURS_AND_TASKS = [route, route, route, arc_matrix, sequence, schedule, schedule, schedule]
