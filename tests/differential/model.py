"""A FlatZinc model that knows its solutions: each new variable multiplies them, and each constraint filters them."""

from itertools import combinations, repeat
from typing import NamedTuple

from differential.meanings import BUILTINS, REIFIED_WITHOUT_SUFFIX

INT_MAX = 2**63 - 1
MOST_ROWS = 260


class Variable(NamedTuple):
    column: int
    type: str

    def __str__(self):
        return f"v{self.column}"


def spelled(arg):
    if isinstance(arg, list):
        return "[" + ", ".join(map(spelled, arg)) + "]"
    if isinstance(arg, frozenset):
        if len(arg) > 1 and max(arg) - min(arg) == len(arg) - 1:
            return f"{min(arg)}..{max(arg)}"
        return "{" + ", ".join(map(str, sorted(arg))) + "}"
    return str(arg).lower()


def subsets(universe):
    return [frozenset(chosen) for size in range(len(universe) + 1) for chosen in combinations(universe, size)]


class Model:
    def __init__(self, random):
        self.random = random
        self.variables, self.domains, self.constraints = [], [], []
        self.rows, self.most_rows = [()], MOST_ROWS
        self.goal, self.objective = "satisfy", None
        self.shown, self.annotated = [], []

    def chance(self, probability):
        return self.random.random() < probability

    def column(self, arg):
        """An argument's value in each solution so far."""
        if isinstance(arg, Variable):
            return [row[arg.column] for row in self.rows]
        if isinstance(arg, list) and any(isinstance(item, Variable) for item in arg):
            return list(map(list, zip(*map(self.column, arg), strict=True)))
        return repeat(arg, len(self.rows))

    def mapped(self, function, args):
        return list(map(function, *map(self.column, args)))

    def declared(self, type, domain):
        """A domain of None is left open."""
        variable = Variable(len(self.variables), type)
        self.variables.append(variable)
        self.domains.append(domain)
        return variable

    def decision(self, type, values):
        """It gets fewer values where the solutions would become too many. For a set they are the universe."""
        values, room = sorted(set(values)), max(1, self.most_rows // max(1, len(self.rows)))
        if type == "set":
            values = values[: room.bit_length() - 1]
        elif type == "int" and len(values) > room:
            values = sorted(self.random.sample(values, room))
        self.rows = [(*row, value) for row in self.rows for value in (subsets(values) if type == "set" else values)]
        if type != "int" or self.chance(0.96):
            return self.declared(type, frozenset(values))
        variable = self.declared(type, None)
        self.state("set_in", [variable, frozenset(values)])
        return variable

    def state(self, name, args, defined=None):
        """Write a constraint. Its hint is mostly the true one, but may be missing or misleading."""
        flat = [item for arg in args for item in (arg if isinstance(arg, list) else [arg])]
        if self.chance(0.15):
            defined = self.random.choice([None, *[item for item in flat if isinstance(item, Variable)]])
        hint = "" if defined is None else f" :: defines_var({defined})"
        self.constraints.append(f"constraint {name}({', '.join(map(spelled, args))}){hint};")

    def post(self, name, *args, suffix="", control=True):
        """A constraint that would leave no solution is mostly left out."""
        truths = self.mapped(BUILTINS[name].holds, args)
        cases = zip(self.rows, truths, self.column(control), strict=True)
        rows = [row for row, holds, on in cases if (holds or not on if suffix == "_imp" else bool(holds) == on)]
        if rows or self.chance(0.1):
            self.rows = rows
            self.state(name + suffix, [*args, control] if suffix else list(args))

    def truth(self, name, *args):
        (variable,) = self.results("bool", [[int(bool(t))] for t in self.mapped(BUILTINS[name].holds, args)], 1)
        self.state(name if name in REIFIED_WITHOUT_SUFFIX else f"{name}_reif", [*args, variable], variable)
        return variable

    def value(self, name, *args, count=None):
        """New variables for a function's result, or for the `count` cells of an array result."""
        builtin = BUILTINS[name]
        place, values = builtin.result_place, self.mapped(builtin.meaning, args)
        type = {"i": "int", "b": "bool", "s": "set"}[builtin.signature[place][1].lower()]
        cells = values if count is not None else [None if value is None else [value] for value in values]
        results = self.results(type, cells, 1 if count is None else count)
        result = results if count is not None else results[0]
        self.state(name, [*args[:place], result, *args[place:]], results[0] if results else None)
        return result

    def linear(self, coefficients, terms, constant=0):
        totals = self.mapped(lambda xs: [constant + sum(map(int.__mul__, coefficients, xs))], [list(terms)])
        (variable,) = self.results("int", totals, 1)
        self.state("int_lin_eq", [[*coefficients, -1], [*terms, variable], -constant], variable)
        return variable

    def results(self, type, cells, count):
        """`cells` has the new variables' values in each solution, or None where they have none."""
        pairs = [(row, new) for row, new in zip(self.rows, cells, strict=True) if new is not None]
        if type == "int":
            pairs = [(row, new) for row, new in pairs if all(abs(value) <= INT_MAX for value in new)]
        variables = []
        for place in range(count):
            domain = self.domain_around(type, {new[place] for _, new in pairs})
            variables.append(self.declared(type, domain))
            if domain is not None:
                pairs = [
                    (r, new) for r, new in pairs if (new[place] <= domain if type == "set" else new[place] in domain)
                ]
        self.rows = [(*row, *new) for row, new in pairs]
        return variables

    def domain_around(self, type, image):
        if type == "bool":
            return frozenset([0, 1])
        members = sorted(frozenset().union(*image) if type == "set" else map(int, image)) or [0]
        if type == "int" and image and self.chance(0.5 if members[-1] - members[0] > 40 else 0.1):
            return None
        if len(members) > 1 and self.chance(0.2):
            members.remove(self.random.choice([members[0], members[-1], self.random.choice(members)]))
        if type == "set" or members[-1] - members[0] > 40 or self.chance(0.15):
            return frozenset(members)
        low, high = members[0] - self.random.choice([0, 0, 2]), members[-1] + self.random.choice([0, 0, 2])
        return frozenset(range(max(low, -INT_MAX), min(high, INT_MAX) + 1))

    def optimum(self, rows):
        if self.goal == "satisfy" or not rows:
            return bool(rows)
        return ((min if self.goal == "minimize" else max)(row[self.objective.column] for row in rows),)

    def projected(self, rows):
        return {tuple(row[variable.column] for variable in self.shown) for row in rows}

    def text(self):
        lines = []
        for variable, domain in zip(self.variables, self.domains, strict=True):
            values = "bool" if variable.type == "bool" else "int" if domain is None else spelled(domain)
            annotation = "output_var" if variable in self.shown else "var_is_introduced"
            lines.append(f"var {'set of ' * (variable.type == 'set')}{values}: {variable} :: {annotation};")
        search = f":: int_search({spelled(self.annotated)}, input_order, indomain_min, complete) "
        solve = f"solve {search * bool(self.annotated)}{self.goal}{f' {self.objective}' * bool(self.objective)};"
        return "\n".join([*lines, *self.constraints, solve, ""])
