"""A random float model, built together with all its solutions.

The solutions are a list of *cases*. In each, the integers and Booleans are fixed, every float is a linear form of the
free ones, and some rows limit those. All numbers are exact fractions.
"""

import math
import random
from fractions import Fraction
from typing import NamedTuple

from differential.floats.polyhedra import ONE, Row, combination, constant, is_feasible

NUMBERS = [
    "0.1",
    "0.2",
    "0.3",
    "0.7",
    "1.0",
    "1.0",
    "-1.0",
    "-1.0",
    "0.5",
    "-0.25",
    "1.5",
    "2.0",
    "-2.5",
    "3.0",
    "12.34",
]
# For each relation, the signs of the difference with which it holds.
RELATIONS = {"le": (-1, 0), "lt": (-1,), "eq": (0,), "ne": (-1, 1)}
ROUNDINGS = {
    "floor": math.floor,
    "ceil": math.ceil,
    "round": lambda x: math.floor(abs(x) + Fraction(1, 2)) * (1 if x > 0 else -1),
}


class Case(NamedTuple):
    forms: dict  # by the name of each variable
    rows: tuple

    def form(self, term):
        return self.forms[term] if term in self.forms else constant(term)

    def value(self, term):
        """Of an integer, or of a float that the integers decide."""
        return self.form(term)[ONE]

    def with_form(self, name, form):
        return Case({**self.forms, name: form}, self.rows)

    def split(self, form, signs):
        """The parts in which the form has one of the signs."""
        negated = combination((-1, form))
        rows = {-1: [Row(form, True)], 0: [Row(form), Row(negated)], 1: [Row(negated, True)]}
        parts = [Case(self.forms, (*self.rows, *rows[sign])) for sign in signs]
        return [part for part in parts if is_feasible(part.rows)]


class FloatModel:
    def __init__(self, seed):
        self.random = each = random.Random(seed)
        self.declarations, self.constraints, self.cases = [], [], [Case({}, ())]
        self.integers, self.booleans, self.floats, self.decided = [], [], [], []
        for _ in range(each.randint(1, 3)):
            self.add_integer()
        self.free = [self.add_free_float() for _ in range(each.choice([0, 0, 1, 2]))]
        functions = [self.add_sum, self.add_lookup, self.add_product, self.add_quotient, self.add_extreme]
        tests = [self.add_comparison, self.add_reified, self.add_clause, self.add_holes, self.add_rounding]
        for _ in range(each.randint(1, 6)):
            each.choice([*functions, self.add_sum, *tests, self.add_comparison])()
        self.sign = each.choice([1, 1, -1, -1, 0])
        self.objective = self.add_sum()

    def text(self):
        goal = {1: f"minimize {self.objective}", -1: f"maximize {self.objective}", 0: "satisfy"}[self.sign]
        return "".join([*self.declarations, *self.constraints, f"solve {goal};\n"])

    def declare(self, kind, *groups):
        name = f"v{len(self.declarations)}"
        self.declarations.append(f"var {kind}: {name} :: output_var;\n")
        for group in groups:
            group.append(name)
        return name

    def post(self, builtin, *args):
        texts = [f"[{','.join(arg)}]" if isinstance(arg, list) else arg for arg in args]
        self.constraints.append(f"constraint {builtin}({','.join(texts)});\n")

    def numbers(self, count):
        return self.random.choices(NUMBERS, k=count)

    def terms(self, count):
        return [self.random.choice(self.floats if self.random.random() < 0.9 else NUMBERS) for _ in range(count)]

    def limit(self, form_of, signs):
        self.cases = [part for case in self.cases for part in case.split(form_of(case), signs)]

    def declare_float(self, is_bounded, is_decided):
        """Returns its name, and a function that applies its bounds once it has its forms."""
        low, high = self.random.choice([("-3.0", "4.5"), ("0.0", "10.0"), ("-100.0", "100.0"), ("0.3", "2.1")])
        name = self.declare(f"{low}..{high}" if is_bounded else "float", self.floats, *[self.decided] * is_decided)

        def apply_bounds():
            for end, signs in ((low, (0, 1)), (high, (-1, 0))) * is_bounded:
                self.limit(lambda case, end=end: combination((1, case.form(name)), (-1, constant(end))), signs)

        return name, apply_bounds

    def define(self, inputs, options):
        """`options` gives, for a case, pairs of a part of it and the new float's form there."""
        is_decided = all(term in self.decided or term not in self.floats for term in inputs)
        name, apply_bounds = self.declare_float(self.random.random() < 0.25, is_decided)
        self.cases = [part.with_form(name, form) for case in self.cases for part, form in options(case)]
        apply_bounds()
        return name

    def add_integer(self):
        low = self.random.choice([-2, 0, 1, 1])
        values = range(low, low + self.random.randint(2, 4))
        name = self.declare(f"{values[0]}..{values[-1]}", self.integers)
        self.cases = [case.with_form(name, constant(value)) for case in self.cases for value in values]
        copy = self.declare("float", self.floats, self.decided)
        self.cases = [case.with_form(copy, case.form(name)) for case in self.cases]
        self.post("int2float", name, copy)

    def add_free_float(self):
        name, apply_bounds = self.declare_float(self.random.random() < 0.8, is_decided=False)
        self.cases = [case.with_form(name, {name: Fraction(1), ONE: Fraction(0)}) for case in self.cases]
        apply_bounds()
        return name

    def weighted(self):
        """Weights, terms and a bound, and the form of the sum less the bound in a case."""
        count = self.random.randint(1, 3)
        weights, terms, (bound,) = self.numbers(count), self.terms(count), self.numbers(1)

        def excess(case):
            return combination(*zip(map(Fraction, [*weights, -1]), map(case.form, [*terms, bound]), strict=True))

        return weights, terms, bound, excess

    def add_sum(self):
        weights, terms, bound, excess = self.weighted()
        name = self.define(terms, lambda case: [(case, excess(case))])
        self.post("float_lin_eq", [*weights, "-1.0"], [*terms, name], bound)
        return name

    def add_lookup(self):
        index, are_constant = self.random.choice(self.integers), self.random.random() < 0.5
        cells = self.numbers(4) if are_constant else self.terms(4)

        def options(case):
            return [(case, case.form(cell)) for place, cell in enumerate(cells, 1) if place == case.value(index)]

        self.post(f"array_{'' if are_constant else 'var_'}float_element", index, cells, self.define(cells, options))

    def add_product(self):
        (x,), y = self.terms(1), self.random.choice(self.decided)
        name = self.define([x], lambda case: [(case, combination((case.value(y), case.form(x))))])
        self.post("float_times", *self.random.sample([x, y], 2), name)

    def add_quotient(self):
        (x,), y = self.terms(1), self.random.choice([*self.decided, "3.0"])

        def options(case):
            return [(case, combination((1 / case.value(y), case.form(x))))] if case.value(y) else []

        self.post("float_div", x, y, self.define([x], options))

    def add_extreme(self):
        kind, (x, y) = self.random.choice(["max", "min", "abs"]), self.terms(2)

        def options(case):
            first, second = case.form(x), combination((-1, case.form(x))) if kind == "abs" else case.form(y)
            lead = combination((1, second), (-1, first)) if kind == "min" else combination((1, first), (-1, second))
            firsts, seconds = case.split(lead, (0, 1)), case.split(lead, (-1,))
            return [*((part, first) for part in firsts), *((part, second) for part in seconds)]

        inputs = [x] if kind == "abs" else [x, y]
        self.post(f"float_{kind}", *inputs, self.define(inputs, options))

    def add_rounding(self):
        kind, x = self.random.choice(list(ROUNDINGS)), self.random.choice(self.decided)
        name = self.declare("int", self.integers)
        self.cases = [case.with_form(name, constant(ROUNDINGS[kind](case.value(x)))) for case in self.cases]
        self.post(f"float_{kind}", x, name)

    def add_comparison(self):
        relation, (weights, terms, bound, excess) = self.random.choice([*RELATIONS, "le", "le"]), self.weighted()
        self.limit(excess, RELATIONS[relation])
        self.post(f"float_lin_{relation}", weights, terms, bound)

    def add_reified(self):
        relation, (weights, terms, bound, excess) = self.random.choice(list(RELATIONS)), self.weighted()
        name = self.declare("bool", self.booleans)
        self.cases = [
            part.with_form(name, constant(sign in RELATIONS[relation]))
            for case in self.cases
            for sign in (-1, 0, 1)
            for part in case.split(excess(case), (sign,))
        ]
        self.post(f"float_lin_{relation}_reif", weights, terms, bound, name)
        return name

    def add_clause(self):
        positive, negative = self.add_reified(), self.random.choice(self.booleans[:-1] or [self.add_reified()])
        self.cases = [case for case in self.cases if case.value(positive) or not case.value(negative)]
        self.post("bool_clause", [positive], [negative])

    def add_holes(self):
        x, ends = self.random.choice(self.floats), ["-3.0", "-0.25", "0.3", "0.3", "1.0", "12.0"]
        whole, self.cases = self.cases, []
        for low, high in zip(ends[::2], ends[1::2], strict=True):
            for case in whole:
                for part in case.split(combination((1, case.form(x)), (-1, constant(low))), (0, 1)):
                    self.cases += part.split(combination((1, case.form(x)), (-1, constant(high))), (-1, 0))
        self.post("float_dom", x, ends)
