"""A program that is one invariant, and random arguments for each kind of invariant."""

import numpy as np
from support.operations import drawn_operands

from fzncc.ir.domain import INT_MAX, Domain
from fzncc.ir.evaluate import operand_value
from fzncc.ir.operation import OPERATIONS, Kind
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Literals, Type, Var
from fzncc.runtime.program import Call, Program, Sums, named_operands

MOST_VIOLATION = 2**40


def integers(values=()):
    return np.array(values, np.int64)


class LoneInvariant:
    """The variables are the decisions, in order; the constants follow, and then the outputs."""

    def __init__(self, op, args):
        self.op, self.args = op, args
        self.variables = list(dict.fromkeys(Statement(op, args).inputs))
        self.slots = {var: slot for slot, var in enumerate(self.variables)}
        self.ranges = [(var.domain.low, var.domain.high) for var in self.variables]
        encoded, target = tuple(map(self.encode, op.kinds, args)), self.slot(0)
        results = op.bounds(*args) if op.many_results else [op.bounds(*args)]
        self.outputs = tuple(range(len(self.ranges), len(self.ranges) + len(results)))
        self.ranges += [(0, MOST_VIOLATION)] if op.is_predicate else results
        low, high = integers(self.ranges).T.copy()
        count, no_sums = len(self.variables), Sums(integers([0]), *[integers()] * 4)
        self.program = Program(
            low=low,
            high=high,
            levels=integers([slot in self.outputs for slot in range(len(low))]),
            domain_starts=np.arange(count + 1),
            domain_ranges=integers(self.ranges[:count]).ravel(),
            sums=no_sums,
            sum_slots=integers(),
            literals=integers().reshape(0, 3),
            invariants=[Call(op.name, named_operands(op.Operands._fields, encoded), self.outputs)],
            penalties=no_sums,
            constraint_count=0,
            penalty_lines=integers(),
            objective=-1,
            objective_bound=0,
            target=target,
            neighbourhoods=[],
            structures=[],
            annotated=integers(),
            shown=integers(),
            exact=None,
        )

    def slot(self, term):
        if term not in self.slots:
            self.slots[term] = len(self.ranges)
            self.ranges.append((term, term))
        return self.slots[term]

    def encode(self, kind, arg):
        if kind in (Kind.TERMS, Kind.LITERALS):
            return integers([self.slot(term) for term in (arg if kind is Kind.TERMS else arg.positive)])
        if kind in (Kind.INTS, Kind.SET):
            return integers(arg if kind is Kind.INTS else arg.ranges).ravel()
        return self.slot(arg) if kind is Kind.TERM else arg

    def operand_values(self, decisions):
        values = dict(zip(self.variables, decisions, strict=True))
        return [operand_value(arg, values) for arg in self.args]


class Arguments:
    """Random operands. Arrays have up to `size` entries, and values are `scale` times the usual.

    An operation whose operands must suit each other has a method of its name. Any other gets them by their kinds.
    """

    def __init__(self, random, size, scale=1):
        self.random, self.scale, self.made = random, scale, []
        self.n = random.randint(size // 2 if size > 8 else 0, size)

    def of(self, name):
        if hasattr(self, name):
            return getattr(self, name)()
        draws = {
            Kind.TERM: self.value,
            Kind.TERMS: self.values,
            Kind.INT: lambda: self.random.randint(-1, 3),
            Kind.INTS: lambda: self.constants(-2, 4, self.n),
            Kind.SET: self.value_set,
        }
        return drawn_operands(OPERATIONS[name], draws)

    def term(self, low, high, scale=1):
        low, high = max(low * scale, -INT_MAX), min(high * scale, INT_MAX)
        alike, roll = (
            [var for var in self.made if (var.domain.low, var.domain.high) == (low, high)],
            self.random.random(),
        )
        if roll < 0.15 or low >= high:
            return self.random.randint(low, max(low, high))
        if roll < 0.25 and alike:
            return self.random.choice(alike)
        if roll < 0.4:
            low = self.random.randint(low, high - 1)
        self.made.append(Var(f"x{len(self.made)}", Type.INT, Domain.between(low, high)))
        return self.made[-1]

    def terms(self, low, high, scale=1, count=None):
        return tuple(self.term(low, high, scale) for _ in range(self.n if count is None else count))

    def constants(self, low, high, count):
        return tuple(self.random.randint(low, high) for _ in range(count))

    def values(self, count=None):
        return self.terms(-2, max(2, self.n - 2), self.scale, count)

    def value(self):
        return self.values(1)[0]

    def value_set(self):
        return Domain.of(self.constants(-2, 4, self.random.randint(0, 3)))

    def flag(self):
        return self.random.randint(0, 1)

    def first(self):
        return self.random.randint(-2, 2)

    def positions(self, first, count):
        return self.terms(first - self.flag(), first + count - self.flag(), count=count)

    def times_and_sizes(self):
        scale = min(self.scale, 2**50)
        return self.terms(-2, self.n + 2, scale), self.terms(-self.flag(), self.random.choice([2, 5]), scale)

    def loads(self):
        bins = range(-1, self.n // 2 + 1)
        chosen = bins if self.flag() else self.random.sample(bins, self.random.randint(1, len(bins)))
        return self.values(), self.constants(-self.flag(), 4, self.n), tuple(chosen)

    def max(self):
        return (self.values(self.n + 1),)

    def arg_max(self):
        return self.values(self.n + 1), self.first()

    def circuit(self):
        first = self.first()
        return self.positions(first, self.n), first

    def invert(self):
        first = self.first()
        return self.positions(first, self.n + 1), self.first(), first

    def inverse(self):
        first_x, first_y = self.first(), self.first()
        other = self.n + (self.random.random() < 0.1)
        return self.positions(first_y, self.n), self.positions(first_x, other), first_x, first_y

    def table(self):
        width, rows = 1 + self.n // 4 + self.flag(), self.random.choice([0, 2, 10, 64, 150])
        return self.terms(-1, 3, self.scale, width), self.constants(-2, 3, width * rows)

    def regular(self):
        states, symbols = self.random.randint(1, 5), self.random.randint(1, 3)
        transitions = self.constants(self.flag(), states, states * symbols)
        accepting = Domain.of(self.constants(1, states, self.random.randint(0, 4)))
        xs = self.terms(self.flag(), symbols + self.flag(), self.scale)
        return xs, states, symbols, transitions, self.random.randint(1, states), accepting

    def increasing(self):
        return self.values(), self.flag()

    def lex_less(self):
        return self.terms(0, 1, self.scale), self.terms(0, 1, self.scale, self.n + self.flag()), self.flag()

    def value_precede_chain(self):
        return self.constants(-2, 3, self.random.randint(0, 4)), self.values()

    def cumulative(self):
        scale = min(self.scale, 2**50)
        return *self.times_and_sizes(), self.terms(-self.flag(), 3, scale), self.term(-1, 6, scale)

    def disjunctive(self):
        return *self.times_and_sizes(), self.terms(self.flag(), 1), self.flag()

    def diffn(self):
        (xs, widths), (ys, heights) = self.times_and_sizes(), self.times_and_sizes()
        return xs, ys, widths, heights, self.flag()

    def times(self):
        return self.terms(-4, 4, min(self.scale, 2**28), 2)

    def div(self):
        return self.terms(-4, 4, self.scale, 2)

    def pow(self):
        return self.terms(-4, 5, count=2)

    def xor(self):
        return (Literals(self.terms(0, 1)),)

    def lookup(self):
        return self.term(-2, self.n + 2, self.scale), self.first(), self.constants(-5, 5, self.n + 1)

    def element(self):
        return *self.lookup()[:2], self.values(self.n + 1)

    def lookup2d(self):
        row, column = self.terms(-2, 3, self.scale, 2)
        return row, column, self.first(), self.first(), 2, self.constants(-5, 5, 2 * self.n + 2)

    def element2d(self):
        return *self.lookup2d()[:5], self.values(2 * self.n + 2)

    min, arg_min, subcircuit, mod = max, arg_max, circuit, div
