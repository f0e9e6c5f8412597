"""Small random models. A seed decides everything, so a number is enough to repeat a case."""

from random import Random

import differential.declared  # noqa: F401 (adds to BUILTINS)
from differential.meanings import BUILTINS
from differential.model import INT_MAX, Model
from differential.shapes import SHAPES
from differential.tours_and_tasks import TOURS_AND_TASKS

COMMON = ["int_lin_le"] * 4 + ["int_lin_eq", "bool_clause", "int_eq", "int_le"] * 2 + ["int_lin_ne", "int_ne"]
COMMON += ["array_bool_and", "array_bool_or", "bool2int", "array_int_element", "array_var_int_element", "int_max"]
GLOBALS = list(BUILTINS)[list(BUILTINS).index("alldifferent") :]
LANDMARKS = [2**31, 3037000499, 2**32, 2**40, 2**53, 2**61, 2**62, INT_MAX // 3, INT_MAX - 2]
HUGE_EVERY = 10


def has_huge_numbers(seed):
    return seed % HUGE_EVERY == HUGE_EVERY - 1


def random_model(seed):
    random = Random(seed)
    model = Generator(random, has_huge_numbers(seed))
    if is_shaped := model.chance(0.5):
        random.choice(SHAPES + TOURS_AND_TASKS)(model)
    names = random.choice([COMMON, list(BUILTINS), COMMON * 4 + list(BUILTINS), COMMON + GLOBALS])
    for _ in range(random.choice([0, 0, 1, 2]) if is_shaped else random.randint(1, 6)):
        model.add(random.choice(names))
    if model.chance(0.25 if is_shaped else 0.6):
        model.entangle()
    model.finish()
    return model


class Generator(Model):
    def __init__(self, random, is_huge):
        super().__init__(random)
        self.is_huge = is_huge
        self.length = self.cover = self.first = 0  # shared by the arguments of one constraint

    def number(self, low=-2, high=4):
        if self.is_huge and self.chance(0.25):
            return self.random.choice([1, 1, -1][: 2 + (low < 0)]) * self.random.choice(LANDMARKS) + self.between(-2, 2)
        return self.between(low, high)

    def origin(self):
        """Where a shape's times begin."""
        return self.random.choice([1, -1]) * (self.random.choice(LANDMARKS) - 9) if self.is_huge and self.flag() else 0

    def between(self, low, high):
        return self.random.randint(low, high)

    def numbers(self, count, low=-2, high=4):
        return [self.number(low, high) for _ in range(count)]

    def values(self):
        if self.chance(0.25):
            return self.numbers(self.between(1, 4))
        low = min(self.number(-2, 2), INT_MAX - 3)
        return range(low, low + self.random.choice([1, 2, 3, 3, 4]))

    def term(self, type):
        known = [variable for variable in self.variables if variable.type == type]
        if self.chance(0.12) or (not known and len(self.rows) > 100):
            return {"int": self.number, "bool": self.flag, "set": self.members}[type]()
        if known and (len(self.rows) > 24 or self.chance(len(known) / (len(known) + 2))):
            return self.random.choice(known + known[-2:])
        return self.decision(type, [0, 1] if type == "bool" else list(self.values())[: 3 if type == "set" else 4])

    def terms(self, type, count):
        return [self.term(type) for _ in range(count)]

    def flag(self):
        return self.chance(0.5)

    def members(self):
        return frozenset(self.numbers(self.between(0, 3)))

    def positions(self):
        places = range(self.first, self.first + self.length + self.chance(0.2))
        return [self.decision("int", places) if self.chance(0.85) else self.term("int") for _ in range(self.length)]

    def add(self, name):
        builtin = BUILTINS[name]
        self.length = max(self.random.choice([0, 1, 2, 2, 2, 3, 3, 3]), any("+" in s for s in builtin.signature))
        self.cover, self.first = 2 if name == "bin_packing_load" else self.between(1, 3), self.between(-1, 1)
        place, luck = builtin.result_place, self.random.random()
        inputs = [ARGUMENTS[letter](self) for letter in builtin.signature if letter[0] != "="]
        if place is not None:
            result = builtin.signature[place]
            if luck < 0.65:
                value = self.value(name, *inputs, count=self.cover if result == "=I" else None)
                if result == "=i" and self.chance(0.3):
                    self.post(self.random.choice(["int_le", "int_ge", "int_ne"]), value, self.term("int"))
                return
            inputs.insert(place, self.terms("int", self.cover) if result == "=I" else ARGUMENTS[result[1]](self))
        if name == "int_lin_eq" and self.chance(0.6):
            self.linear(*inputs)
        elif self.chance(0.4):
            truth = self.truth(name, *inputs)
            if self.chance(0.5):  # or it would often be dead, and never reach the search
                self.post("bool_clause", *self.random.sample([[truth], self.terms("bool", 1)], 2))
        elif self.chance(0.3):
            self.post(name, *inputs, suffix=self.random.choice(["_reif", "_imp"]), control=self.term("bool"))
        else:
            self.post(name, *inputs)

    def entangle(self):
        """Constraints that read most variables and favour no direction, so that the passes leave them to the search."""
        integers, booleans = (
            [v for v in self.variables if v.type == type and self.chance(0.8)] for type in ("int", "bool")
        )
        if integers and self.rows:
            row = self.random.choice(self.rows)
            total = sum(row[variable.column] for variable in integers)
            self.post("int_lin_ne", [1] * len(integers), integers, total if abs(total) < INT_MAX else 0)
        if booleans:
            self.post("array_bool_xor", [*booleans, self.term("bool")])

    def finish(self):
        integers = [variable for variable in self.variables if variable.type == "int"]
        if integers and (self.chance(0.1) if self.objective else self.chance(0.55)):
            self.goal = self.random.choice(["minimize", "maximize"])
            self.objective = self.random.choice(integers + integers[-1:] * 2)
            if self.chance(0.3):
                self.objective = self.linear(self.numbers(2), [self.objective, self.random.choice(integers)])
        elif self.chance(0.1):
            self.goal, self.objective = "satisfy", None
        share = self.random.choice([1, 1, 0.5])
        self.shown = [variable for variable in self.variables if self.chance(share)]
        self.annotated = [variable for variable in integers if self.chance(0.5)] if self.chance(0.3) else []
        if self.chance(0.3):
            self.random.shuffle(self.constraints)


ARGUMENTS = {
    "k": Generator.number,
    "K": lambda g: g.numbers(g.length, -3, 3),
    "Kb": lambda g: [g.flag() for _ in range(g.length)],
    "ks": Generator.members,
    "Ks": lambda g: [g.members() for _ in range(g.length)],
    "P": Generator.positions,
    "first": lambda g: g.first if g.chance(0.9) else g.number(),
    "two": lambda g: 2,
    "three": lambda g: 3,
    "cases": lambda g: [*g.terms("bool", g.length - 1), True],
    "rows": lambda g: g.numbers(g.length * g.between(0, 8), -1, 3),
    "rowsb": lambda g: [g.flag() for _ in range(g.length * g.between(0, 4))],
    "cover": lambda g: list(dict.fromkeys([*g.numbers(g.cover, -1, 3), 0, 1, 2]))[: g.cover],
    "lows": lambda g: g.numbers(g.cover, 0, 1),
    "highs": lambda g: [max(0, high) for high in g.numbers(g.cover, 1, 3)],
    "weight": lambda g: g.number(0, 4),
    "weights": lambda g: g.numbers(g.length, 0, 3),
    "transitions": lambda g: [g.random.choice([0, 1, 1, 2, 2, 3, 3]) for _ in range(6)],
    "state": lambda g: g.between(1, 3),
    "states": lambda g: frozenset(g.between(1, 3) for _ in range(g.between(0, 3))),
}
"""Beside these: `i`, `b` and `s` are one integer, Boolean and set, and their capitals are arrays of the common length.
`+` makes that at least 1, `*` takes a length of its own, and `2` doubles it."""

for _type in ("int", "bool", "set"):
    _many = _type[0].upper()
    ARGUMENTS[_type[0]] = lambda g, type=_type: g.term(type)
    ARGUMENTS[_many] = ARGUMENTS[_many + "+"] = lambda g, type=_type: g.terms(type, g.length)
    ARGUMENTS[_many + "*"] = lambda g, type=_type: g.terms(type, g.between(0, 3))
    ARGUMENTS[_many + "2"] = lambda g, type=_type: g.terms(type, 2 * g.length)
