"""What the shapes are made of."""

ROOMY = 800  # rows, for a shape whose constraints come after all its variables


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
