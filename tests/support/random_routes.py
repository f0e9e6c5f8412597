"""Small random routing models, with a quantity stated in any of the ways that the passes read, and nearly so."""

from itertools import product
from random import Random

from fzncc.ir.domain import EMPTY, Domain
from fzncc.ir.module import Goal, Module, Output
from fzncc.ir.ops.access import ELEMENT, LOOKUP, LOOKUP2D
from fzncc.ir.ops.arithmetic import DIV
from fzncc.ir.ops.counting import ALL_DIFFERENT
from fzncc.ir.ops.extremes import MAX
from fzncc.ir.ops.linear import EQ, LE, LINEAR, NE
from fzncc.ir.ops.logic import CLAUSE
from fzncc.ir.ops.permutations import CIRCUIT, SUBCIRCUIT
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Literals, Sum, Type, Var
from fzncc.passes.editing import Rewrite

NODES = 4
TOP = 6
FORMS = ("plain", "plain", "pairs", "lifted", "reset", "waiting", "slack", "timed", "positions")


class RandomRoute(Rewrite):
    """Auxiliary variables are `def`s, so that brute force need not try their values."""

    def __init__(self, seed):
        super().__init__(Module(), Role.DEF)
        random = self.random = Random(seed)
        self.first, self.form, self.backward = random.randint(0, 1), random.choice(FORMS), random.random() < 0.4
        self.relation, self.sign = random.choice([(EQ, 1), (LE, 1), (LE, 1), (LE, -1)])
        self.op = random.choice([CIRCUIT, CIRCUIT, SUBCIRCUIT, ALL_DIFFERENT])
        self.op = ALL_DIFFERENT if self.form == "positions" else self.op
        self.is_conditional = random.random() < 0.7
        self.links = tuple(self.link(node) for node in range(NODES))
        self.cells = tuple(self.cell(node) for node in range(NODES))
        self.require(self.op, self.links, EMPTY if self.op is ALL_DIFFERENT else self.first)
        for node in range(NODES - (self.form == "positions")):
            if self.chance(0.92) and not (node == 0 and self.backward and self.chance(0.8)):
                self.transfer(node)
        for _ in range(random.choice([0, 0, 1, 2])):
            self.side_constraint()
        self.aim()
        self.finish()

    def finish(self):
        self.module.statements = self.statements
        self.shown = [var for var in self.module.variables if not var.introduced]
        self.module.outputs = [Output(var.name, var.type, None, (var,)) for var in self.shown]

    def chance(self, odds):
        return self.random.random() < odds

    def variable(self, name, values):
        self.module.variables.append(Var(name, Type.INT, Domain.of(values)))
        return self.module.variables[-1]

    def link(self, node):
        if node == NODES - 1 and self.chance(0.2):
            return self.first
        others = [other for other in range(NODES) if other == (node + 1) % NODES or self.chance(0.9)]
        return self.variable(f"x{node}", [self.first + other for other in others if other or node])

    def cell(self, node):
        if self.chance(0.1 if node else 0.8):
            return self.random.randint(1, 3) if node else self.random.choice([0, TOP * (self.sign < 0)])
        values = range(self.random.choice([0, 0, 1, 2]), TOP + 1 - self.random.choice([0, 0, 1, 2]))
        return self.variable(f"q{node}", [value for value in values if value == 2 or self.chance(0.96)])

    def require(self, op, *args):
        self.statements.append(Statement(op, args))

    def lookup(self, link, low, high):
        return self.value(LOOKUP, link, self.first, tuple(self.random.randint(low, high) for _ in range(NODES)))

    def test(self, op, link, node):
        return self.value(op, Sum.of([(1, link)], -self.first - node))

    def transfer(self, node):
        link, own = self.links[node], self.cells[node]
        if self.form == "pairs":
            return self.pairs(node)
        named = self.value(ELEMENT, link, self.first, self.cells)
        if self.form == "positions":
            own = self.value(ELEMENT, self.links[node + 1], self.first, self.cells)
        head, tail = (own, named) if self.backward else (named, own)
        step = self.lookup(link, self.random.choice([-1, 0, 1, 1]), 2) if self.chance(0.7) else 1
        if self.form == "timed":
            table = tuple(self.random.randint(0, 2) for _ in range(NODES * 3))
            step = self.value(LOOKUP2D, link, self.value(DIV, tail, 3), self.first, 0, 3, table)
        elif self.form == "waiting" and node % 2:
            start = self.variable(f"s{node}", range(self.random.randint(0, 2), 5))
            self.require(LE, Sum.of([(1, tail), (-1, start)]))
            tail = start
        elif self.form == "slack" and node == 1:
            tail = self.value(LINEAR, Sum.of([(1, tail), (1, self.variable(f"w{node}", range(2)))]))
        elif self.form == "lifted" and self.chance(0.5):
            tail = self.value(MAX, (tail, self.random.randint(0, 3)))
        reached = [(1, tail), (self.sign, step)]
        if self.form == "lifted" and self.chance(0.5):
            reached = [(1, self.value(MAX, (self.value(LINEAR, Sum.of(reached)), self.lookup(link, 0, 3))))]
        elif self.form == "reset":
            branches = self.value(LINEAR, Sum.of(reached)), self.random.choice([0, 0, 1])
            reached = [(1, self.value(ELEMENT, self.test(EQ, link, 0), 0, branches))]
        exceptions = [0] * (self.is_conditional and not self.backward and self.form != "reset")
        exceptions += [node] * (self.op is SUBCIRCUIT and self.chance(0.8))
        self.unless([self.test(EQ, link, other) for other in exceptions], Sum.of([*reached, (-1, head)]))

    def pairs(self, node):
        for other in range(int(self.is_conditional), NODES):
            if other != node and self.chance(0.95):
                tail, head = (self.cells[at] for at in ((other, node) if self.backward else (node, other)))
                form = Sum.of([(1, tail), (-1, head)], self.sign * self.random.randint(0, 2))
                self.unless([self.test(NE, self.links[node], other)], form)

    def unless(self, exceptions, form):
        if exceptions:
            self.require(CLAUSE, Literals((self.value(self.relation, form.scaled(self.sign)), *exceptions)))
        else:
            self.require(self.relation, form.scaled(self.sign))

    def side_constraint(self):
        terms = self.random.sample([*self.cells, *self.module.variables], 2)
        form = Sum.of([(self.random.choice([-1, 1]), term) for term in terms], self.random.randint(-3, 1))
        self.require(self.random.choice([LE, LE, LE, NE, EQ]), form)

    def aim(self):
        terms = [(1, self.lookup(link, 0, 5)) for link in self.links] if self.chance(0.8) else []
        cells = [*self.cells, self.value(MAX, self.cells)]
        terms += [
            (self.random.choice([-1, 1, 2]), cell) for cell in self.random.sample(cells, self.random.randint(0, 2))
        ]
        self.module.objective = self.value(LINEAR, Sum.of(terms))
        self.module.objective.introduced = False
        self.module.goal = Goal.MINIMIZE if self.chance(0.85) else Goal.MAXIMIZE


class RandomArcs(RandomRoute):
    """A matrix of 0/1 arcs, with node 0 for the depot."""

    def __init__(self, seed):
        Rewrite.__init__(self, Module(), Role.DEF)
        random = self.random = Random(seed)
        pairs = [(i, j) for i in range(NODES) for j in range(NODES) if i != j and self.chance(0.97)]
        arcs = {(i, j): self.variable(f"x{i}{j}", [0, 1]) for i, j in pairs}
        loads = [self.variable(f"u{node}", range(1, 4)) for node in range(NODES)]
        for node, side in product(range(NODES), range(2)):
            count, op = (
                (1, EQ if self.chance(0.98) else LE) if node else (random.randint(1, 3), random.choice([EQ, LE]))
            )
            if node or self.chance(0.4):
                self.require(op, Sum.of([(1, flag) for ends, flag in arcs.items() if ends[side] == node], -count))
        for (i, j), flag in arcs.items():
            step, big = random.choices([0, 1, 2], [1, 30, 8])[0], random.choice([3, 4, 4, 4])
            back = [(1, arcs[j, i])] if (j, i) in arcs and self.chance(0.1) else []
            if j and (i or self.chance(0.2)) and self.chance(0.98):
                self.require(LE, Sum.of([(1, loads[i]), (-1, loads[j]), (big, flag), *back], step - big))
        costs = [(random.randint(0, 5), flag) for flag in arcs.values()]
        self.module.objective = self.value(LINEAR, Sum.of([*costs, (random.randint(-1, 1), loads[1])]))
        self.module.objective.introduced, self.module.goal = False, Goal.MINIMIZE
        self.finish()
