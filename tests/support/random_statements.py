"""Random modules of soft statements over any operation, with all their solutions."""

import random

from support.operations import HAVE_THEIR_OWN_TESTS, SEARCHED, drawn_operands

from fzncc.ir.domain import BOOLEANS, EMPTY, Domain
from fzncc.ir.evaluate import compute, holds
from fzncc.ir.module import Module, Output
from fzncc.ir.operation import OPERATIONS, Kind
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Literals, Sum, Type, Var

# For the operations whose operands must suit each other. `g` is the generator, and `n` a length from 0 to 4.
MAKERS = {
    "linear le eq ne": lambda g, n: (g.form(),),
    "clause and xor": lambda g, n: (Literals(g.flags(g.between(0, 3)), g.flags(g.between(0, 2))),),
    "lookup": lambda g, n: (g.term(), g.between(-1, 1), g.constants(n + 3)),
    "element": lambda g, n: (g.term(), g.between(-1, 1), g.terms(n + 3)),
    "lookup2d": lambda g, n: (*g.terms(2), g.between(-1, 1), g.between(-1, 1), 4, g.constants(4 * n + 8)),
    "element2d": lambda g, n: (*g.terms(2), g.between(-1, 1), g.between(-1, 1), 4, g.terms(4 * n + 8)),
    "times div mod pow": lambda g, n: g.terms(2),
    "abs": lambda g, n: g.terms(1),
    "max min": lambda g, n: (g.terms(n + 1),),
    "arg_max arg_min": lambda g, n: (g.terms(n + 1), g.between(-1, 1)),
    "all_different": lambda g, n: (g.terms(n + 2), g.random.choice([EMPTY, EMPTY, g.set()])),
    "loads": lambda g, n: (g.terms(n), g.constants(n), g.random.choice([(0, 2), (3, 1, 0, 2)])),
    "table": lambda g, n: (g.terms(n % 3 + 1), g.constants((n % 3 + 1) * 3 ** (n % 3 + 1))),
    "regular": lambda g, n: (g.terms(n), 3, 3, tuple(g.between(0, 3) for _ in range(9)), 1, Domain.of([1, 3])),
    "increasing": lambda g, n: (g.terms(n), g.between(0, 1)),
    "lex_less": lambda g, n: (g.terms(n), g.terms(g.between(0, 3)), g.between(0, 1)),
    "value_precede_chain": lambda g, n: (g.constants(g.between(0, 3)), g.terms(n)),
    "cumulative": lambda g, n: (g.terms(n + 2), g.sizes(n + 2), g.sizes(n + 2), g.random.choice([g.term(), 3, 4])),
    "disjunctive": lambda g, n: (g.terms(n), g.sizes(n), g.flags(n), g.between(0, 1)),
    "diffn": lambda g, n: (g.terms(n), g.terms(n), g.sizes(n), g.sizes(n), g.between(0, 1)),
    "circuit subcircuit": lambda g, n: (g.distinct(n + 1), g.between(0, 1)),
    "invert": lambda g, n: (g.distinct(n % 3 + 1), g.between(-1, 1), g.between(0, 1)),
    "inverse": lambda g, n: (g.distinct(n), g.distinct(n), g.between(0, 1), g.between(0, 1)),
}
MAKER_OF = {name: make for names, make in MAKERS.items() for name in names.split()}
NAMES = sorted(set(SEARCHED) - HAVE_THEIR_OWN_TESTS)


class Generator:
    """Statements are added one at a time, and only if they leave a solution, unless `last`."""

    def __init__(self, seed, assignments=1500):
        self.random = random.Random(seed)
        self.module, self.solutions = Module(), [{}]
        self.integers, self.booleans = [], []
        while len(self.solutions) * 4 <= assignments:
            domain = self.domain()
            var = self.variable(domain)
            (self.booleans if domain == BOOLEANS else self.integers).append(var)
            self.solutions = [{**values, var: value} for values in self.solutions for value in domain]

    def between(self, low, high):
        return self.random.randint(low, high)

    def domain(self):
        low = self.random.choice([-3, -1, 0, 0, 0, 0, 1, 1])
        return self.random.choice([BOOLEANS, self.set(), *[Domain.between(low, low + k) for k in (2, 3, 4, 5)]])

    def variable(self, domain):
        var = Var(f"v{len(self.module.variables)}", Type.BOOL if domain == BOOLEANS else Type.INT, domain)
        self.module.variables.append(var)
        self.module.outputs.append(Output(var.name, var.type, None, (var,)))
        return var

    def set(self):
        return Domain.of(self.constants(self.between(1, 5)))

    def constants(self, count):
        return tuple(self.between(-1, 4) for _ in range(count))

    def term(self):
        return self.between(-1, 3) if self.random.random() < 0.1 else self.random.choice(self.module.variables)

    def terms(self, count):
        return self.distinct(count) if self.between(0, 1) else tuple(self.term() for _ in range(count))

    def distinct(self, count):
        chosen = self.random.sample(self.integers, min(count, len(self.integers)))
        return (*chosen, *[self.term() for _ in range(count - len(chosen))])

    def sizes(self, count):
        return tuple(self.between(0, 3) if self.between(0, 2) else self.term() for _ in range(count))

    def flags(self, count):
        booleans = [var for var in self.module.variables if var.type is Type.BOOL]
        return tuple(self.random.choice([*booleans, *booleans, 0, 1, 1]) for _ in range(count))

    def form(self):
        weights = [1, 1, 1, -1, -1, -1, 2, -2, 3, -5]
        return Sum.of([(self.random.choice(weights), x) for x in self.terms(self.between(1, 4))], self.between(-4, 4))

    def operands(self, op, length):
        if op.name in MAKER_OF:
            return MAKER_OF[op.name](self, length)
        draws = {
            Kind.TERM: self.term,
            Kind.TERMS: lambda: self.terms(length),
            Kind.INT: lambda: self.between(-1, 3),
            Kind.INTS: lambda: self.constants(length),
            Kind.SET: self.set,
        }
        return drawn_operands(op, draws)

    def add(self, name, reifiable=True, last=False):
        op = OPERATIONS[name]
        for _ in range(5):
            args = self.operands(op, self.between(0, 4))
            style = self.between(0, 2) if reifiable or not op.is_predicate else 1
            if self.define(op, args) if style == 0 else self.require(op, args, style == 1, last):
                return

    def define(self, op, args):
        computed = [(values, compute(Statement(op, args), values)) for values in self.solutions]
        computed = [(values, results) for values, results in computed if results and max(map(abs, results)) < 200]
        if not computed:
            return False
        columns = zip(*[results for _, results in computed], strict=True)
        domains = [Domain.between(max(-199, min(column) - 1), min(199, max(column) + 1)) for column in columns]
        results = tuple(map(self.variable, [BOOLEANS] if op.is_predicate else domains))
        self.module.statements.append(Statement(op, args, results))
        self.solutions = [{**values, **dict(zip(results, found, strict=True))} for values, found in computed]
        return True

    def require(self, op, args, truth, last):
        statement = Statement(op, args, (int(truth),) if op.is_predicate else self.terms(op.result_count(args)))
        left = [values for values in self.solutions if holds(statement, values)]
        if left or last:
            self.module.statements.append(statement)
            self.solutions = left
        return bool(left) or last
