"""Small random modules, rich in what the passes look for. Most have a solution: one is planted."""

import random
from itertools import product
from math import prod

import fzncc.ir.ops  # noqa: F401 (declares the operations)
from fzncc.ir.domain import BOOLEANS, EMPTY, Domain
from fzncc.ir.evaluate import compute
from fzncc.ir.module import Goal, Module, Output
from fzncc.ir.operation import OPERATIONS
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Literals, Sum, Type, Var

COMMON = ["le"] * 5 + ["linear", "eq", "clause"] * 3 + ["ne", "and", "lookup", "element"] * 2
RARE = ["xor", "in", "lookup2d", "element2d", "times", "div", "mod", "pow", "abs", "max", "min"]
RARE += ["all_different", "table", "loads", "count", "cumulative", "circuit", "inverse", "disjunctive"]
PATTERNS = ["cases", "choices", "condition", "distance", "flags", "one_hot", "pieces", "cell", "counts", "optional"] * 2
PATTERNS += ["channel", "positions"]


def random_module(seed):
    return _Generator(seed).module


class _Generator:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.module = Module()
        self.planted = {}
        for _ in range(self.random.randint(2, 4)):
            self.decision()
        names = self.random.choice([COMMON, COMMON + RARE, COMMON[:5] + RARE])
        for _ in range(self.random.randint(1, 8)):
            if self.chance(0.15) and len(self.planted) < 7:
                getattr(self, self.random.choice(PATTERNS))()
            else:
                self.statement(self.random.choice(names))
        self.finish()

    def chance(self, probability):
        return self.random.random() < probability

    def variable(self, type, domain, value, introduced=False):
        var = Var(f"v{len(self.planted)}", type, domain, introduced)
        self.module.variables.append(var)
        self.planted[var] = value
        return var

    def decision(self):
        if self.chance(0.35):
            return self.variable(Type.BOOL, BOOLEANS, self.random.randint(0, 1))
        low = self.random.randint(-2, 2)
        domain = self.values() if self.chance(0.2) else Domain.between(low, low + self.random.randint(0, 4))
        return self.variable(Type.INT, domain, self.random.choice(list(domain)))

    def values(self):
        return Domain.of(self.constants(self.random.randint(1, 4)))

    def constants(self, count):
        return tuple(self.random.randint(-2, 4) for _ in range(count))

    def term(self):
        variables = self.module.variables
        return self.random.randint(-1, 3) if self.chance(0.1) else self.random.choice(variables + variables[-2:] * 2)

    def terms(self, count=None):
        return tuple(self.term() for _ in range(count or self.random.randint(1, 3)))

    def form(self):
        weighted = [(self.random.choice([1, 1, 1, -1, -1, -1, 2, -2, 3]), term) for term in self.terms()]
        return Sum.of(weighted, self.random.choice([0, 0, *range(-3, 4)]))

    def literals(self):
        booleans = [var for var in self.module.variables if var.type is Type.BOOL] or [0, 1]
        chosen = self.random.choices(booleans + booleans[-2:], k=self.random.randint(1, 3))
        cut = self.random.randint(0, len(chosen))
        return Literals(tuple(chosen[:cut]), tuple(chosen[cut:]))

    def arguments(self, name):
        size, first = self.random.choice([2, 3, 4, 6]), self.random.randint(-1, 1)
        makers = {
            "le eq ne linear": lambda: (self.form(),),
            "clause and xor": lambda: (self.literals(),),
            "in": lambda: (self.term(), self.values()),
            "lookup": lambda: (self.term(), first, self.constants(size)),
            "element": lambda: (self.term(), first, self.terms(size)),
            "lookup2d": lambda: (*self.terms(2), first, 0, 3, self.constants(3 * size)),
            "element2d": lambda: (*self.terms(2), 0, first, size, self.terms(2 * size)),
            "times div mod": lambda: self.terms(2),
            "pow": lambda: (self.term(), self.random.choice(self.module.variables[:2])),
            "abs": lambda: self.terms(1),
            "max min": lambda: (self.terms(),),
            "all_different": lambda: (self.terms(), self.values() if self.chance(0.2) else EMPTY),
            "table": lambda: self.table(self.terms()),
            "loads": lambda: (self.terms(3), self.constants(3), (first, 2)),
            "count": lambda: (self.terms(), self.term()),
            "cumulative": lambda: (self.terms(2), self.terms(2), self.terms(2), self.term()),
            "disjunctive": lambda: (self.terms(2), self.terms(2), (*self.literals().positive, 1, 1)[:2], first % 2),
            "circuit": lambda: (self.permutation(), 0),
            "inverse": self.inverse,
        }
        return next(make for names, make in makers.items() if name in names.split())()

    def table(self, xs):
        rows = [self.constants(len(xs)) for _ in range(self.random.randint(1, 6))]
        return xs, sum(rows, tuple(self.planted.get(x, x) for x in xs))

    def permutation(self, values=(1, 2, 0)):
        if len(self.planted) > 6 or prod(var.domain.size for var in self.planted) > 600:
            return self.terms(3)
        return tuple(self.variable(Type.INT, Domain.between(0, 2 + self.chance(0.2)), value) for value in values)

    def inverse(self):
        xs, ys = self.permutation(), self.permutation((2, 0, 1))
        for side in (xs, ys):
            if self.chance(0.4):
                name = self.random.choice(["circuit", "subcircuit", "all_different"])
                self.add(name, (side, EMPTY if name == "all_different" else 0))
        return xs, ys, 0, 0

    def add(self, name, args, results=(1,), hint=None):
        line = len(self.module.statements) + 1
        self.module.statements.append(Statement(OPERATIONS[name], args, results, line=line, hint=hint))

    def statement(self, name):
        op, args = OPERATIONS[name], self.arguments(name)
        values = compute(Statement(op, args), self.planted)
        if values is None or max(map(abs, values)) > 50:
            return
        if op.is_predicate and self.chance(0.8 if name in RARE else 0.5):
            self.add(name, args, (1,) if self.chance(0.03) else tuple(values), self.hint(self.term()))
            return
        ranges = op.bounds(*args) if op.many_results else [op.bounds(*args)]
        results = tuple(self.result(op.result_type, *pair) for pair in zip(ranges, values, strict=True))
        if name == "linear":
            self.add("eq", (Sum.of([*args[0].items(), (-1, *results)], args[0].constant),), hint=self.hint(results[0]))
        else:
            self.add(name, args, results, self.hint(results[0]))

    def hint(self, term):
        return term if isinstance(term, Var) and self.chance(0.7) else None

    def result(self, type, bounds, value):
        alike = [var for var, planted in self.planted.items() if planted == value and var.type is type]
        if self.chance(0.15):
            return self.random.choice([value, *alike])
        domain = Domain.between(max(bounds[0], value - 12), min(bounds[1], value + 12))
        if type is Type.INT and self.chance(0.3):
            domain = self.values() | Domain.between(value - self.random.randint(0, 1), value + 1)
        return self.variable(type, domain, value, self.chance(0.7))

    def equality(self, x, y):
        return self.truth("eq", (Sum.of([(1, x), (-1, y)]),))

    def cases(self):
        """`index = i -> x = cell`, mostly for every `i`."""
        index = self.random.choice(self.module.variables[:2])
        cells = {value: self.term() for value in index.domain}
        chosen = cells[self.planted[index]]
        value = self.planted.get(chosen, chosen)
        x = self.variable(Type.INT, Domain.between(value - 1, value + 2), value)
        for case, cell in cells.items():
            if self.chance(0.93):
                self.add("clause", (Literals((self.equality(x, cell),), (self.equality(index, case),)),))

    def truth(self, name, args):
        (value,) = compute(Statement(OPERATIONS[name], args), self.planted)
        truth = self.variable(Type.BOOL, BOOLEANS, value, True)
        self.add(name, args, (truth,), truth)
        return truth

    def near(self, term):
        value = self.planted.get(term, term)
        return self.variable(Type.INT, Domain.between(value - self.random.randint(0, 3), value + 2), value)

    def choices(self):
        """`x = a or (x = b and c) or (x = d and not c)`, or some of that."""
        cells, form = self.terms(3), self.form()
        x = self.near(cells[0])
        cases = [self.equality(x, cell) for cell in cells]
        for at, side in ((1, form), (2, form.scaled(-1).shifted(self.chance(0.8)))):
            if self.chance(0.7):
                cases[at] = self.truth("and", (Literals((cases[at], self.truth("le", (side,)))),))
        self.add("clause", (Literals(tuple(cases[self.chance(0.2) :])),))

    def condition(self):
        """`y <= c or x = e`, and a reader of `x` that `y` may switch off."""
        y, cell = self.random.choice(self.module.variables[:2]), self.term()
        x, off = self.near(cell), self.truth("le", (Sum.of([(1, y)], -y.domain.low),))
        self.add("clause", (Literals((off, self.equality(x, cell))),))
        other = self.random.choice([off, self.truth("le", (Sum.of([(1, y)], self.random.randint(-2, 1)),))])
        if self.chance(0.5):
            self.add("clause", (Literals((other, self.equality(x, self.term()))),))
        else:
            self.equality(self.near(x), x)
            self.add("element", (y, y.domain.low, (*self.terms(1), x, x, x, x)), (self.near(x),))

    def distance(self):
        """`abs(x - y) = c`."""
        x, y = self.module.variables[:2]
        difference = self.planted[x] - self.planted[y]
        step = self.variable(Type.INT, Domain.between(-8, 8), difference, True)
        self.add("eq", (Sum.of([(1, x), (-1, y), (-1, step)]),), hint=step)
        self.add("abs", (step,), (abs(difference),))

    def flags(self):
        """`x = v <-> (a comparison)`, for all values or all but one."""
        x = self.variable(Type.INT, Domain.of([0, 2, 3][: self.random.randint(2, 3)]), 0)
        for value in list(x.domain)[self.chance(0.5) :]:
            truth = self.truth("le", (self.form(),))
            self.add(self.random.choice(["eq", "eq", "ne"]), (Sum((1,), (x,), -value),), (truth,))

    def one_hot(self):
        """`b[i] = 1`, mostly with `sum(b) = 1`."""
        index = self.variable(Type.INT, Domain.between(self.chance(0.2) + 0, 1 + self.chance(0.2)), 1)
        flags = tuple(self.variable(Type.BOOL, BOOLEANS, value) for value in (0, 1))
        self.add("element", (index, 0, flags), (1,))
        self.add("eq" if self.chance(0.8) else "le", (Sum((-1, -1), flags, 1),))

    def pieces(self):
        """`f <= a -> x = p`, `a < f <= b -> x = q` and `b < f -> x = r`, perhaps with a gap or an overlap."""
        form, x = self.form(), self.near(0)
        edges = [form, form.shifted(self.random.choice([0, 0, 1, -1])), form.shifted(-1)]
        low, above, high = (self.truth("le", (edge,)) for edge in edges)
        for unless in (Literals((), (low,)), Literals((above,), (high,)), Literals((high,))):
            self.add("clause", (Literals((*unless.positive, self.equality(x, self.term())), unless.negative),))

    def cell(self):
        """`cell = width * row + column`, where the cell differs from something."""
        row, column = (self.variable(Type.INT, Domain.between(low, low + 1), low) for low in self.constants(2))
        form = Sum((self.random.randint(1, 3), 1), (row, column), self.random.randint(-1, 1))
        cell = self.near(compute(Statement(OPERATIONS["linear"], (form,)), self.planted)[0])
        self.add("eq", (Sum.of([*form.items(), (-1, cell)], form.constant),), hint=self.hint(cell))
        self.add("all_different", ((cell, self.term()), EMPTY))

    def counts(self):
        """How often each of two values occurs, as a `count` or written out."""
        xs = (*self.module.variables[:2], self.term())
        for value in self.constants(2):
            total = [self.planted.get(x, x) for x in xs].count(value)
            if self.chance(0.5):
                self.add("count", (xs, value), (self.result(Type.INT, (0, 3), total),))
            else:
                self.add("eq", (Sum.of([(1, self.equality(x, value)) for x in xs], -total),))

    def optional(self):
        """`present or value = 0`, which may follow from the definition of the value."""
        present, x = self.variable(Type.BOOL, BOOLEANS, 1), self.term()
        value = self.near(x)
        self.add(*self.random.choice([("times", (present, x)), ("element", (present, 0, (self.term(), x)))]), (value,))
        self.add("clause", (Literals((present, self.equality(value, int(self.chance(0.3))))),))

    def channel(self):
        """`xs[i] = j <-> ys[j] = i`, mostly for every pair."""
        if len(self.planted) > 3:
            return
        xs, ys = self.permutation(), self.permutation((2, 0, 1))
        for i, j in product(range(3), repeat=2):
            if self.chance(0.97):
                self.add("eq", (Sum.of([(1, self.equality(xs[i], j)), (-1, self.equality(ys[j], i))]),))

    def positions(self):
        """`xs[ys[j]] = j`, mostly for every `j`."""
        xs, ys = self.permutation(), self.permutation((2, 0, 1))
        for j, y in enumerate(ys):
            if self.chance(0.9):
                self.add("element", (y, 0, xs), (j,))

    def finish(self):
        module = self.module
        module.annotated = [var for var in module.variables if self.chance(0.2)]
        module.searched = [var for var in module.variables if self.chance(0.03)]
        module.outputs = [Output(var.name, var.type, None, (var,)) for var in module.variables]
        module.goal = self.random.choice(list(Goal))
        if module.goal is not Goal.SATISFY:
            module.objective = self.random.choice(module.variables + module.variables[-1:] * 3)
        if self.chance(0.3):
            self.random.shuffle(module.statements)
