"""Small random statements of each kind that moves can keep true, with all their solutions."""

from itertools import product

from fzncc.ir.domain import EMPTY, Domain
from fzncc.ir.evaluate import holds
from fzncc.ir.ops.counting import ALL_DIFFERENT, LOADS
from fzncc.ir.ops.extensional import REGULAR, TABLE
from fzncc.ir.ops.linear import EQ
from fzncc.ir.ops.permutations import INVERSE
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Sum, Type, Var


def variables(stem, domains):
    return tuple(Var(f"{stem}{i}", Type.INT, domain) for i, domain in enumerate(domains))


def terms(random, stem, count, values, kept=0.75):
    """Mostly variables, each on some of the values, and a few constants."""
    domains = [
        Domain.of([v for v in values if random.random() < kept] or [random.choice(values)]) for _ in range(count)
    ]
    return tuple(x.domain.low if x.domain.is_fixed else x for x in variables(stem, domains))


def all_different(random):
    count, step = random.randint(2, 5), random.choice([1, 1, 10**9])
    values = [step * value for value in range(-1, count - 1 + random.choice([0, 0, 1]))]
    exempt = Domain.of(random.sample(values, 1)) if random.random() < 0.25 else EMPTY
    return Statement(ALL_DIFFERENT, (terms(random, "x", count, values, random.choice([0.5, 0.8, 1])), exempt))


def ring(random):
    """The only move is a cycle through all variables."""
    count = random.randint(3, 7)
    return Statement(ALL_DIFFERENT, (variables("x", [Domain.of([i, (i + 1) % count]) for i in range(count)]), EMPTY))


def inverse(random):
    count, first_x, first_y = random.randint(2, 4), random.randint(-1, 1), random.randint(0, 2)
    xs = terms(random, "x", count, range(first_y, first_y + count + (count < 4)), 0.8)
    return Statement(INVERSE, (xs, terms(random, "y", count, range(first_x, first_x + count), 0.8), first_x, first_y))


def pairing(random):
    count, first = random.randint(2, 6), random.randint(0, 1)
    pairs = [(i, j) for i in range(count) for j in range(i + 1) if random.random() < (0.25 if i == j else 0.7)]
    partners = [
        [first + i + j - k for i, j in pairs if k in (i, j)] + [first + random.randint(0, count)] for k in range(count)
    ]
    xs = tuple(x.domain.low if x.domain.is_fixed else x for x in variables("x", map(Domain.of, partners)))
    return Statement(INVERSE, (xs, xs, first, first))


def cardinality(random):
    xs, bins = terms(random, "x", random.randint(2, 5), range(4), 0.6), random.sample(range(4), random.randint(2, 3))
    lows = [random.randint(0, 2) for _ in bins]
    counts = variables("c", [Domain.between(low, low + random.choice([0, 0, 1, 2])) for low in lows])
    results = tuple(count.domain.low if count.domain.is_fixed else count for count in counts)
    return Statement(LOADS, (xs, (1,) * len(xs), tuple(bins)), results)


def table(random):
    xs = terms(random, "x", random.randint(2, 4), [-2, 0, 1, 5])
    return Statement(TABLE, (xs, tuple(random.choice([-2, 0, 1, 5]) for _ in range(len(xs) * random.randint(1, 40)))))


def regular(random):
    states, symbols = random.randint(1, 4), random.randint(2, 3)
    transitions = tuple(random.randint(0, states) for _ in range(states * symbols))
    accepting = Domain.of(random.choices(range(1, states + 1), k=2))
    xs = terms(random, "x", random.randint(2, 5), range(symbols + 1), 0.85)
    return Statement(REGULAR, (xs, states, symbols, transitions, 1, accepting))


def one_hot(random):
    xs = variables("x", [Domain.between(0, 1)] * random.randint(2, 6))
    return Statement(EQ, (Sum(tuple(random.choice([1, 1, 1, -1]) for _ in xs), xs, -random.randint(1, 2)),))


def fixed_sum(random):
    lows = [random.randint(-2, 2) for _ in range(random.randint(2, 4))]
    xs = variables("x", [Domain.between(low, low + random.randint(1, 4)) for low in lows])
    coefficients = tuple(random.choice([1, 1, -1, 2, -2, 3]) for _ in xs)
    return Statement(EQ, (Sum(coefficients, xs, random.randint(-6, 6)),))


GENERATORS = (all_different, ring, inverse, pairing, cardinality, table, regular, one_hot, fixed_sum)


def distinct_variables(statement):
    return list(dict.fromkeys(statement.variables))


def solutions_of(statement):
    names = distinct_variables(statement)
    rows = product(*(var.domain for var in names))
    return {row for row in rows if holds(statement, dict(zip(names, row, strict=True)))}
